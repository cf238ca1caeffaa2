// Recognises code that does nothing but make a random value, so that other code can take its place.
import type { AssignmentExpression, Node, VariableDeclarator } from '@babel/types';
import {
  calleeName,
  callOf,
  childrenOf,
  contains,
  enclosing,
  isCall,
  isFunction,
  isMember,
  literalText,
  memberOn,
  parentOf,
  pathOf,
  routineOf,
} from '../../analysis/ast.js';
import { callsWithin, functionsUsedBy, isLoop } from '../../analysis/calls.js';
import { calleesOf, originNodes } from '../../analysis/origins.js';
import { isClock, isCryptoSource, isMathRandom } from '../../analysis/sites/randomness.js';
import { constantOf } from '../../analysis/text.js';
import { readsOf } from '../../analysis/uses.js';
import { variableOf } from '../../analysis/variables.js';
import { closure, unique } from '../../model/collections.js';
import { memo } from '../../model/memo.js';

const PURE_GLOBAL =
  /^(Math|Date|String|Number|Array|Uint\d+Array|crypto|window|self|globalThis|btoa|performance|parseInt|undefined|TextEncoder|Buffer)$/;
const PURE_ON_WINDOW = /^(crypto|msCrypto|btoa|performance)\b/;

export interface Maker {
  /** The expression to replace. */
  node: Node;
  /** The statements and declarators that serve it alone, and go with it. */
  feeders: Node[];
  /** All that runs to make the value: the above, and the functions that they call. */
  code: Node[];
}

/** A node's parts, short of types, and of names that stand for a constant. */
const partsOf = (node: Node): Node[] =>
  closure([node], (part) => {
    const isConstant = isMember(part) && constantOf(part) !== undefined;
    return isConstant ? [] : childrenOf(part).filter(({ type }) => !/^TSType(Annotation|Reference)$/.test(type));
  });

function declaratorOf(name: Node): VariableDeclarator | undefined {
  const declarator = parentOf(variableOf(name)?.writes[0] ?? name);
  return declarator?.type === 'VariableDeclarator' && declarator.init ? declarator : undefined;
}

/** The statement `crypto.getRandomValues(array)`, given its `array`. */
function fillingOf(read: Node): Node | undefined {
  const call = parentOf(read);
  const isFilling = isCall(call) && calleeName(call) === 'getRandomValues';
  return isFilling && parentOf(call)!.type === 'ExpressionStatement' ? parentOf(call) : undefined;
}

/** For each variable that only `code` reads: its declaration, and the statement that fills it. */
function feedersOf(code: Node): Node[] {
  return partsOf(code).flatMap((name) => {
    const declarator = name.type === 'Identifier' ? declaratorOf(name) : undefined;
    if (!declarator || contains(code, declarator) || routineOf(declarator) !== routineOf(code)) return [];
    const isData = isCall(declarator.init) || declarator.init!.type === 'BinaryExpression';
    if (!isData || variableOf(name)!.writes.length > 1 || constantOf(name) !== undefined) return [];
    const fillings = readsOf(declarator.id)
      .filter((read) => !contains(code, read))
      .map(fillingOf);
    return fillings.every((filling) => filling !== undefined) ? [declarator, ...fillings] : [];
  });
}

function isSelfContained(code: Node[]): boolean {
  const isInside = (node: Node): boolean => code.some((part) => contains(part, node));
  const isOwnVariable = (name: Node): boolean => {
    const writes = variableOf(name)?.writes ?? [];
    return writes.length > 0 && writes.every(isInside);
  };
  const isOwnCall = (name: Node): boolean => {
    const call = callOf(memberOn(name) ?? name);
    return call !== undefined && calleesOf(call).length > 0;
  };
  return code.flatMap(partsOf).every((part) => {
    if (part.type === 'AwaitExpression' || ('async' in part && part.async)) return false;
    // A choice among words means something, unlike one among letters.
    if (part.type === 'ArrayExpression')
      return !part.elements.some((word) => /^[a-z]{2}/i.test(literalText(word) ?? ''));
    if (part.type === 'ThisExpression') return isOwnCall(part);
    if (part.type === 'AssignmentExpression') return isOwnVariable(isMember(part.left) ? part.left.object : part.left);
    if (part.type === 'UpdateExpression') return isOwnVariable(part.argument);
    if (isMember(part) && /^(window|self|globalThis)$/.test(pathOf(part.object) ?? ''))
      return PURE_ON_WINDOW.test(pathOf(part) ?? '');
    const variable = part.type === 'Identifier' ? variableOf(part) : undefined;
    if (!variable || PURE_GLOBAL.test(variable.name) || isOwnVariable(part)) return true;
    const isOwnFunction = originNodes(part).every((origin) => isFunction(origin) && isInside(origin));
    return constantOf(part) !== undefined || isOwnFunction || isOwnCall(part);
  });
}

function toMaker(node: Node, feeders: Node[]): Maker | undefined {
  const code = closure([node, ...feeders], functionsUsedBy);
  const isRandom = code
    .flatMap(callsWithin)
    .some((call) => isMathRandom(call) || isClock(call) || isCryptoSource(call));
  return isRandom && isSelfContained(code) ? { node, feeders: unique(feeders), code } : undefined;
}

/** `let text = ''` and then a loop that only adds to it. */
function accumulatedBy(step: AssignmentExpression): Maker | undefined {
  const declarator = declaratorOf(step.left);
  const loop = enclosing(step, isLoop);
  if (!declarator || !loop || literalText(declarator.init) !== '' || variableOf(step.left)!.writes.length > 2)
    return undefined;
  const isBeside = parentOf(loop) === parentOf(parentOf(declarator)!);
  const code = isBeside ? toMaker(declarator, [loop])?.code : undefined;
  const leaves = partsOf(loop).some(({ type }) => type === 'ReturnStatement');
  return code && !leaves ? { node: declarator.init!, feeders: [loop], code } : undefined;
}

export const makerAt = memo((node: Node): Maker | undefined => {
  if (node.type === 'AssignmentExpression') return node.operator === '+=' ? accumulatedBy(node) : undefined;
  if (!isCall(node) && node.type !== 'BinaryExpression' && node.type !== 'TemplateLiteral') return undefined;
  return toMaker(node, closure<Node>([node], feedersOf).slice(1));
});
