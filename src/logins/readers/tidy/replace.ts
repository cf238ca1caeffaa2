// Puts calls of the helper in the place of code that only parsed the reply.
import type { Node } from '@babel/types';
import { contains, fileOf, isFunction, type Fn } from '../../../analysis/ast.js';
import { readsOf } from '../../../analysis/uses.js';
import type { Rewrite } from '../../../rewrite/rewrite.js';
import { fitted, indentAt, quoted, styleOf } from '../../../rewrite/style.js';
import type { Explained } from './explain.js';
import { isTested } from './keys.js';
import { AS_HELPER, type Meaning } from './meaning.js';

function phrase(meaning: Meaning, at: Node, rewrite: Rewrite): string {
  const literal = (value: unknown): string => (typeof value === 'string' ? quoted(value, at) : String(value));
  const params = (): string => `${rewrite.helper('loginParams', at)}()`;
  const hasReply = (): string => `${rewrite.helper('hasLoginReply', at)}()`;
  const reply = (encoded: boolean): string =>
    `${rewrite.helper('loginReply', at)}(${encoded ? '{ encoded: true }' : ''})`;
  switch (meaning.kind) {
    case 'params':
      return params();
    case 'presence':
      return (meaning.negated ? '!' : '') + (meaning.key ? `${params()}.has(${literal(meaning.key)})` : hasReply());
    case 'fields':
      return meaning.absent === AS_HELPER
        ? reply(meaning.encoded)
        : `${hasReply()} ? ${reply(meaning.encoded)} : ${literal(meaning.absent)}`;
    case 'value': {
      const { key, absent, encoded } = meaning;
      if (absent === undefined || isTested(at)) return `${reply(encoded)}.${key}`;
      if (absent === null && !encoded) return `${params()}.get(${literal(key)})`;
      return `${reply(encoded)}.${key} || ${literal(absent)}`;
    }
  }
}

function replaceBody({ body }: Fn, code: string, rewrite: Rewrite): void {
  if (body.type !== 'BlockStatement') return rewrite.replace(body, code);
  const { text } = fileOf(body);
  const { newline, semicolon } = styleOf(fileOf(body));
  const [open, close] = text.slice(body.start!, body.end!).includes('\n')
    ? [newline + indentAt(text, body.body[0]!.start!), newline + indentAt(text, body.end! - 1)]
    : [' ', ' '];
  rewrite.replace(body, `{${open}return ${code}${semicolon}${close}}`);
}

export function replaceExplained(parts: Explained[], rewrite: Rewrite): void {
  const replies = parts.filter((part) => part.kind === 'reply');
  const outermost = replies.filter(
    ({ node }) => !replies.some((other) => other.node !== node && contains(other.node, node)),
  );
  for (const { node, meaning } of new Map(outermost.map((part) => [part.node, part])).values()) {
    if (isFunction(node)) replaceBody(node, phrase(meaning, node.body, rewrite), rewrite);
    else rewrite.replace(node, fitted(phrase(meaning, node, rewrite), node));
    rewrite.note(node, 'Takes the login reply from the helper, not from the URL fragment.');
  }
  // A variable is listed after those that are made from it.
  for (const { kind, node } of parts)
    if (kind === 'variable' && readsOf(node.id).every((read) => rewrite.drops(read))) rewrite.remove(node);
}
