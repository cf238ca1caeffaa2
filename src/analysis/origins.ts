// Follows a value backwards, to the expressions that make it.
import type { Node } from '@babel/types';
import { addTo } from '../model/collections.js';
import { acyclicMemo } from '../model/memo.js';
import {
  calleeName,
  callOf,
  fileOf,
  isCall,
  isFunction,
  isMember,
  isWrapper,
  nameOf,
  parentOf,
  pathOf,
  receiverOf,
  returnedBy,
  type Call,
  type Fn,
} from './ast.js';
import { giveUpOn } from './giving-up.js';
import { exportedNodes, exportsOf, importDeclaredBy, moduleFile, requiredBy } from './modules.js';
import { declaredClassOf, looselyDefinedValues, ownerOfThis, propertyValues } from './properties.js';
import { constantOf } from './text.js';
import { callersOf, propValuesFor } from './uses.js';
import { namesInstanceMember, variableOf } from './variables.js';

/** The call through which the analysis entered a function, so that its parameters mean that call's arguments. */
export interface Frame {
  call: Call;
  fn: Fn;
  outer?: Frame;
}

export interface Value {
  node: Node;
  frame?: Frame;
}

/** Bounds that make every question end quickly, whatever the code. */
const MOST_STEPS = 400;
const DEEPEST_QUESTION = 24;
const DEEPEST_CALL = 8;

/** Calls that give back their first argument, as far as its value goes. */
const PASS_THROUGH =
  /^(ref|shallowRef|reactive|readonly|useRef|useCallback|signal|writable|freeze|seal|defineComponent|memo|inject|resolve)$/;
const COMPUTES = /^(useMemo|computed)$/;

export const passesThrough = (call: Call): boolean =>
  PASS_THROUGH.test(calleeName(call) ?? '') && /^(|React|Vue|Object|Promise)$/.test(pathOf(receiverOf(call)) ?? '');
export const computesFromCallback = (call: Call): boolean => COMPUTES.test(calleeName(call) ?? '');

export function enter(call: Call, fn: Fn, outer?: Frame): Frame | undefined {
  let depth = 0;
  for (let frame = outer; frame; frame = frame.outer) {
    if (frame.fn === fn) return undefined;
    if (++depth > DEEPEST_CALL) {
      giveUpOn(openQuestions[0] ?? call, fn);
      return undefined;
    }
  }
  return { call, fn, outer };
}

function withFrame(nodes: (Node | null | undefined)[], frame?: Frame): Value[] {
  const values: Value[] = [];
  for (const node of nodes) if (node) values.push({ node, frame });
  return values;
}

function argumentsFor(fn: Fn, index: number, frame?: Frame): Value[] {
  for (let active = frame; active; active = active.outer) {
    if (active.fn === fn) return withFrame([active.call.arguments[index]], active.outer);
  }
  return withFrame(callersOf(fn).map((call) => call.arguments[index]));
}

function stateValues(pattern: Node, call: Call, frame?: Frame): Value[] {
  const setter = pattern.type === 'ArrayPattern' && pattern.elements[1];
  const updates = (setter ? (variableOf(setter)?.reads ?? []) : []).map((read) => callOf(read)?.arguments[0]);
  const [initial] = call.arguments;
  return withFrame([...(isFunction(initial) ? returnedBy(initial) : [initial]), ...updates], frame);
}

/** What a declaration or an assignment puts into `target`. The target itself stands for a value that is unknown. */
export function writtenValues(target: Node, frame?: Frame): Value[] {
  const parent = parentOf(target)!;
  const unknown = [{ node: target, frame }];
  const orUnknown = (values: Value[]): Value[] => (values.length ? values : unknown);
  const imported = importDeclaredBy(target);
  if (imported) {
    const source = moduleFile(fileOf(target), imported.specifier);
    const nodes = source ? exportedNodes(source, imported.name) : [];
    return orUnknown(
      withFrame(source && !nodes.length && imported.name === 'default' ? exportsOf(source).whole : nodes),
    );
  }
  if (isFunction(parent) && (parent.params as Node[]).includes(target)) {
    return orUnknown(argumentsFor(parent, (parent.params as Node[]).indexOf(target), frame));
  }
  switch (parent.type) {
    case 'VariableDeclarator':
      return /^For(In|Of)Statement$/.test(parentOf(parentOf(parent)!)!.type)
        ? unknown
        : withFrame([parent.init], frame);
    case 'AssignmentExpression':
      return withFrame([parent.operator === '+=' ? parent : parent.right], frame);
    case 'AssignmentPattern':
      return [{ node: parent.right, frame }, ...writtenValues(parent, frame).filter(({ node }) => node !== parent)];
    case 'TSParameterProperty':
      return orUnknown(
        withFrame(declaredClassOf(target)).concat(writtenValues(parent, frame).filter(({ node }) => node !== parent)),
      );
    case 'ObjectProperty': {
      const pattern = parentOf(parent)!;
      const name = nameOf(parent) ?? '';
      const holder = parentOf(pattern);
      const props = isFunction(holder) && holder.params[0] === pattern ? withFrame(propValuesFor(holder, name)) : [];
      return orUnknown([...props, ...propertyValues(originsOfAll(writtenValues(pattern, frame)), name, target)]);
    }
    case 'ArrayPattern': {
      const index = (parent.elements as Node[]).indexOf(target);
      const values = originsOfAll(writtenValues(parent, frame)).flatMap(({ node, frame: inner }) => {
        if (isCall(node) && calleeName(node) === 'useState') return index ? [] : stateValues(parent, node, inner);
        return node.type === 'ArrayExpression' ? withFrame([node.elements[index]], inner) : [];
      });
      return orUnknown(values);
    }
    default:
      return 'id' in parent && parent.id === target ? [{ node: parent, frame }] : unknown;
  }
}

/** The app's own functions that a call may run. For `new`, the constructor. */
export function calleesOf(call: Call, frame?: Frame): Fn[] {
  return originsOf({ node: call.callee, frame }).flatMap(({ node }) => {
    if (isFunction(node)) return node;
    const members =
      'body' in node && call.type === 'NewExpression' && (node.body as Node).type === 'ClassBody'
        ? (node.body as Node & { body: Node[] }).body
        : [];
    return members.filter((member): member is Fn => member.type === 'ClassMethod' && member.kind === 'constructor');
  });
}

function callResults(call: Call, frame?: Frame): Value[] | undefined {
  const [first] = call.arguments;
  const specifier = requiredBy(call);
  if (specifier !== undefined) {
    const source = moduleFile(fileOf(call), specifier);
    return source && withFrame(exportsOf(source).whole.length ? exportsOf(source).whole : exportedNodes(source, '*'));
  }
  // An instance is not told apart from its class.
  if (call.type === 'NewExpression') {
    const classes = originsOf({ node: call.callee, frame }).filter(
      ({ node }) => isFunction(node) || /^Class/.test(node.type),
    );
    return classes.length ? classes : undefined;
  }
  if (first && passesThrough(call)) return [{ node: first, frame }];
  if (isFunction(first) && computesFromCallback(call)) return withFrame(returnedBy(first), frame);
  if (calleeName(call) === 'bind') return withFrame([receiverOf(call)], frame);
  const results = calleesOf(call, frame).flatMap((fn) => {
    const inner = enter(call, fn, frame);
    return inner ? withFrame(returnedBy(fn), inner) : [];
  });
  return results.length ? results : undefined;
}

function memberValues(member: Node & { object: Node; property: Node }, frame?: Frame): Value[] | undefined {
  const name = nameOf(member) ?? constantOf(member.property, frame);
  if (name === undefined) return undefined;
  const objects = originsOf({ node: member.object, frame });
  const values = propertyValues(objects, name, member);
  if (values.length) return values;
  // A ref is not told apart from its value, nor a prototype from its class.
  const isBox =
    /^(value|current)$/.test(name) &&
    objects.every(({ node }) => !isCall(node) && !isMember(node) && node.type !== 'Identifier');
  return isBox || name === 'prototype' ? objects : undefined;
}

/** The values that this one is a copy of; undefined if the expression makes its own. */
export function stepBack({ node, frame }: Value): Value[] | undefined {
  if (isWrapper(node)) return [{ node: node.expression, frame }];
  const writes = variableOf(node)?.writes;
  const members = namesInstanceMember(node) ? looselyDefinedValues(nameOf(node)!, node) : [];
  if (members.length) return [...members, ...writes!.flatMap((target) => writtenValues(target, frame))];
  if (writes?.length) {
    const values = writes.flatMap((target) => writtenValues(target, frame));
    // An unknown value ends at its declaration.
    return values.some((value) => value.node === node) ? undefined : values;
  }
  if (isMember(node)) return memberValues(node, frame);
  if (isCall(node)) return callResults(node, frame);
  switch (node.type) {
    case 'AwaitExpression':
      return [{ node: node.argument, frame }];
    case 'ConditionalExpression':
      return withFrame([node.consequent, node.alternate], frame);
    case 'LogicalExpression':
      return withFrame(node.operator === '&&' ? [node.right] : [node.left, node.right], frame);
    case 'SequenceExpression':
      return withFrame([node.expressions.at(-1)], frame);
    case 'AssignmentExpression':
      return node.operator === '+=' ? undefined : [{ node: node.right, frame }];
    case 'ThisExpression': {
      const owners = ownerOfThis(node);
      return owners.length ? owners : undefined;
    }
    default:
      return undefined;
  }
}

/** The values being followed, each for the sake of the one before. */
const openQuestions: Node[] = [];

function follow(start: Value): Value[] {
  if (openQuestions.length >= DEEPEST_QUESTION) {
    giveUpOn(openQuestions[0]!, start.node);
    return [start];
  }
  openQuestions.push(start.node);
  try {
    const queue = stepBack(start)?.slice();
    // Most expressions make their own value.
    if (!queue) return [start];
    const origins: Value[] = [];
    const seen = new Map<Node, (Node | undefined)[]>().set(start.node, [start.frame?.call]);
    let steps = 0;
    for (const value of queue) {
      if (seen.get(value.node)?.includes(value.frame?.call)) continue;
      addTo(seen, value.node, value.frame?.call);
      if (++steps >= MOST_STEPS) giveUpOn(openQuestions[0]!, value.node);
      const earlier = steps < MOST_STEPS ? stepBack(value) : undefined;
      if (!earlier) origins.push(value);
      else for (const step of earlier) queue.push(step);
    }
    return origins;
  } finally {
    openQuestions.pop();
  }
}

const frameless = acyclicMemo((node: Node) => follow({ node }));
const framed = new WeakMap<Frame, (node: Node) => Value[]>();

/** Where a value may come from, through variables, imports, properties, parameters and the app's own functions. */
export function originsOf({ node, frame }: Value): Value[] {
  if (!frame) return frameless(node);
  if (!framed.has(frame))
    framed.set(
      frame,
      acyclicMemo((start: Node) => follow({ node: start, frame })),
    );
  return framed.get(frame)!(node);
}

const originsOfAll = (values: Value[]): Value[] => values.flatMap(originsOf);

export const originNodes = (node: Node): Node[] => originsOf({ node }).map((origin) => origin.node);
