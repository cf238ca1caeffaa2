// What a property of an object, a class or a module holds.
import type { Node } from '@babel/types';
import { unique } from '../model/collections.js';
import { memoByName } from '../model/memo.js';
import { globalScopesOf } from '../source/graph.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import {
  assignmentTo,
  calleeName,
  enclosing,
  fileOf,
  isCall,
  isClass,
  isFunction,
  isMember,
  membersNamed,
  nameOf,
  nodesOf,
  parentOf,
  pathOf,
  propertiesNamed,
  returnedBy,
  routineOf,
  unwrap,
} from './ast.js';
import { exportedNodes } from './modules.js';
import { originsOf, writtenValues, type Value } from './origins.js';
import { propValuesFor } from './uses.js';
import { indexedSearch } from './word-search.js';

/** The class, object or constructor function that `this` is an instance of. */
export function ownerOfThis(node: Node): Value[] {
  const holder = enclosing(
    node,
    (up) => (isFunction(up) && up.type !== 'ArrowFunctionExpression') || up.type === 'ClassBody',
  );
  const parent = holder && parentOf(holder);
  if (!holder || !parent) return [];
  if (holder.type === 'ClassBody' || parent.type === 'ObjectExpression') return [{ node: parent }];
  if (parent.type === 'ClassBody' || parent.type === 'ObjectProperty') return [{ node: parentOf(parent)! }];
  if (parent.type === 'AssignmentExpression' && isMember(parent.left)) return originsOf({ node: parent.left.object });
  return [{ node: holder }];
}

/** The app's class that a typed constructor parameter names, which is how Angular injects a service. */
export function declaredClassOf(parameter: Node): Node[] {
  const annotation = parameter.type === 'Identifier' ? parameter.typeAnnotation : undefined;
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
  const name = type?.type === 'TSTypeReference' && nameOf(type.typeName);
  const file = fileOf(parameter);
  const declarations = [
    ...nodesOf(file, 'ImportSpecifier', 'ImportDefaultSpecifier').map(({ local }) => local),
    ...nodesOf(file, 'ClassDeclaration').map(({ id }) => id),
  ];
  return declarations.flatMap((id) =>
    id && id.name === name
      ? originsOf({ node: id })
          .map(({ node }) => node)
          .filter(isClass)
      : [],
  );
}

function valuesOfDefinition(definition: Node, frame?: Value['frame']): Value[] {
  if (isFunction(definition)) {
    const kind = 'kind' in definition ? definition.kind : 'method';
    return kind === 'set'
      ? []
      : (kind === 'get' ? returnedBy(definition) : [definition]).map((node) => ({ node, frame }));
  }
  const value =
    definition.type === 'TSEnumMember'
      ? definition.initializer
      : 'value' in definition
        ? (definition.value as Node | null)
        : null;
  return value ? [{ node: value, frame }] : [];
}

function definedValues({ node, frame }: Value, name: string, seen: Set<Node>): Value[] {
  if (seen.has(node)) return [];
  seen.add(node);
  const named = (definitions: Node[]): Value[] =>
    definitions
      .filter((definition) => nameOf(definition) === name)
      .flatMap((definition) => valuesOfDefinition(definition, frame));
  const inherited = (sources: (Node | null | undefined)[]): Value[] =>
    sources
      .flatMap((source) => (source ? originsOf({ node: source, frame }) : []))
      .flatMap((origin) => definedValues(origin, name, seen));

  if (node.type === 'Program') return exportedNodes(fileOf(node), name).map((exported) => ({ node: exported }));
  if (node.type === 'TSEnumDeclaration') return named(node.members);
  if (node.type === 'ArrayExpression')
    return node.elements.flatMap((element, index) => (element && `${index}` === name ? { node: element, frame } : []));
  if (isCall(node)) return /^(assign|extend)$/.test(calleeName(node) ?? '') ? inherited(node.arguments) : [];
  if (node.type === 'ObjectExpression') {
    const last = node.properties.findLastIndex((property) => nameOf(property) === name);
    const spreads = node.properties
      .slice(last + 1)
      .map((property) => (property.type === 'SpreadElement' ? property.argument : null));
    return [...named(node.properties), ...inherited(spreads)];
  }
  if (!isClass(node)) return [];
  const injected = node.body.body
    .flatMap((member): Node[] => (member.type === 'ClassMethod' ? member.params : []))
    .flatMap((parameter) =>
      parameter.type === 'TSParameterProperty' && nameOf(parameter.parameter) === name
        ? writtenValues(parameter.parameter)
        : [],
    );
  return [...named(node.body.body), ...injected, ...inherited([node.superClass])];
}

const assignedMembers = memoByName((file: SourceFile, name: string) => membersNamed(file, name).filter(assignmentTo));

const ASSIGNS_A_MEMBER =
  /\.([\w$\xa1-\u1fff\u3001-\ufefe]{1,200})(?![\w$])(?:[\s!)]{0,200}[-+*/%&|^?<>]{0,3}=(?![=>])|\s{1,200}(?:as|satisfies)\s|\s{0,200}\/[*/])/g;

/** The members that a file's text seems to assign, so that one that only reads them need not be parsed. */
const namesAssignedIn = memoByName(
  (project: Project, path: string) =>
    new Set(Array.from(project.text(path).matchAll(ASSIGNS_A_MEMBER), ([, name]) => name!)),
);

const filesAssigning = indexedSearch(namesAssignedIn);

const matesAssigning = memoByName(({ project, path }: SourceFile, name: string): SourceFile[] =>
  filesAssigning(project, globalScopesOf(project, path), name).flatMap((mate) => project.file(mate) ?? []),
);

function assignedValues(objects: Value[], name: string, reader: Node): Value[] {
  // Assigning to a part of the address navigates, and reading it back gives something else.
  if (isMember(reader) && /location$/i.test(pathOf(reader.object) ?? '')) return [];
  const owners = new Set(objects.map(({ node }) => node));
  const files = unique([fileOf(reader), ...[...owners].map(fileOf), ...matesAssigning(fileOf(reader), name)]);
  return files
    .flatMap((file) => assignedMembers(file, name))
    .filter((member) => {
      if (
        pathOf(member) === pathOf(reader) &&
        /^((local|session)Storage|\$|jQuery)$|^this\./.test(pathOf(member.object) ?? '')
      )
        return true;
      return originsOf({ node: member.object }).some(({ node }) => owners.has(node));
    })
    .flatMap((member) => writtenValues(assignmentTo(member)!.left));
}

/** Frameworks gather `this` from several objects (data, methods, computed), so any definition in the file may be meant. */
export function looselyDefinedValues(name: string, reader: Node): Value[] {
  const file = fileOf(reader);
  const assigned = assignedMembers(file, name).filter((member) => unwrap(member.object).type === 'ThisExpression');
  const defined = propertiesNamed(file, name).filter((property) => parentOf(property)!.type === 'ObjectExpression');
  return [
    ...assigned.flatMap((member) => writtenValues(assignmentTo(member)!.left)),
    ...defined.flatMap((definition) => {
      const values = valuesOfDefinition(definition);
      const isComputed = nameOf(parentOf(parentOf(definition)!)) === 'computed';
      return isComputed
        ? values.flatMap(({ node }) => (isFunction(node) ? returnedBy(node).map((result) => ({ node: result })) : []))
        : values;
    }),
  ];
}

/** React hands a component its `props`, and a class component its `state`, from elsewhere. */
function componentValues(name: string, reader: Node): Value[] {
  const source = isMember(reader)
    ? reader.object
    : (parentOf(parentOf(parentOf(reader)!)!) as Node & { init?: Node }).init;
  const holder = pathOf(source);
  if (holder === 'this.state') {
    const updates = propertiesNamed(fileOf(reader), name).filter((property) => {
      const call = parentOf(parentOf(property)!);
      return isCall(call) && calleeName(call) === 'setState';
    });
    return updates.flatMap((property) => valuesOfDefinition(property));
  }
  const component =
    holder === 'this.props' ? enclosing(reader, isClass) : holder === 'props' ? routineOf(reader) : undefined;
  return component ? propValuesFor(component, name).map((node) => ({ node })) : [];
}

/** The values that `reader` may get from the property `name` of any of `objects`. */
export function propertyValues(objects: Value[], name: string, reader: Node): Value[] {
  const seen = new Set<Node>();
  const defined = objects.flatMap((object) => definedValues(object, name, seen));
  const values = [...defined, ...assignedValues(objects, name, reader), ...componentValues(name, reader)];
  const isLooseThis =
    isMember(reader) && unwrap(reader.object).type === 'ThisExpression' && !objects.some(({ node }) => isClass(node));
  return isLooseThis && !defined.length ? [...values, ...looselyDefinedValues(name, reader)] : values;
}
