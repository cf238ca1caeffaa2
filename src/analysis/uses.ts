// Follows a value forwards, to the places that use it.
import type { Node } from '@babel/types';
import { closure, unique } from '../model/collections.js';
import { acyclicMemo } from '../model/memo.js';
import { neighboursOf } from '../source/graph.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  fileOf,
  isCall,
  isClass,
  isFunction,
  isMember,
  isWrapper,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  propertiesNamed,
  routineOf,
  type Call,
  type Fn,
} from './ast.js';
import { exportsOf, importsOfExport, requiresOf } from './modules.js';
import { calleesOf, computesFromCallback, enter, originNodes, passesThrough, type Value } from './origins.js';
import { isBuiltIn, namesInstanceMember, occurrencesOf, variableOf } from './variables.js';
import { filesMentioning } from './word-search.js';

/** Too common to link a write to a read by the name alone. */
const COMMON_NAME =
  /^(url|uri|href|src|link|path|value|current|data|params|query|options|config|state|name|id|key|get|set|has|init|open|close|send|parse|save|load|remove|clear|then|catch|call|apply|toString|[gs]etItem|removeItem|replace|assign|push|log|error|start|run|render|default)$/;

/** Where another file, or this one, reads a name that is exported. */
function exportReads(node: Node, name: string): Node[] {
  const imported = importsOfExport(fileOf(node), name).flatMap((local) => variableOf(local)?.reads ?? []);
  return name === 'default' ? imported : [...imported, ...propertyReads(name, node, { certain: true })];
}

/** Every read of the variable, property or pattern `target`, in any file. */
export function readsOf(target: Node): Node[] {
  const variable = variableOf(target);
  if (variable) {
    const occurrences = new Set([...variable.writes, ...variable.reads]);
    const exported = [...exportsOf(fileOf(target)).own].filter(([, nodes]) =>
      nodes.some((node) => occurrences.has(node)),
    );
    return [...variable.reads, ...exported.flatMap(([name]) => exportReads(target, name))];
  }
  if (target.type === 'AssignmentPattern') return readsOf(target.left);
  if (target.type === 'TSParameterProperty')
    return [...readsOf(target.parameter), ...propertyReads(nameOf(target.parameter), target.parameter)];
  if (pathOf(target) === 'module.exports') return [...requiresOf(target), ...exportReads(target, 'default')];
  const value = assignmentTo(target)?.right ?? target;
  if (isMember(target) && /^(module\.)?exports$/.test(pathOf(target.object) ?? ''))
    return exportReads(value, nameOf(target) ?? '');
  if (isMember(target) && /^(value|current)$/.test(nameOf(target) ?? '') && variableOf(target.object)) {
    const isBox = variableOf(target.object)!.writes.some((write) => {
      const made = (parentOf(write) as Node & { init?: Node }).init;
      return isCall(made) && passesThrough(made);
    });
    if (isBox) return readsOf(target.object);
  }
  return isMember(target)
    ? propertyReads(nameOf(target), assignmentTo(target)?.operator === '+=' ? assignmentTo(target)! : value)
    : [];
}

/** The reads of a property called `name` that may get `value`. Unless `certain`, an untraceable read of a telling name counts. */
function propertyReads(name: string | undefined, value: Node, { certain = false } = {}): Node[] {
  if (name === undefined) return [];
  const { project, path } = fileOf(value);
  const files = filesMentioning(project, neighboursOf(project, path), name).flatMap(
    (other) => project.file(other) ?? [],
  );
  const sources = new Set([value, ...originNodes(value)]);
  const mayGetValue = (read: Node): boolean => {
    const origins = originNodes(read);
    if (origins.some((origin) => sources.has(origin))) return true;
    return !certain && !COMMON_NAME.test(name) && origins.every((origin) => origin === read);
  };
  return files.flatMap((file) => {
    const members = membersNamed(file, name).filter((member) => !assignmentTo(member));
    const inTemplates = file.elements.length ? occurrencesOf(file, name).filter(namesInstanceMember) : [];
    const destructured = propertiesNamed(file, name).flatMap((property) =>
      property.type === 'ObjectProperty' && parentOf(property)!.type === 'ObjectPattern'
        ? property.value.type === 'AssignmentPattern'
          ? property.value.left
          : property.value
        : [],
    );
    return [
      ...members.filter(mayGetValue),
      ...inTemplates.filter(mayGetValue),
      ...destructured.filter(mayGetValue).flatMap((target) => variableOf(target)?.reads ?? []),
    ];
  });
}

const withFrameOf = ({ frame }: Value, nodes: Node[]): Value[] => nodes.map((node) => ({ node, frame }));

function returnedTo(fn: Fn, value: Value): Value[] | undefined {
  if (value.frame?.fn === fn) return [{ node: value.frame.call, frame: value.frame.outer }];
  const holder = parentOf(fn);
  if (isCall(holder) && computesFromCallback(holder)) return withFrameOf(value, [holder]);
  const definition = 'key' in fn ? fn : holder?.type === 'ObjectProperty' ? holder : undefined;
  const isGetter =
    ('kind' in fn && fn.kind === 'get') || (definition && nameOf(parentOf(parentOf(definition)!)) === 'computed');
  if (isGetter) return withFrameOf(value, propertyReads(nameOf(definition), value.node));
  // The result of a callback goes to code that is not the app's.
  if (isCall(holder) && holder.callee !== fn && !passesThrough(holder)) return undefined;
  return callersOf(fn).map((node) => ({ node }));
}

function stateReads(call: Call): Node[] | undefined {
  const pattern =
    calleeName(call) === 'useState'
      ? (parentOf(call) as Node & { id?: Node }).id
      : variableOf(call.callee)?.writes.map(parentOf)[0];
  if (pattern?.type !== 'ArrayPattern' || !pattern.elements[0]) return undefined;
  const made = (parentOf(pattern) as Node & { init?: Node }).init;
  return isCall(made) && calleeName(made) === 'useState' ? readsOf(pattern.elements[0]) : undefined;
}

function passedTo(call: Call, value: Value): Value[] | undefined {
  if (passesThrough(call)) return withFrameOf(value, [call]);
  const state = stateReads(call);
  if (state) return withFrameOf(value, state);
  const index = (call.arguments as Node[]).indexOf(value.node);
  const callees = calleesOf(call, value.frame);
  if (!callees.length) return undefined;
  const parameters = callees.flatMap((fn) => ({ parameter: fn.params[index], frame: enter(call, fn, value.frame) }));
  if (
    parameters.some(({ parameter }) => !parameter || /^(ObjectPattern|ArrayPattern|RestElement)$/.test(parameter.type))
  )
    return undefined;
  return parameters.flatMap(({ parameter, frame }) =>
    frame ? readsOf(parameter!).map((node) => ({ node, frame })) : [],
  );
}

/** An object that is written as an argument for the browser is read by none of the app's files, which stay unparsed. */
function isUsedUp(object: Node): boolean {
  const call = parentOf(object);
  return isCall(call) && ['fetch', 'URLSearchParams', 'JSON.stringify'].some((name) => isBuiltIn(call.callee, name));
}

/** The next expressions that hold this same value; undefined where the value is put to some other use. */
export function stepForward(value: Value): Value[] | undefined {
  const { node } = value;
  const parent = parentOf(node);
  const next = (nodes: Node[]): Value[] => withFrameOf(value, nodes);
  if (!parent) return undefined;
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') {
    return next([
      ...(node.id ? readsOf(node.id) : []),
      ...(parent.type === 'ExportDefaultDeclaration' ? exportReads(node, 'default') : []),
    ]);
  }
  if (isFunction(node) && 'key' in node) return next(propertyReads(nameOf(node), node));
  if (isWrapper(parent)) return next([parent]);
  if (isCall(parent)) return parent.callee === node ? undefined : passedTo(parent, value);
  if (isMember(parent) && parent.object === node) {
    const name = nameOf(parent) ?? '';
    if (name === 'bind' && callOf(parent)) return next([callOf(parent)!]);
    const [onResolved] = (name === 'then' && callOf(parent)?.arguments) || [];
    if (isFunction(onResolved) && onResolved.params[0]?.type === 'Identifier')
      return next(readsOf(onResolved.params[0]));
    return /^(value|current)$/.test(name) ? next(assignmentTo(parent) ? [] : [parent]) : undefined;
  }
  switch (parent.type) {
    case 'AwaitExpression':
      return next([parent]);
    case 'ConditionalExpression':
      return parent.test === node ? undefined : next([parent]);
    case 'LogicalExpression':
      return parent.operator === '&&' && parent.left === node ? undefined : next([parent]);
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? next(readsOf(parent.id)) : undefined;
    case 'AssignmentPattern':
      return next(readsOf(parent.left));
    case 'AssignmentExpression':
      return parent.right === node && !/Pattern$/.test(parent.left.type) ? next(readsOf(parent.left)) : undefined;
    case 'ObjectProperty':
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      if (parent.value !== node) return undefined;
      return isUsedUp(parentOf(parent)!) ? [] : next(propertyReads(nameOf(parent), node));
    case 'JSXAttribute':
      return next(propertyReads(nameOf(parent), node, { certain: true }));
    case 'ReturnStatement': {
      const routine = routineOf(parent);
      return isFunction(routine) ? returnedTo(routine, value) : [];
    }
    case 'ArrowFunctionExpression':
      return returnedTo(parent, value);
    case 'ExportDefaultDeclaration':
      return next(exportReads(node, 'default'));
    case 'ExportSpecifier':
      return [];
    default:
      return undefined;
  }
}

/** Every expression that may hold the value of `node`, itself included. */
export const aliasesOf = acyclicMemo((node: Node): Node[] =>
  closure([node], (current) => (stepForward({ node: current }) ?? []).map((value) => value.node)),
);

export const callersOf = acyclicMemo((fn: Fn): Call[] => {
  const owner = fn.type === 'ClassMethod' && fn.kind === 'constructor' ? parentOf(parentOf(fn)!)! : fn;
  return unique(aliasesOf(owner).flatMap((alias) => callOf(alias) ?? []));
});

/** What JSX passes to a component as the prop `name`. */
export function propValuesFor(component: Node, name: string): Node[] {
  if (!isFunction(component) && !isClass(component)) return [];
  return aliasesOf(component).flatMap((alias) => {
    const element = parentOf(alias);
    if (element?.type !== 'JSXOpeningElement') return [];
    return element.attributes.flatMap(
      (attribute) => (attribute.type === 'JSXAttribute' && nameOf(attribute) === name && attribute.value) || [],
    );
  });
}
