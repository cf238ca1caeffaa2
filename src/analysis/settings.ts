// Reads the settings that apps hand to libraries: object literals, JSX attributes and assignments.
import type { Node } from '@babel/types';
import { closure } from '../model/collections.js';
import { isImplicitType } from '../providers/response-type.js';
import type { SourceFile } from '../source/parse.js';
import {
  assignmentTo,
  callsNamed,
  fileOf,
  isCall,
  membersNamed,
  nameOf,
  nodesOf,
  parentOf,
  pathOf,
  propertiesNamed,
  type Call,
} from './ast.js';
import type { Selection } from './libraries/library.js';
import { originNodes } from './origins.js';
import { textsOf } from './text.js';

export function entriesOf(config?: Node): Node[] {
  if (config?.type === 'JSXOpeningElement') return config.attributes;
  return config?.type === 'ObjectExpression' ? config.properties : [];
}

const spreadInto = (config: Node): Node[] =>
  entriesOf(config).flatMap((entry) =>
    entry.type === 'SpreadElement' || entry.type === 'JSXSpreadAttribute' ? originNodes(entry.argument) : [],
  );

/** The config, and all that is spread into it. */
export const layersOf = (config: Node): Node[] => closure([config], spreadInto);

/** Whether every setting can be seen, so that a missing one means the default. */
export const isFullyKnown = (config: Node): boolean =>
  layersOf(config).every(({ type }) => type === 'ObjectExpression' || type === 'JSXOpeningElement');

export const entryOf = (config: Node | undefined, ...keys: string[]): Node | undefined =>
  config &&
  layersOf(config)
    .flatMap(entriesOf)
    .find((entry) => keys.includes(nameOf(entry) ?? ''));

export function valueOf(entry?: Node): Node | undefined {
  if (entry?.type === 'AssignmentExpression') return entry.right;
  return entry?.type === 'ObjectProperty' || entry?.type === 'JSXAttribute' ? (entry.value ?? undefined) : undefined;
}

/** The strings that a setting may be. A list is joined by spaces, as libraries send it. */
export function textsOfEntry(entry?: Node): string[] {
  const value = valueOf(entry);
  return (value ? originNodes(value) : []).flatMap((origin) =>
    origin.type === 'ArrayExpression'
      ? origin.elements.flatMap((element) => (element ? textsOf(element) : [])).join(' ')
      : textsOf(origin),
  );
}

/** Every place in a file that gives the setting `key` a value. */
export function entriesNamed(file: SourceFile, key: string): Selection[] {
  if (!file.text.includes(key)) return [];
  const written = [
    ...propertiesNamed(file, key).filter((property) => parentOf(property)!.type === 'ObjectExpression'),
    ...nodesOf(file, 'JSXAttribute').filter((attribute) => nameOf(attribute) === key),
  ];
  const assigned = membersNamed(file, key).flatMap((member) => assignmentTo(member) ?? []);
  return [...written.map((node) => ({ node, config: parentOf(node) })), ...assigned.map((node) => ({ node }))];
}

/** Whether the same object has one of these settings too, or may get it from a spread. */
function isBeside({ node, config }: Selection, keys: string[], file: SourceFile): boolean {
  if (node.type !== 'AssignmentExpression') return Boolean(entryOf(config, ...keys)) || !isFullyKnown(config!);
  const owner = pathOf(node.left)?.replace(/\w+$/, '');
  return keys.some((key) => membersNamed(file, key).some((member) => pathOf(member) === `${owner}${key}`));
}

/** The implicit response types under `key`, in objects that one of `siblings` shows to be a library's settings. */
export const implicitTypesIn = (file: SourceFile, key: string, siblings: string[]): Selection[] =>
  entriesNamed(file, key).filter(
    (selection) => textsOfEntry(selection.node).some(isImplicitType) && isBeside(selection, siblings, file),
  );

export const callsTo = (file: SourceFile, ...names: string[]): Call[] =>
  names.flatMap((name) => callsNamed(file, name));

/** What an argument may be, looking through a class that only wraps settings, such as `new AuthConfig({})`. */
export const configsPassedTo = (call: Call, index = 0): Node[] =>
  (call.arguments[index] ? originNodes(call.arguments[index]) : []).flatMap((origin) =>
    isCall(origin) && origin.type === 'NewExpression' && origin.arguments[0]
      ? originNodes(origin.arguments[0])
      : origin,
  );

/** The calls whose settings have one of `siblings` and leave `key` to the library's default. */
export const defaultsIn = (calls: Call[], key: string, siblings: string[]): Selection[] =>
  calls.flatMap((call) => {
    const config = configsPassedTo(call).find(
      (object) => isFullyKnown(object) && entryOf(object, ...siblings) && !entryOf(object, key),
    );
    const [argument] = call.arguments;
    const setLater = config && entriesNamed(fileOf(call), key).some(({ node }) => isAssignedOn(node, argument));
    return config && !setLater ? { node: call, config, isDefault: true } : [];
  });

const isAssignedOn = (entry: Node, object?: Node): boolean =>
  entry.type === 'AssignmentExpression' && pathOf(entry.left)?.replace(/\.\w+$/, '') === pathOf(object);

/** For a library that knows no other flow: each call that sets it up. */
export const byDefault = (calls: Node[]): Selection[] => calls.map((node) => ({ node, isDefault: true }));
