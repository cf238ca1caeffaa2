// The words that code looks for. The samples can speak only for code whose words they hold.
import type { Node } from '@babel/types';
import {
  callOf,
  childrenOf,
  isCall,
  isFunction,
  isMember,
  memberOn,
  nameOf,
  parentOf,
  wrapped,
} from '../../../analysis/ast.js';
import { calleesOf } from '../../../analysis/origins.js';
import { isLogCall } from '../../../analysis/sites/url-trace.js';
import { HOLE, textsOf } from '../../../analysis/text.js';
import { aliasesOf, stepForward } from '../../../analysis/uses.js';
import { variableOf } from '../../../analysis/variables.js';
import { closure, unique } from '../../../model/collections.js';
import { memo } from '../../../model/memo.js';

/** Whether only the truth of an expression matters. */
export function isTested(node: Node): boolean {
  const whole = wrapped(node);
  const parent = parentOf(whole)!;
  if (parent.type === 'LogicalExpression')
    return (parent.operator === '&&' && parent.left === whole) || (parent.operator !== '??' && isTested(parent));
  return parent.type === 'UnaryExpression'
    ? parent.operator === '!'
    : 'test' in parent && parent.test === whole && parent.type !== 'SwitchCase';
}

function keysTakenFrom(holder: Node): string[] {
  const [member, parent] = [memberOn(holder), parentOf(wrapped(holder))!];
  const call = member && callOf(member);
  if (call)
    return /^(get|has|hasOwnProperty)$/.test(nameOf(member) ?? '') && call.arguments[0]
      ? textsOf(call.arguments[0])
      : [HOLE];
  if (isMember(member)) return member.computed ? textsOf(member.property) : [nameOf(member)!];
  const pattern =
    parent.type === 'VariableDeclarator' ? parent.id : parent.type === 'AssignmentExpression' ? parent.left : undefined;
  if (pattern?.type === 'ObjectPattern') return pattern.properties.map((property) => nameOf(property) ?? HOLE);
  const isIdle = isTested(holder) || (isCall(parent) && isLogCall(parent));
  return isIdle || stepForward({ node: holder })?.length ? [] : [HOLE];
}

/** The keys that the app looks up in a parsed fragment, wherever that goes. A use that is not understood is a hole. */
export const keysLookedUp = (holders: Node[]): string[] => holders.flatMap(aliasesOf).flatMap(keysTakenFrom);

/** Some code, with the functions that it calls and the values of its variables, log lines aside. */
const partsOf = memo((code: Node): Node[] =>
  closure([code], (part) => {
    if (isCall(part)) return isLogCall(part) ? [] : [...childrenOf(part), ...calleesOf(part)];
    const holders = part.type === 'Identifier' ? (variableOf(part)?.writes ?? []).map(parentOf) : [];
    const values = holders.flatMap((holder) => (holder?.type === 'VariableDeclarator' && holder.init) || []);
    return [...childrenOf(part), ...values.filter((value) => !isFunction(value))];
  }),
);

function textIn(part: Node): string {
  if (part.type === 'RegExpLiteral') return part.pattern;
  if (part.type === 'TemplateElement') return part.value.raw;
  return part.type === 'StringLiteral' ? part.value : isMember(part) ? (textsOf(part)[0] ?? '') : '';
}

/** The words in the strings and patterns of some code. */
export const wordsIn = (code: Node): string[] =>
  unique(
    partsOf(code).flatMap(
      (part) =>
        textIn(part)
          .replace(/\\[a-z]|\[[^\]]*\]/gi, ' ')
          .match(/[a-z][\w.-]{2,}/gi) ?? [],
    ),
  );

export const isReplyWord = (word: string): boolean =>
  /^(access_token|token_type|expires_in|token|state|scope|error(_description)?|undefined|string|object)$/.test(word);

/** Real tokens are far longer than those of the samples. */
export const dependsOnLength = (code: Node): boolean =>
  partsOf(code).some((part) => (part.type === 'NumericLiteral' && part.value > 3) || /\{\d/.test(textIn(part)));
