// Finds the code around a read of the address that can be left as it is, or put more plainly as a call of the helper.
import type { Node, VariableDeclarator } from '@babel/types';
import {
  callOf,
  callsIn,
  childrenOf,
  contains,
  fileOf,
  isCall,
  isFunction,
  isMember,
  isWrapper,
  nameOf,
  nodesOf,
  parentOf,
  routineOf,
  type Fn,
} from '../../../analysis/ast.js';
import { aliasesOf, callersOf, readsOf, stepForward } from '../../../analysis/uses.js';
import { isDeclaration, variableOf } from '../../../analysis/variables.js';
import { removeDeadCode } from '../../../rewrite/dead-code.js';
import { Rewrite } from '../../../rewrite/rewrite.js';
import type { Meaning } from './meaning.js';
import type { Probe } from './probe.js';

export type Explained =
  /** Code that gives the same with a reply as without. */
  | { kind: 'same'; node: Node }
  /** An expression, or a function that is nothing but this, to be replaced. */
  | { kind: 'reply'; node: Node; meaning: Meaning }
  /** A function or a variable's value whose every use is one of the above. */
  | { kind: 'parser'; node: Node }
  /** A variable that held the text for others of these. */
  | { kind: 'variable'; node: VariableDeclarator }
  /** A use that is not explained. */
  | { kind: 'open'; node: Node };

const DEEPEST = 5;
/** Beyond this, one wrapper makes the smaller change. */
const MOST_REPLACED_USES = 3;

const isWhole = (parts: Explained[]): boolean => parts.every(({ kind }) => kind !== 'open');
const replacedIn = (parts: Explained[]): Node[] => parts.flatMap(({ kind, node }) => (kind === 'reply' ? node : []));

/** The expressions that hold `start`, innermost first, as far as they only compute from the reply. */
function chainFrom(start: Node, probe: Probe): Node[] {
  const chain: Node[] = [];
  const isAboutReply = (operand: Node): boolean =>
    /Literal$/.test(operand.type) || nameOf(operand) === 'undefined' || probe.varies(operand) || isEmpty(operand);
  for (let node = start; node === start || isExpression(node); node = parentOf(node)!) {
    if (isMember(node) && callOf(node)) continue;
    const chooses = node.type === 'LogicalExpression' || node.type === 'ConditionalExpression';
    if (!probe.isPure(node) || (chooses && !childrenOf(node).every(isAboutReply))) break;
    chain.push(node);
  }
  return chain;
}

const isEmpty = (node: Node): boolean => node.type === 'ArrayExpression' && !node.elements.length;

const isExpression = (node: Node): boolean =>
  isWrapper(node)
    ? node.type !== 'JSXExpressionContainer'
    : /Expression$|^TemplateLiteral$/.test(node.type) && !isFunction(node);

function inExpression(chain: Node[], probe: Probe): Explained[] | undefined {
  const same = chain.find((node) => probe.ignoresReply(node));
  if (same) return [{ kind: 'same', node: same }];
  for (const node of chain.toReversed()) {
    const meaning = isWrapper(node) ? undefined : probe.meaningOf(node);
    if (meaning) return [{ kind: 'reply', node, meaning }];
  }
  return undefined;
}

/** Whether other code can run between a declaration and a use, and so may clear the reply that the variable keeps. */
function isLate(declarator: Node, use: Node, probe: Probe): boolean {
  if (routineOf(use) !== routineOf(declarator) || use.start! < declarator.end!) return true;
  const file = fileOf(use);
  return [...callsIn(file), ...nodesOf(file, 'AwaitExpression', 'AssignmentExpression')].some(
    (node) =>
      node.start! >= declarator.end! &&
      node.end! <= use.start! &&
      (node.type === 'AssignmentExpression' ? /^(hash|href)$/.test(nameOf(node.left) ?? '') : !probe.isPure(node)),
  );
}

function throughVariable(value: Node, probe: Probe, depth: number): Explained[] | undefined {
  const declarator = parentOf(value)!;
  if (declarator.type !== 'VariableDeclarator' || variableOf(declarator.id)?.writes.length !== 1) return undefined;
  const uses = readsOf(declarator.id).flatMap((read) => explain(read, probe, depth + 1));
  const replaced = new Set(replacedIn(uses));
  const canReplace =
    replaced.size <= MOST_REPLACED_USES && ![...replaced].some((use) => isLate(declarator, use, probe));
  const parts = uses.map((use): Explained => (canReplace || use.kind === 'same' ? use : { ...use, kind: 'open' }));
  if (!uses.length) return undefined;
  if (isWhole(parts)) parts.push({ kind: replaced.size ? 'parser' : 'same', node: value });
  return [...parts, { kind: 'variable', node: declarator }];
}

function isUnusedWithout(fn: Fn, calls: Node[]): boolean {
  const trial = new Rewrite({});
  for (const call of calls) trial.replace(call, '');
  removeDeadCode(trial);
  return trial.drops(fn);
}

function throughFunction(fn: Fn, probe: Probe, depth: number): Explained[] | undefined {
  const callers = callersOf(fn);
  const isOnlyCalled = aliasesOf(fn).every((alias) => callOf(alias) ?? stepForward({ node: alias }));
  const isCallable = callers.length > 0 && isOnlyCalled && callers.every((call) => probe.isPure(call));
  const calls = isCallable ? callers.flatMap((call) => explain(call, probe, depth + 1)) : undefined;
  if (calls && isWhole(calls)) {
    const replaced = replacedIn(calls);
    if (!replaced.length) return [...calls, { kind: 'same', node: fn }];
    const servesOthers = callers.some((call) => !replaced.some((node) => contains(node, call)) && !isHeld(call, calls));
    if (servesOthers || isUnusedWithout(fn, callers)) return [...calls, { kind: 'parser', node: fn }];
  }
  const meaning = fn.params.length ? undefined : probe.meaningOf(fn, callers);
  return meaning && [{ kind: 'reply', node: fn, meaning }];
}

const isHeld = (call: Node, parts: Explained[]): boolean =>
  parts.some(({ kind, node }) => kind === 'variable' && contains(node, call));

export function explain(start: Node, probe: Probe, depth = 0): Explained[] {
  const open: Explained[] = [{ kind: 'open', node: start }];
  if (depth > DEEPEST) return open;
  if (isDeclaration(start)) {
    const uses = readsOf(start).flatMap((read) => explain(read, probe, depth + 1));
    return uses.filter(({ kind }) => kind === 'same').concat(open);
  }
  const chain = chainFrom(start, probe);
  const local = inExpression(chain, probe) ?? (chain.length ? throughVariable(chain.at(-1)!, probe, depth) : undefined);
  if (local && isWhole(local)) return local;
  const routine = routineOf(start);
  const isOwnParser = isFunction(routine) && !isCall(parentOf(routine));
  return (isOwnParser ? throughFunction(routine, probe, depth) : undefined) ?? local ?? open;
}

/** The code that goes when these are replaced: they, and the variables and parsers that only they used. */
export function goneWith(parts: Explained[]): Node[] {
  const gone = replacedIn(parts);
  // Each is listed after the code that uses it.
  for (const { kind, node } of parts) {
    const uses = kind === 'variable' ? readsOf(node.id) : kind === 'parser' && isFunction(node) ? callersOf(node) : [];
    if (uses.length && uses.every((use) => gone.some((outer) => contains(outer, use)))) gone.push(node);
  }
  return gone;
}
