// Writes a meaning as a call to the helper.
import type { Node } from '@babel/types';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { quoted } from '../../rewrite/style.js';
import { UNTOUCHED, type Meaning } from './meaning.js';

export interface Context {
  at: Node;
  rewrite: Rewrite;
  isTested?: boolean;
  /** A variable that already holds `loginReply()`. */
  held?: string;
}

const literal = (value: unknown, at: Node): string => (typeof value === 'string' ? quoted(value, at) : String(value));

function presence(key: string | undefined, { at, rewrite, held, isTested }: Context): string {
  if (!held)
    return key
      ? `${rewrite.helper('loginParams', at)}().has(${quoted(key, at)})`
      : `${rewrite.helper('hasLoginReply', at)}()`;
  const code = key ? `${held}.${key}` : `${held}.access_token || ${held}.error`;
  return isTested ? code : `Boolean(${code})`;
}

export function phrase(meaning: Meaning, context: Context): string {
  const { at, rewrite, held, isTested } = context;
  const reply = (encoded = false): string =>
    held ?? `${rewrite.helper('loginReply', at)}(${encoded ? '{ encoded: true }' : ''})`;
  switch (meaning.kind) {
    case 'params':
      return held ? `new URLSearchParams(${held})` : `${rewrite.helper('loginParams', at)}()`;
    case 'presence': {
      const code = presence(meaning.key, context);
      return !meaning.negated ? code : /^\w[^(]* /.test(code) ? `!(${code})` : `!${code}`;
    }
    case 'fields': {
      const code =
        held && meaning.encoded ? `${rewrite.helper('loginReply', at)}({ encoded: true })` : reply(meaning.encoded);
      return meaning.absent === UNTOUCHED
        ? code
        : `${presence(undefined, { ...context, isTested: true })} ? ${code} : ${literal(meaning.absent, at)}`;
    }
    case 'value': {
      const { key, absent, encoded } = meaning;
      if (absent === null && !held && !encoded && !isTested)
        return `${rewrite.helper('loginParams', at)}().get(${quoted(key, at)})`;
      const code =
        held && encoded ? `${held}.${key} && encodeURIComponent(${held}.${key})` : `${reply(encoded)}.${key}`;
      return isTested || absent === undefined || absent === UNTOUCHED
        ? code
        : `${fittedLeft(code)} || ${literal(absent, at)}`;
    }
  }
}

const fittedLeft = (code: string): string => (code.includes(' && ') ? `(${code})` : code);
