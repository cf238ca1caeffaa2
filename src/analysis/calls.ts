// Which code runs which: up through a function's callers, and down through what it calls.
import type { Node } from '@babel/types';
import { closure } from '../model/collections.js';
import { memo } from '../model/memo.js';
import {
  calleeName,
  contains,
  descendantsOf,
  enclosing,
  functionName,
  isCall,
  isFunction,
  parentOf,
  routineOf,
  type Call,
} from './ast.js';
import { calleesOf, originNodes } from './origins.js';
import { callersOf } from './uses.js';

const LONGEST_CHAIN = 20;

export const callsWithin = memo((node: Node): Call[] => descendantsOf(node).filter(isCall));

/** The calls of the function that holds `node`; none for top-level code. */
export function callsLeadingTo(node: Node): Call[] {
  const routine = routineOf(node);
  return isFunction(routine) ? callersOf(routine) : [];
}

/** The node, the calls of its function, the calls of theirs, and so on, nearest first. */
export const callChainOf = (node: Node): Node[] => closure([node], callsLeadingTo).slice(0, LONGEST_CHAIN);

/** The node and the app's functions that it calls, directly or not. */
export const codeRunBy = (node: Node): Node[] =>
  closure([node], (code) => callsWithin(code).flatMap((call) => calleesOf(call)));

/** The app's functions that some code calls, or passes by name as in `bytes.map(toHex)`. */
export const functionsUsedBy = (code: Node): Node[] =>
  callsWithin(code).flatMap((call) => [...calleesOf(call), ...call.arguments.flatMap(originNodes).filter(isFunction)]);

export const isLoop = ({ type }: Node): boolean => /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(type);

/** Whether a loop, or a method that calls back for each item, runs the node. */
export function isRepeated(node: Node): boolean {
  const routine = routineOf(node);
  const loop = enclosing(node, isLoop);
  const holder = parentOf(routine);
  const isCallback = isCall(holder) && /^(map|from|replace|reduce|forEach)$/.test(calleeName(holder) ?? '');
  return isCallback || (loop !== undefined && contains(routine, loop));
}

/** Whether a node is directly in a React component or hook, which runs again for each render. */
export function runsInRender(node: Node): boolean {
  const routine = routineOf(node);
  return isFunction(routine) && /^([A-Z]|use[A-Z]|render$)/.test(functionName(routine) ?? '');
}

/** Whether a statement ends by leaving its function. */
export function exits(statement?: Node | null): boolean {
  if (statement?.type === 'BlockStatement') return exits(statement.body.at(-1));
  return statement?.type === 'ReturnStatement' || statement?.type === 'ThrowStatement';
}
