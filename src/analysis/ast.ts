import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import { groupBy } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { codeIn, type Script, type SourceFile } from '../source/parse.js';
import type { Range } from '../source/positions.js';
import { childrenOf, type Links } from '../source/syntax/link.js';

export { childrenOf };

export type Call = t.CallExpression | t.OptionalCallExpression | t.NewExpression;
export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Fn = t.Function;
type Linked = Node & Links;
type NodeOf<Type> = Extract<Node, { type: Type }>;

/** A stretch of a file: where a finding is, or an edit goes. */
export interface Place extends Range {
  path: string;
}

const FUNCTIONS = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);
const WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
  'JSXExpressionContainer',
]);

export const parentOf = (node: Node): Node | undefined => (node as Linked).parent;
export const fileOf = (node: Node): SourceFile => (node as Linked).file;
export const rangeOf = (node: Node): Range => ({ start: node.start!, end: node.end! });
export const placeOf = (node: Node): Place => ({ path: fileOf(node).path, ...rangeOf(node) });
export const sourceOf = (node: Node): string => fileOf(node).text.slice(node.start!, node.end!);

export const contains = (outer: Node, inner: Node): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end! && fileOf(outer) === fileOf(inner);

export const isFunction = (node?: Node | null): node is Fn => !!node && FUNCTIONS.has(node.type);
export const isClass = (node?: Node | null): node is t.Class =>
  node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';

export function isMember(node?: Node | null): node is Member {
  const type = node?.type;
  return type === 'MemberExpression' || type === 'OptionalMemberExpression';
}

export function isCall(node?: Node | null): node is Call {
  const type = node?.type;
  return type === 'CallExpression' || type === 'OptionalCallExpression' || type === 'NewExpression';
}

export const isStatement = (node: Node): boolean => /(Statement|Declaration)$/.test(node.type);

/** Type assertions and JSX braces, which leave a value as it is. */
export const isWrapper = (node?: Node | null): node is Node & { expression: Node } => !!node && WRAPPERS.has(node.type);

export function unwrap(node: Node): Node {
  return WRAPPERS.has(node.type) ? unwrap((node as t.TSAsExpression).expression) : node;
}

/** The node with the wrappers around it. */
export function wrapped(node: Node): Node {
  const parent = parentOf(node);
  return isWrapper(parent) ? wrapped(parent) : node;
}

export function nodesOf<Type extends Node['type']>(file: SourceFile, ...types: Type[]): NodeOf<Type>[] {
  const lists = types.map((type) => (file.nodesByType.get(type) ?? []) as NodeOf<Type>[]);
  return lists.length === 1 ? lists[0]! : ([] as NodeOf<Type>[]).concat(...lists);
}

export function* ancestorsOf(node: Node): Generator<Node> {
  for (let parent = parentOf(node); parent; parent = parentOf(parent)) yield parent;
}

export function enclosing<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function enclosing(node: Node, test: (node: Node) => boolean): Node | undefined;
export function enclosing(node: Node, test: (node: Node) => boolean): Node | undefined {
  for (let up = (node as Linked).parent; up; up = (up as Linked).parent) if (test(up)) return up;
  return undefined;
}

export function programOf(node: Node): t.Program {
  let top = node as Linked;
  while (top.parent) top = top.parent as Linked;
  return top as t.Program;
}

/** The function that runs a node, or the program for top-level code. */
export function routineOf(node: Node): Fn | t.Program {
  let up = node as Linked;
  while (up.parent) if (FUNCTIONS.has((up = up.parent as Linked).type)) break;
  return up as Fn | t.Program;
}

const scriptsByProgram = memo((file: SourceFile) => new Map(codeIn(file).map((script) => [script.program, script])));

export const scriptOf = (node: Node): Script => scriptsByProgram(fileOf(node)).get(programOf(node))!;

export function descendantsOf(node: Node): Node[] {
  const all = [node];
  for (const current of all) for (const child of childrenOf(current)) all.push(child);
  return all;
}

/** The statements that `node` sits among, if it is directly in a block. */
export function siblingsOf(node: Node): Node[] | undefined {
  const parent = parentOf(node);
  if (parent?.type === 'SwitchCase') return parent.consequent;
  return parent?.type === 'BlockStatement' || parent?.type === 'Program' ? parent.body : undefined;
}

/** The nearest statement, at or above `node`, beside which another can be put. */
export const listedStatementOf = (node: Node): Node | undefined =>
  siblingsOf(node) ? node : enclosing(node, (ancestor) => Boolean(siblingsOf(ancestor)));

export function literalText(node?: Node | null): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  return node?.type === 'TemplateLiteral' && !node.expressions.length
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

function nameOfKey(key: Node, computed?: boolean): string | undefined {
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'NumericLiteral' ? String(key.value) : literalText(key);
}

/** The name in `a.name`, `a['name']`, `{ name: 1 }`, a class member or a JSX attribute. */
export function nameOf(node?: Node | null): string | undefined {
  switch (node?.type) {
    case undefined:
      return undefined;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return nameOfKey(node.property, node.computed);
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name;
    case 'JSXAttribute':
      return nameOf(node.name);
    case 'TSEnumMember':
      return nameOfKey(node.id);
    default: {
      const { key, computed } = node as { key?: Node; computed?: boolean };
      return key && nameOfKey(key, computed);
    }
  }
}

/** `a.b.c` for a chain of names, without a leading `window.`. */
export function pathOf(node?: Node | null): string | undefined {
  switch (node?.type) {
    case 'Identifier':
      return node.name;
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const object = pathOf(node.object);
      const name = object && nameOfKey(node.property, node.computed);
      if (!name) return undefined;
      return object === 'window' || object === 'self' || object === 'globalThis' ? name : `${object}.${name}`;
    }
    case 'ThisExpression':
      return 'this';
    case 'MetaProperty':
      return 'import.meta';
    default:
      return isWrapper(node) ? pathOf(node.expression) : undefined;
  }
}

export const calleeName = (call: Call): string | undefined => nameOf(unwrap(call.callee));

/** The `a` of `a.b()`. */
export function receiverOf(call: Call): Node | undefined {
  const callee = unwrap(call.callee);
  return isMember(callee) ? callee.object : undefined;
}

/** The call whose callee is `node`. */
export function callOf(node: Node): Call | undefined {
  const callee = wrapped(node);
  const parent = parentOf(callee);
  return isCall(parent) && parent.callee === callee ? parent : undefined;
}

/** The member expression whose object is `node`. */
export function memberOn(node: Node): Member | undefined {
  const object = wrapped(node);
  const parent = parentOf(object);
  return isMember(parent) && parent.object === object ? parent : undefined;
}

/** The assignment whose target is `node`. */
export function assignmentTo(node: Node): t.AssignmentExpression | undefined {
  const target = wrapped(node);
  const parent = parentOf(target);
  return parent?.type === 'AssignmentExpression' && parent.left === target ? parent : undefined;
}

function lookup<Item extends Node>(
  itemsOf: (file: SourceFile) => Item[],
  keyOf: (item: Item) => string | undefined,
): (file: SourceFile, name: string) => Item[] {
  const indexOf = memo((file: SourceFile) => groupBy(itemsOf(file), keyOf));
  const indexed = new WeakSet<SourceFile>();
  return (file, name) => {
    // Most files never name what is looked for, and need no index. A number can be written in other ways.
    if (!indexed.has(file) && !file.text.includes(name) && !/^\d/.test(name)) return [];
    indexed.add(file);
    return indexOf(file).get(name) ?? [];
  };
}

export const callsIn = memo((file: SourceFile): Call[] =>
  nodesOf(file, 'CallExpression', 'OptionalCallExpression', 'NewExpression'),
);
export const membersIn = memo((file: SourceFile): Member[] =>
  nodesOf(file, 'MemberExpression', 'OptionalMemberExpression'),
);

export const callsNamed = lookup(callsIn, calleeName);
export const membersNamed = lookup(membersIn, nameOf);
/** Properties and methods of objects, patterns and classes. */
export const propertiesNamed = lookup(
  (file) =>
    nodesOf(
      file,
      'ObjectProperty',
      'ObjectMethod',
      'ClassProperty',
      'ClassPrivateProperty',
      'ClassMethod',
      'ClassPrivateMethod',
    ),
  nameOf,
);

const returnsByRoutine = memo((file: SourceFile) => groupBy(nodesOf(file, 'ReturnStatement'), routineOf));

export function returnedBy(fn: Fn): Node[] {
  if (fn.body.type !== 'BlockStatement') return [fn.body];
  return (returnsByRoutine(fileOf(fn)).get(fn) ?? []).flatMap(({ argument }) => argument ?? []);
}

/** The name by which code calls a function: its own, or that of the variable or property that holds it. */
export function functionName(fn: Node): string | undefined {
  if ('id' in fn && fn.id) return nameOf(fn.id);
  const holder = parentOf(wrapped(fn));
  if (holder?.type === 'VariableDeclarator') return nameOf(holder.id);
  if (holder?.type === 'AssignmentExpression') return nameOf(holder.left);
  if (isCall(holder) && calleeName(holder) === 'useCallback') return functionName(holder);
  return nameOf(fn) ?? (isMember(holder) ? undefined : nameOf(holder));
}

export const toPlace = (target: Node | Place): Place => ('type' in target ? placeOf(target) : target);
