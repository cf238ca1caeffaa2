import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import { groupBy } from '../collections.js';
import { memo } from '../memo.js';
import type { Script, SourceFile } from '../source/parse.js';
import type { Range } from '../source/positions.js';
import type { Links } from '../source/syntax/link.js';

export type Call = t.CallExpression | t.OptionalCallExpression | t.NewExpression;
export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Fn = t.Function;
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
const GLOBAL_OBJECT = /^(window|self|globalThis)\./;

export const parentOf = (node: Node): Node | undefined => (node as unknown as Links).parent;
export const fileOf = (node: Node): SourceFile => (node as unknown as Links).file;
export const rangeOf = (node: Node): Range => ({ start: node.start!, end: node.end! });
export const placeOf = (node: Node): Place => ({ path: fileOf(node).path, ...rangeOf(node) });
export const sourceOf = (node: Node): string => fileOf(node).text.slice(node.start!, node.end!);

export const contains = (outer: Node, inner: Node): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end! && fileOf(outer) === fileOf(inner);

export const isFunction = (node?: Node | null): node is Fn => !!node && FUNCTIONS.has(node.type);
export const isClass = (node?: Node | null): node is t.Class =>
  node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';
export const isMember = (node?: Node | null): node is Member =>
  node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
export const isCall = (node?: Node | null): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression' || node?.type === 'NewExpression';
export const isStatement = (node: Node): boolean => /(Statement|Declaration)$/.test(node.type);

/** Type assertions and JSX braces, which leave a value as it is. */
export const isWrapper = (node?: Node | null): node is Node & { expression: Node } => !!node && WRAPPERS.has(node.type);

export function unwrap(node: Node): Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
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
  for (let parent = parentOf(node); parent; parent = parentOf(parent)) if (test(parent)) return parent;
  return undefined;
}

export const programOf = (node: Node): t.Program =>
  (enclosing(node, ({ type }) => type === 'Program') ?? node) as t.Program;

/** The function that runs a node, or the program for top-level code. */
export const routineOf = (node: Node): Fn | t.Program => enclosing(node, isFunction) ?? programOf(node);

const scriptsByProgram = memo((file: SourceFile) => new Map(file.scripts.map((script) => [script.program, script])));

export const scriptOf = (node: Node): Script => scriptsByProgram(fileOf(node)).get(programOf(node))!;

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  const take = (child: unknown): void => {
    if (child && typeof child === 'object' && parentOf(child as Node) === node) children.push(child as Node);
  };
  for (const field of Object.values(node)) {
    if (Array.isArray(field)) field.forEach(take);
    else take(field);
  }
  return children.length > 1 ? children.sort((a, b) => a.start! - b.start!) : children;
}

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
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  if (key.type === 'NumericLiteral') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : literalText(key);
}

/** The name in `a.name`, `a['name']`, `{ name: 1 }`, a class member or a JSX attribute. */
export function nameOf(node?: Node | null): string | undefined {
  if (!node) return undefined;
  if (isMember(node)) return nameOfKey(node.property, node.computed);
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') return node.name;
  if (node.type === 'JSXAttribute') return nameOf(node.name);
  if (node.type === 'TSEnumMember') return nameOfKey(node.id);
  return 'key' in node ? nameOfKey(node.key, 'computed' in node && node.computed) : undefined;
}

/** `a.b.c` for a chain of names, without a leading `window.`. */
export function pathOf(node?: Node | null): string | undefined {
  const plain = node && unwrap(node);
  if (plain?.type === 'ThisExpression') return 'this';
  if (plain?.type === 'MetaProperty') return 'import.meta';
  if (!isMember(plain)) return plain?.type === 'Identifier' ? plain.name : undefined;
  const [object, name] = [pathOf(plain.object), nameOf(plain)];
  return object && name ? `${object}.${name}`.replace(GLOBAL_OBJECT, '') : undefined;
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
  return (file, name) => indexOf(file).get(name) ?? [];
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
