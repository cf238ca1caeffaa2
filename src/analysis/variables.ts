import type { Identifier, JSXIdentifier, Node } from '@babel/types';
import { groupBy, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import { globalScopesOf } from '../source/graph.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import {
  assignmentTo,
  enclosing,
  fileOf,
  isFunction,
  isMember,
  membersNamed,
  nameOf,
  nodesOf,
  parentOf,
  pathOf,
  programOf,
  routineOf,
  scriptOf,
  unwrap,
} from './ast.js';
import { filesMentioning } from './word-search.js';

/** Each place that names one variable. Classic scripts on a page share theirs, also as `window.name`. */
export interface Variable {
  name: string;
  isGlobal: boolean;
  /** Declarations and assignment targets. */
  writes: Node[];
  reads: Node[];
}

type Name = Identifier | JSXIdentifier;

const BLOCKS = /^(Program|BlockStatement|For(In|Of)?Statement|SwitchStatement|StaticBlock|TSModuleBlock)$/;
/** Where most names stand. */
const ONLY_READS = new Set([
  'MemberExpression',
  'CallExpression',
  'BinaryExpression',
  'TemplateLiteral',
  'ReturnStatement',
]);
/** Nobody defines these, so other files need not be searched for them. */
const BUILT_IN =
  /^(window|self|globalThis|document|location|history|navigator|console|crypto|(local|session)Storage|fetch|require|module|exports|process|undefined|JSON|Math|Date|Object|Array|String|Number|Boolean|RegExp|Promise|Error|URL|URLSearchParams|Uint\d+Array|TextEncoder|(en|de)codeURI(Component)?|atob|btoa|parse(Int|Float)|set(Timeout|Interval)|jQuery|\$|axios)$/;

function namesAVariable(name: Name): boolean {
  const parent = parentOf(name)!;
  if (name.type === 'JSXIdentifier') return parent.type === 'JSXOpeningElement' && /^[A-Z]/.test(name.name);
  switch (parent.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === name || parent.computed;
    case 'ImportSpecifier':
    case 'ExportSpecifier':
      return parent.local === name;
    case 'TSEnumMember':
      return parent.id !== name;
    case 'LabeledStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
    case 'PrivateName':
      return false;
    default:
      return !('key' in parent && parent.key === name) || ('computed' in parent && Boolean(parent.computed));
  }
}

/** The whole destructuring pattern of which `node` is a target; the node itself if it is in none. */
export function patternAround(node: Node): Node {
  const parent = parentOf(node)!;
  if (parent.type === 'ObjectProperty' && parent.value === node && parentOf(parent)!.type === 'ObjectPattern') {
    return patternAround(parentOf(parent)!);
  }
  const isTarget =
    parent.type === 'AssignmentPattern'
      ? parent.left === node
      : /^(ArrayPattern|ObjectPattern|RestElement|TSParameterProperty)$/.test(parent.type) && node.type !== 'Decorator';
  return isTarget && node.type !== 'ObjectProperty' ? patternAround(parent) : node;
}

const blockAround = (node: Node): Node => enclosing(node, ({ type }) => BLOCKS.test(type))!;

/** The scope in which this occurrence declares its name, if it declares it. */
function scopeDeclaredBy(name: Node): Node | undefined {
  if (ONLY_READS.has(parentOf(name)!.type)) return undefined;
  const pattern = patternAround(name);
  const parent = parentOf(pattern)!;
  if (parent.type === 'VariableDeclarator' && parent.id === pattern) {
    const declaration = parentOf(parent) as Node & { kind: string };
    return declaration.kind === 'var' ? routineOf(parent) : blockAround(parent);
  }
  if (isFunction(parent) && (parent.params as Node[]).includes(pattern)) return parent;
  if (parent.type === 'CatchClause' && parent.param === pattern) return parent;
  if (/^Import\w*Specifier$/.test(parent.type)) return programOf(parent);
  if (!('id' in parent) || parent.id !== name) return undefined;
  // Outside strict mode, a function declared in a block is visible in the whole routine.
  if (parent.type === 'FunctionDeclaration' && !scriptOf(parent).isModule) return routineOf(parent);
  return /Expression$/.test(parent.type) ? parent : blockAround(parent);
}

export const isDeclaration = (name: Node): boolean => name.type === 'Identifier' && scopeDeclaredBy(name) !== undefined;

function isWrite(occurrence: Node): boolean {
  if (ONLY_READS.has(parentOf(occurrence)!.type)) return false;
  const target = patternAround(occurrence);
  const parent = parentOf(target)!;
  const isLoopTarget = (parent.type === 'ForInStatement' || parent.type === 'ForOfStatement') && parent.left === target;
  return (
    isDeclaration(occurrence) || Boolean(assignmentTo(target)) || isLoopTarget || parent.type === 'UpdateExpression'
  );
}

const namesIn = memo((file: SourceFile) =>
  groupBy<string, Name>(nodesOf(file, 'Identifier', 'JSXIdentifier'), (name) => name.name),
);

/** Each use of the name as a variable's. */
export const occurrencesOf = (file: SourceFile, name: string): Node[] =>
  (namesIn(file).get(name) ?? []).filter(namesAVariable);

export const usesName = (file: SourceFile, name: string): boolean => occurrencesOf(file, name).length > 0;

/** The scripts of a component share one top level; those of a page share the global scope, which has no node. */
function ownerOf(scope: Node): Node | undefined {
  if (scope.type !== 'Program') return scope;
  const { isModule, isTypeScript } = scriptOf(scope);
  const file = fileOf(scope);
  if (!isModule && !isTypeScript) return undefined;
  return /\.(vue|svelte)$/i.test(file.path) ? (file.scripts[0]?.program ?? scope) : scope;
}

function makeVariable(name: string, isGlobal: boolean, occurrences: Node[]): Variable {
  const variable: Variable = { name, isGlobal, writes: [], reads: [] };
  for (const node of occurrences) (isWrite(node) ? variable.writes : variable.reads).push(node);
  return variable;
}

/** Sorts a file's occurrences of a name into its local variables and the global one. */
const resolveName = memoByName((file: SourceFile, name: string) => {
  const occurrences = (namesIn(file).get(name) ?? []).filter(namesAVariable);
  const declared = occurrences.map(scopeDeclaredBy);
  const scopes = new Set(declared.map((scope) => scope && ownerOf(scope)));
  // A component's other script is the same scope.
  const isComponentWide =
    file.scripts.length > 0 && scopes.has(file.scripts[0]!.program) && /\.(vue|svelte)$/i.test(file.path);
  const isScope = (node: Node): boolean =>
    scopes.has(node) || (isComponentWide && node.type === 'Program' && scriptOf(node).framework !== 'vue');
  const isDeclared = declared.some(Boolean);
  const byScope = groupBy(occurrences, (node, index) => {
    const scope = declared[index] ?? (isDeclared ? enclosing(node, isScope) : undefined);
    return (scope && ownerOf(scope)) ?? null;
  });
  const locals = new Map<Node, Variable>();
  for (const [scope, nodes] of byScope) {
    const variable = scope && makeVariable(name, false, nodes);
    if (variable) for (const node of nodes) locals.set(node, variable);
  }
  return { locals, globals: byScope.get(null) ?? [] };
});

function isWindowMember(node: Node): boolean {
  const object = isMember(node) && pathOf(node.object);
  return object === 'window' || object === 'globalThis';
}

function globalIn(project: Project, paths: string[], name: string): Variable {
  const occurrences = paths
    .flatMap((path) => project.file(path) ?? [])
    .flatMap((file) => [...resolveName(file, name).globals, ...membersNamed(file, name).filter(isWindowMember)]);
  // Assigning to `location` navigates; it does not change what the name stands for.
  return makeVariable(name, true, BUILT_IN.test(name) && !occurrences.some(isDeclaration) ? [] : occurrences);
}

/** The globals of a page, which all of its scripts share unless they also run on another. */
const globalsOfPage = memo<string[], Map<string, Variable>>(() => new Map());
const membersOf = memo((scope: string[]) => new Set(scope));

const globalVariable = memoByName(({ project, path }: SourceFile, name: string): Variable => {
  const scopes = BUILT_IN.test(name) ? [] : globalScopesOf(project, path);
  const [scope] = scopes;
  const shared = scope && scopes.length === 1 && membersOf(scope).has(path) ? globalsOfPage(scope) : undefined;
  const variable =
    shared?.get(name) ?? globalIn(project, unique([path, ...filesMentioning(project, scopes, name)]).sort(), name);
  shared?.set(name, variable);
  return variable;
});

const variableNamedBy = memo((name: Name): Variable | undefined => {
  if (!namesAVariable(name)) return undefined;
  return resolveName(fileOf(name), name.name).locals.get(name) ?? globalVariable(fileOf(name), name.name);
});

/** The variable that a name, or `window.name`, stands for. */
export function variableOf(node: Node): Variable | undefined {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') return variableNamedBy(node);
  const name = isWindowMember(node) && nameOf(node);
  return name ? globalVariable(fileOf(node), name) : undefined;
}

/** In a handler of Vue's or Alpine's, a name that nothing declares is a member of the component's instance. */
export function namesInstanceMember(node: Node): boolean {
  const framework = node.type === 'Identifier' && fileOf(node).elements.length > 0 && scriptOf(node).framework;
  return Boolean(framework) && framework !== 'svelte' && variableOf(node)?.writes.some(isDeclaration) === false;
}

/** Whether `node` is the browser's own `name`, alone or on `window`, and not a variable of the app's. */
export function isBuiltIn(node: Node | null | undefined, name: string): boolean {
  const plain = node && unwrap(node);
  if (!plain || pathOf(plain) !== name) return false;
  return isMember(plain) || !variableOf(plain)?.writes.some(isDeclaration);
}
