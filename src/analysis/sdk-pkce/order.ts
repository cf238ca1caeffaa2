// When code runs, relative to a call of loginPKCEGrant.
import type { Node } from '@babel/types';
import { appHolds } from '../app-files.js';
import {
  ancestorsOf,
  calleeName,
  contains,
  descendantsOf,
  functionName,
  isCall,
  isFunction,
  parentOf,
  pathOf,
  routineOf,
  type Call,
} from '../ast.js';
import { callChainOf, callsLeadingTo, callsWithin, codeRunBy, exits } from '../calls.js';
import { calleesOf, originNodes } from '../origins.js';
import { aliasesOf } from '../uses.js';
import { variableOf } from '../variables.js';
import { closure, groupBy } from '../../model/collections.js';
import { pkceLoginsOf, type Fault } from './fault.js';

/** Whether control can pass from `start` to `node`, further down the same function or in a callback there. */
function follows(start: Node, node: Node): boolean {
  const routine = routineOf(start);
  if (node.start! < start.end! || !contains(routine, node)) return false;
  const aroundNode = [...ancestorsOf(node)];
  const fork = aroundNode.find((ancestor) => contains(ancestor, start))!;
  const isOtherBranch = 'alternate' in fork && !contains(fork.test, start);
  const hasLeft = [...ancestorsOf(start)].some((up) => contains(fork, up) && !contains(up, node) && exits(up));
  const isOnlyDefined = aroundNode.some((up) => isFunction(up) && !contains(up, start) && !isCall(parentOf(up)));
  return !isOtherBranch && !hasLeft && !isOnlyDefined;
}

/** A test for code that runs once the call has been made: what follows it, and what that calls or passes on. */
export function runsAfter(call: Call): (node: Node) => boolean {
  const starts = callChainOf(call);
  const isLater = (node: Node): boolean => starts.some((start) => follows(start, node));
  const functions = starts
    .flatMap((start) => callsWithin(routineOf(start)))
    .flatMap((next) => [
      ...(isLater(next) ? calleesOf(next) : []),
      ...next.arguments.filter(isLater).flatMap(originNodes).filter(isFunction),
    ]);
  const code = functions.flatMap(codeRunBy);
  return (node) => isLater(node) || code.some((part) => contains(part, node));
}

/** Whether the function around `node` tests something lasting that it also sets, as code that runs once does. */
function isLatched(node: Node): boolean {
  const routine = routineOf(node);
  if (!isFunction(routine)) return false;
  const parts = descendantsOf(routine);
  const tests = parts.flatMap((part) => {
    if (part.type === 'IfStatement' || part.type === 'ConditionalExpression') return part.test;
    return part.type === 'LogicalExpression' ? part.left : [];
  });
  const tested = new Set(
    tests
      .filter((test) => test.start! < node.start!)
      .flatMap(descendantsOf)
      .map(pathOf),
  );
  return parts.some((part) => {
    if (part.type !== 'AssignmentExpression' || !pathOf(part.left)) return false;
    const isLocal = variableOf(part.left)?.writes.every((write) => contains(routine, write));
    return !isLocal && (/^(\?\?|\|\|)=$/.test(part.operator) || tested.has(pathOf(part.left)));
  });
}

/** The calls that lead to the login each time that they run. */
const unguardedChainOf = (call: Call): Node[] =>
  closure<Node>([call], (node) => (isLatched(node) ? [] : callsLeadingTo(node))).filter((node) => !isLatched(node));

function runsOnMount(node: Node): boolean {
  const routine = routineOf(node);
  const isEffect = (alias: Node): boolean => {
    const holder = parentOf(alias);
    return isCall(holder) && /^use(Layout)?Effect$/.test(calleeName(holder) ?? '') && holder.arguments[0] === alias;
  };
  return isFunction(routine) && (functionName(routine) === 'componentDidMount' || aliasesOf(routine).some(isEffect));
}

/** The block or list in which a call is started and not waited for. */
function startedIn(node: Node): Node | undefined {
  let outer = node;
  for (const up of ancestorsOf(node)) {
    if (up.type === 'ArrayExpression') return up;
    if (up.type === 'ExpressionStatement')
      return /^(Program|BlockStatement)$/.test(parentOf(up)!.type) ? parentOf(up) : undefined;
    const isChained = ('object' in up && up.object === outer) || (isCall(up) && up.callee === outer);
    if (!isChained) break;
    outer = up;
  }
  return undefined;
}

export const calledTwice: Fault = ({ call }, flow) => {
  const chain = unguardedChainOf(call);
  if (chain.some(runsOnMount) && appHolds(flow, /<(React\.)?StrictMode>|\((React\.)?StrictMode,/))
    return 'React StrictMode runs this effect twice, and the second call starts a new login';
  const all = new Set(pkceLoginsOf(flow).flatMap((login) => unguardedChainOf(login.call)));
  const together = [...groupBy(all, startedIn).values()];
  return together.some((calls) => calls.length > 1 && calls.some((other) => chain.includes(other)))
    ? 'two calls run at once and share one verifier, and the second starts a new login'
    : undefined;
};
