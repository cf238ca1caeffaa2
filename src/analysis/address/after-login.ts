// The SDK wipes a token from the fragment as its login is called, so code that waits for that login sees none.
import type { Node } from '@babel/types';
import {
  callOf,
  contains,
  isCall,
  isFunction,
  listedStatementOf,
  memberOn,
  nameOf,
  parentOf,
  returnedBy,
  routineOf,
  siblingsOf,
  wrapped,
} from '../ast.js';
import type { SdkLogin } from '../sites/sdk.js';
import { aliasesOf, callersOf, stepForward } from '../uses.js';

const DEEPEST_CALL = 6;

/** The code that runs only once this promise is fulfilled. After a denial, the error is still in the fragment. */
function codeAfter(promise: Node, depth: number): Node[] {
  const parent = parentOf(wrapped(promise))!;
  const then = nameOf(memberOn(promise)) === 'then' ? callOf(memberOn(promise)!) : undefined;
  if (then) return [...then.arguments.slice(0, 1), ...(then.arguments.length === 1 ? codeAfter(then, depth) : [])];
  if (parent.type === 'AwaitExpression') {
    const statement = listedStatementOf(parent)!;
    const isAlwaysRun = /^(ExpressionStatement|VariableDeclarator)$/.test(parentOf(parent)!.type);
    const later = siblingsOf(statement)!.filter(({ start }) => start! >= statement.end!);
    const isDirect = statement === parentOf(parent) || statement === parentOf(parentOf(parent)!);
    return isAlwaysRun && isDirect ? later.filter(({ type }) => type !== 'FunctionDeclaration') : [];
  }
  const routine = routineOf(promise);
  const isResult = isFunction(routine) && returnedBy(routine).every((result) => result === wrapped(promise));
  const passesOn = isResult && returnedBy(routine).length > 0 && depth < DEEPEST_CALL;
  return passesOn ? callersOf(routine).flatMap((call) => codeAfter(call, depth + 1)) : [];
}

/** Gives a test of whether a node runs only after one of these logins has succeeded. */
export function followsOneOf(logins: SdkLogin[]): (node: Node) => boolean {
  const regions = logins.flatMap(({ call }) => (call ? codeAfter(call, 0) : []));
  const follows = (node: Node, depth: number): boolean => {
    if (regions.some((region) => contains(region, node))) return true;
    const routine = routineOf(node);
    if (!regions.length || !isFunction(routine) || depth > DEEPEST_CALL) return false;
    const uses = isCall(parentOf(routine)) ? [routine] : aliasesOf(routine).filter((node) => !stepForward({ node }));
    return uses.length > 0 && uses.every((use) => follows(use, depth + 1));
  };
  return (node) => follows(node, 0);
}
