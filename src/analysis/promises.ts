import type { Node } from '@babel/types';
import {
  callOf,
  calleeName,
  fileOf,
  isCall,
  isFunction,
  memberOn,
  nameOf,
  parentOf,
  routineOf,
  wrapped,
} from './ast.js';
import { callersOf } from './uses.js';
import { variableOf } from './variables.js';

const MOST_STEPS = 12;
/** Angular waits for an initializer, and ignores what it gives. */
const ONLY_WAITS = /APP_INITIALIZER|provideAppInitializer/;

function takesValue(callback?: Node): boolean {
  if (!isFunction(callback)) return true;
  const [parameter] = callback.params;
  return parameter !== undefined && variableOf(parameter)?.reads.length !== 0;
}

/** Where the value of a promise goes next; undefined where code may look at it. */
function nextHolders(promise: Node): Node[] | undefined {
  const parent = parentOf(wrapped(promise))!;
  const member = memberOn(promise);
  const chained = member && callOf(member);
  if (chained && nameOf(member) === 'then') return takesValue(chained.arguments[0]) ? undefined : [];
  if (chained) return /^(catch|finally)$/.test(nameOf(member) ?? '') ? [chained] : undefined;
  if (parent.type === 'AwaitExpression') return [parent];
  if (parent.type === 'ExpressionStatement' || (parent.type === 'UnaryExpression' && parent.operator === 'void'))
    return [];
  const routine = routineOf(promise);
  if (!isFunction(routine) || (parent.type !== 'ReturnStatement' && parent !== routine)) return undefined;
  const outer = parentOf(routine);
  if (isCall(outer) && calleeName(outer) === 'then') return [outer];
  const callers = callersOf(routine);
  return callers.length || ONLY_WAITS.test(fileOf(promise).text) ? callers : undefined;
}

/** Whether any code may look at what a promise resolves to, beyond waiting for it. */
export function usesResultOf(promise: Node): boolean {
  const holders = new Set([promise]);
  for (const holder of holders) {
    const next = nextHolders(holder);
    if (!next || holders.size > MOST_STEPS) return true;
    for (const node of next) holders.add(node);
  }
  return false;
}
