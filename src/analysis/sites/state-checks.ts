// Where a callback checks the state that came back.
import type { BinaryExpression, Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import {
  calleeName,
  callsIn,
  contains,
  fileOf,
  isCall,
  isMember,
  literalText,
  nameOf,
  nodesOf,
  parentOf,
  pathOf,
  routineOf,
  sourceOf,
  unwrap,
  wrapped,
} from '../ast.js';
import { originNodes } from '../origins.js';
import { inputsOf } from '../slice.js';
import { isEmptyValue } from './secrets.js';
import { storageAccessesIn } from './storage.js';
import { isLogCall } from './url-trace.js';

/** A comparison of the state that came back with the one that was kept. */
export interface StateCheck {
  node: BinaryExpression;
  received: Node;
  expected: Node;
  /** As in `state && state !== kept`, which a callback without state never reaches. */
  isSkippedWhenAbsent: boolean;
  /** With no state in the callback and none in storage, the login goes on. */
  passesWhenAbsent: boolean;
}

const isStored = (node: Node): boolean =>
  /(local|session)Storage|cookie/i.test(pathOf(isCall(node) ? node.callee : node) ?? '');

function isReceivedState(side: Node): boolean {
  const inputs = inputsOf(side);
  const namesState = (node: Node): boolean =>
    /^[?&#]?state=?$/.test(literalText(node) ?? '') ||
    (node.type === 'RegExpLiteral' && node.pattern.includes('state=')) ||
    (nameOf(node) === 'state' && pathOf(node) !== 'this.state');
  const isFromAddress = (node: Node): boolean =>
    /location|params|query|search|route|reply|hash/i.test(
      (isMember(node) || node.type === 'Identifier' ? nameOf(node) : '') ?? '',
    );
  return inputs.some(namesState) && inputs.some(isFromAddress) && !originNodes(side).some(isStored);
}

/** What an expression is when its key is missing, where that is plain to see. */
function absentValueOf(side: Node): 'null' | 'undefined' | undefined {
  const [origin, ...others] = originNodes(side);
  if (!origin || others.length) return undefined;
  if (isCall(origin)) return /^(get|getItem)$/.test(calleeName(origin) ?? '') ? 'null' : undefined;
  return isMember(origin) ? 'undefined' : undefined;
}

/** Whether the routine also tests that the expression has a value. */
function isTestedForPresence(side: Node, comparison: Node, file: SourceFile): boolean {
  const routine = routineOf(comparison);
  const tests = [...nodesOf(file, 'UnaryExpression', 'LogicalExpression', 'IfStatement', 'BinaryExpression')].filter(
    (node) => contains(routine, node),
  );
  const operands = tests.flatMap((node): Node[] => {
    if (node.type === 'IfStatement') return [node.test];
    if (node.type === 'UnaryExpression') return [node.argument];
    return node.type === 'LogicalExpression' ? [node.left, node.right] : isEmptyValue(node.right) ? [node.left] : [];
  });
  const viaHas = sourceOf(side).replace('.get(', '.has(');
  return operands.some((operand) => sourceOf(operand) === sourceOf(side) || sourceOf(operand) === viaHas);
}

function isSkippedWhenAbsent(comparison: BinaryExpression, sides: Node[]): boolean {
  const guards: string[] = [];
  for (let up = parentOf(comparison); up?.type === 'LogicalExpression' && up.operator === '&&'; up = parentOf(up)) {
    const { left } = up;
    guards.push(...(left.type === 'LogicalExpression' ? [left.left, left.right] : [left]).map(sourceOf));
  }
  return comparison.operator.startsWith('!') && sides.some((side) => guards.includes(sourceOf(side)));
}

/** A mismatch that is logged, and nothing else, stops no login. */
function isOnlyLogged(comparison: Node): boolean {
  const branch = parentOf(comparison);
  if (branch?.type !== 'IfStatement' || branch.alternate) return false;
  const statements = branch.consequent.type === 'BlockStatement' ? branch.consequent.body : [branch.consequent];
  return statements.every(
    (line) => line.type === 'ExpressionStatement' && isCall(line.expression) && isLogCall(line.expression),
  );
}

/** The comparisons that may be checks. Telling which are means following their values, which is far more work. */
export const comparisonsNearStateIn = memo((file: SourceFile): BinaryExpression[] =>
  nodesOf(file, 'BinaryExpression').filter(
    (node) => /^[!=]==?$/.test(node.operator) && /state/i.test(sourceOf(parentOf(wrapped(node))!).slice(0, 400)),
  ),
);

export const stateCheckAt = memo((node: BinaryExpression): StateCheck | undefined => {
  const sides = [node.left, node.right].map(unwrap);
  if (sides.some((side) => isEmptyValue(side) || side.type === 'NumericLiteral') || isOnlyLogged(node))
    return undefined;
  const received = sides.find(isReceivedState);
  if (!received) return undefined;
  const [left, right] = sides.map(absentValueOf);
  const isLoose = node.operator.length === 2;
  const areEqualWhenAbsent = Boolean(left && right) && (left === right || isLoose);
  const isSkipped = isSkippedWhenAbsent(node, sides);
  const isTested = sides.some((side) => isTestedForPresence(side, node, fileOf(node)));
  return {
    node,
    received,
    expected: sides.find((side) => side !== received)!,
    isSkippedWhenAbsent: isSkipped,
    passesWhenAbsent: isSkipped || (areEqualWhenAbsent && !isTested),
  };
});

/** Checks without a comparison: the state that came back is the key to a login that was kept. */
export const stateLookUpsIn = memo((file: SourceFile): Node[] => {
  const stored = storageAccessesIn(file).flatMap(({ operation, key }) => (operation === 'read' && key) || []);
  const collected = callsIn(file).flatMap(
    (call) => (/^(has|includes)$/.test(calleeName(call) ?? '') && call.arguments[0]) || [],
  );
  return [...stored, ...collected].filter((key) => literalText(key) === undefined && isReceivedState(key));
});
