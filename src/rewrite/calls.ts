// Small edits to calls, which leave their arguments' text as it is.
import type { Node } from '@babel/types';
import { descendantsOf, fileOf, isMember, unwrap, type Call } from '../analysis/ast.js';
import { THE_HELPER } from '../model/advice.js';
import { decline } from './decline.js';
import type { Rewrite } from './rewrite.js';
import { indentAt } from './style.js';

/** The end of an expression with the brackets around it, which the syntax tree leaves out. */
export function endOf(node: Node): number {
  const { text } = fileOf(node);
  const opening = node.extra?.parenthesized
    ? text.slice(node.extra.parenStart as number, node.start!).split('(').length - 1
    : 0;
  let end = node.end!;
  for (let count = 0; count < opening; count++) end = text.indexOf(')', end) + 1;
  return end;
}

export const startOf = (node: Node): number =>
  node.extra?.parenthesized ? (node.extra.parenStart as number) : node.start!;

/** Moves the lines of a call's arguments left, from `start` on. Those inside a string are its text, and stay. */
function outdent(call: Call, start: number, surplus: string, rewrite: Rewrite): void {
  const { path, text } = fileOf(call);
  const strings = descendantsOf(call).filter(({ type }) => /^(TemplateElement|StringLiteral)$/.test(type));
  for (let at = text.indexOf('\n', start); at >= 0 && at < call.end!; at = text.indexOf('\n', at + 1)) {
    const isText = strings.some((string) => string.start! <= at && at < string.end!);
    if (!isText && text.startsWith(surplus, at + 1))
      rewrite.layout.push({ path, start: at + 1, end: at + 1 + surplus.length, text: '' });
  }
}

/** `receiver.method(a, b)` becomes `name(receiver, a, b)`, without its first `dropped` arguments. */
export function methodToFunction(call: Call, name: string, rewrite: Rewrite, dropped = 0): void {
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || !isMember(unwrap(callee))) {
    decline(
      `this call is optional or cast; make it a plain call and run fix again, or call ${name} from ${THE_HELPER}`,
      call,
    );
  }
  const { path, text } = fileOf(call);
  const receiverEnd = endOf(callee.object);
  const open = text.indexOf('(', callee.end!);
  const kept = call.arguments[dropped];
  const comments = /\/[/*]/.test(text.slice(receiverEnd, callee.property.start!))
    ? text.slice(receiverEnd, text.lastIndexOf('.', callee.property.start!))
    : '';
  const end = !kept ? call.end! - 1 : dropped ? startOf(kept) : open + 1;
  const gap = !kept ? '' : !dropped && /\s/.test(text[open + 1]!) ? ',' : ', ';
  // Arguments that have a line each are joined by the receiver on one of its own.
  const ownLine = kept && !dropped ? /^[ \t]*(\r?\n[ \t]*)/.exec(text.slice(open + 1, startOf(kept)))?.[1] : undefined;
  // A method on a line of its own, as in a chain, moves up to its receiver's line, and its arguments move left with it.
  const isChained = !comments && text.slice(receiverEnd, callee.property.start!).includes('\n');
  const surplus = isChained ? indentAt(text, callee.property.start!).slice(indentAt(text, call.start!).length) : '';
  if (surplus) outdent(call, end, surplus, rewrite);
  rewrite.insert(path, call.start!, `${name}(${ownLine?.replace(`\n${surplus}`, '\n') ?? ''}`);
  rewrite.replace({ path, start: receiverEnd, end }, (comments ? gap.trim() : gap) + comments);
}

/** Adds `fields` to the options object at `index`, passing `undefined` for any arguments before it that are missing. */
export function addOptions(call: Call, index: number, fields: string[], rewrite: Rewrite): void {
  if (!fields.length) return;
  const { path } = fileOf(call);
  const list = fields.join(', ');
  const options = call.arguments[index];
  const last = options?.type === 'ObjectExpression' ? options.properties.at(-1) : undefined;
  if (!options)
    rewrite.insert(
      path,
      endOf(call.arguments.at(-1)!),
      `${', undefined'.repeat(index - call.arguments.length)}, { ${list} }`,
    );
  else if (last) rewrite.insert(path, last.end!, `, ${list}`);
  else if (options.type === 'ObjectExpression') rewrite.replace(options, `{ ${list} }`);
  else rewrite.wrap(options, `Object.assign({ ${list} }, `, ')');
}
