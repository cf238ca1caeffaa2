import type { Node } from '@babel/types';
import { callOf, childrenOf, isCall, isMember, memberOn, nameOf, parentOf, wrapped } from '../../analysis/ast.js';
import { calleesOf } from '../../analysis/origins.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { isKnown, textsOf } from '../../analysis/text.js';
import { aliasesOf } from '../../analysis/uses.js';
import { closure } from '../../model/collections.js';
import { REPLY_KEY } from './samples.js';

function keysTakenFrom(holder: Node): string[] {
  const member = memberOn(holder);
  const parent = parentOf(wrapped(holder))!;
  if (isMember(member)) {
    const call = callOf(member);
    if (call)
      return /^(get|has|hasOwnProperty)$/.test(nameOf(member) ?? '') && call.arguments[0]
        ? textsOf(call.arguments[0])
        : [];
    return member.computed ? textsOf(member.property) : nameOf(member) === 'size' ? [] : [nameOf(member)!];
  }
  const pattern =
    parent.type === 'VariableDeclarator' ? parent.id : parent.type === 'AssignmentExpression' ? parent.left : undefined;
  return pattern?.type === 'ObjectPattern' ? pattern.properties.flatMap((property) => nameOf(property) ?? []) : [];
}

/** The keys that the app looks up in a parsed fragment, wherever that goes. */
export const keysLookedUp = (holders: Node[]): string[] =>
  holders.flatMap(aliasesOf).flatMap(keysTakenFrom).filter(isKnown);

/** An app that keeps its own keys in the fragment must go on parsing it for those. */
export const onlyReplyKeys = (keys: string[]): boolean => keys.every((key) => REPLY_KEY.test(key));

/** Only these can hold characters that percent-encoding changes. */
export const encodingMatters = (keys: string[]): boolean =>
  keys.some((key) => /^(state|scope|error_description)$/.test(key));

const REPLY_WORD =
  /^(access|id|refresh|token|type|expires|state|scope|error|description|bearer|undefined|null|object|string)$/i;

export const isReplyText = (text: string): boolean =>
  (text.match(/[a-z]{3,}/gi) ?? []).every((word) => REPLY_WORD.test(word));

/** The words in the strings and patterns of some code and of the functions that it calls, log lines aside. */
function wordsIn(node: Node): string[] {
  const partsOf = (code: Node): Node[] =>
    closure([code], (part) => (isCall(part) && isLogCall(part) ? [] : childrenOf(part)));
  const parts = closure([node], (code) =>
    partsOf(code)
      .filter(isCall)
      .flatMap((call) => calleesOf(call)),
  ).flatMap(partsOf);
  const texts = parts.map((part) =>
    part.type === 'RegExpLiteral'
      ? part.pattern
      : part.type === 'StringLiteral'
        ? part.value
        : part.type === 'TemplateElement'
          ? part.value.raw
          : '',
  );
  return texts.flatMap((text) => text.replace(/\\.|\[[^\]]*\]/g, ' ').match(/[a-z_]{3,}/gi) ?? []);
}

/** The samples hold nothing but replies, so they say nothing about code that also looks for some other word. */
export const looksOnlyForReply = (node: Node): boolean => wordsIn(node).every(isReplyText);

/** The keys of the reply that some code names. */
export const replyKeysNamedIn = (node: Node): string[] =>
  wordsIn(node).filter((word) => REPLY_KEY.test(word) || /^(id|refresh)_token$/.test(word));
