// What a value is made from, through any number of operations.
import type { Node } from '@babel/types';
import { memo } from '../model/memo.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  childrenOf,
  fileOf,
  isCall,
  isFunction,
  isMember,
  memberOn,
  membersNamed,
  nameOf,
  parentOf,
  receiverOf,
  returnedBy,
  unwrap,
  type Call,
  type Fn,
} from './ast.js';
import { stepBack, type Value } from './origins.js';
import { patternAround, variableOf } from './variables.js';

/**
 * `contents` follows only what the value still holds in full: concatenation, containers and encodings.
 * `inputs` follows all that it was computed from, short of a reply from the network or from storage.
 */
export type Reach = 'contents' | 'inputs';

const MOST_NODES = 600;
const KEEPS_CONTENTS =
  /^(stringify|parse|String|toString|trim|btoa|(en|de)codeURI(Component)?|concat|join|assign|URLSearchParams|from|replace(All)?)$/;
const ASKS_ELSEWHERE = /^(fetch|ajax|axios|post|request|getJSON|json|getItem|querySelector|getElementById)$/;
const MUTATES = /^(push|unshift|set|append|add)$/;

/** What is put into the object in this variable after it is made: `x[k] = v`, `x.push(v)`. */
function laterContents(node: Node): Node[] {
  const isField = isMember(node) && node.object.type === 'ThisExpression';
  const reads = isField ? membersNamed(fileOf(node), nameOf(node) ?? '') : variableOf(node)?.reads;
  return reads ? contentsPutThrough(reads) : [];
}

const contentsPutThrough = memo((reads: Node[]): Node[] =>
  reads.slice(0, MOST_NODES).flatMap((read) => {
    const member = memberOn(read);
    const call = member && callOf(member);
    if (call) return MUTATES.test(nameOf(member) ?? '') ? call.arguments : [];
    const parent = parentOf(read);
    if (isCall(parent) && calleeName(parent) === 'assign' && parent.arguments[0] === read)
      return parent.arguments.slice(1);
    return (member && assignmentTo(member)?.right) ?? [];
  }),
);

/** For a name whose value is unknown: the collection that it loops over, or the object that it is taken from. */
function suppliersOf(name: Node): Node[] {
  const pattern = patternAround(name);
  const holder = parentOf(pattern)!;
  if (holder.type === 'AssignmentExpression') return [holder.right];
  if (holder.type === 'VariableDeclarator') {
    const loop = parentOf(parentOf(holder)!)!;
    return loop.type === 'ForOfStatement' || loop.type === 'ForInStatement'
      ? [loop.right]
      : holder.init
        ? [holder.init]
        : [];
  }
  const call = isFunction(holder) ? parentOf(holder) : undefined;
  if (!isCall(call)) return [];
  const pipe = parentOf(call);
  if (isCall(pipe) && calleeName(pipe) === 'pipe' && pipe.callee !== call) {
    // An rxjs operator is fed by the one before it.
    const previous = pipe.arguments[(pipe.arguments as Node[]).indexOf(call) - 1] ?? receiverOf(pipe);
    return previous ? [previous] : [];
  }
  // `$.each(list, fn)` takes its collection as an argument, `reduce` its start, and `replace` its pattern.
  const takesMore = /^(each|forEach|map|reduce|replace)$/.test(calleeName(call) ?? '');
  return [receiverOf(call) ?? [], takesMore ? call.arguments.filter((other) => !isFunction(other)) : []].flat();
}

function operandsOfCall(call: Call, reach: Reach): Node[] {
  const name = calleeName(call) ?? '';
  const receiver = receiverOf(call);
  if (reach === 'contents') return KEEPS_CONTENTS.test(name) ? [receiver ?? [], call.arguments].flat() : [];
  const isHttpGet = name === 'get' && /http|axios|api|^\$$/i.test(nameOf(receiver && unwrap(receiver)) ?? '');
  if (ASKS_ELSEWHERE.test(name) || isHttpGet) return [];
  // What came before a `then` matters only if its callback uses it.
  if (name === 'then' && call.arguments.every(isFunction)) return (call.arguments as Fn[]).flatMap(returnedBy);
  return [
    receiver ?? [],
    call.arguments.flatMap((argument): Node[] => (isFunction(argument) ? returnedBy(argument) : [argument])),
  ].flat();
}

function operandsOf(node: Node, reach: Reach): Node[] {
  if (isCall(node)) return operandsOfCall(node, reach);
  if (isMember(node)) return reach === 'contents' ? [] : node.computed ? [node.object, node.property] : [node.object];
  switch (node.type) {
    case 'Identifier':
      return reach === 'inputs' && variableOf(node)?.writes.includes(node) ? suppliersOf(node) : [];
    case 'BinaryExpression':
      return reach === 'inputs' || node.operator === '+' ? [node.left, node.right] : [];
    case 'UnaryExpression':
      return reach === 'inputs' ? [node.argument] : [];
    case 'AssignmentExpression':
      return [node.right];
    case 'ObjectProperty':
      return [node.value];
    case 'TemplateLiteral':
      return node.expressions;
    case 'ObjectExpression':
    case 'ArrayExpression':
    case 'SpreadElement':
      return childrenOf(node);
    default:
      return [];
  }
}

/** The expressions that go into a value, nearest first. The walk goes no further where `stopAt` holds. */
export function sliceOf(start: Value, reach: Reach, stopAt?: (node: Node) => boolean): Value[] {
  const seen = new Set<Node>([start.node]);
  const slice = [start];
  const add = (next: Value): void => {
    if (!seen.has(next.node)) slice.push(next);
    seen.add(next.node);
  };
  for (const value of slice) {
    if (slice.length > MOST_NODES) break;
    const { node, frame } = value;
    if (stopAt?.(node)) continue;
    const copied = stepBack(value);
    if (copied) copied.forEach(add);
    else for (const part of operandsOf(node, reach)) add({ node: part, frame });
    for (const part of laterContents(node)) add({ node: part, frame });
  }
  return slice;
}

export const inputsOf = (node: Node): Node[] => sliceOf({ node }, 'inputs').map((value) => value.node);
export const contentsOf = (node: Node): Node[] => sliceOf({ node }, 'contents').map((value) => value.node);
