// Reads and writes of localStorage and sessionStorage.
import type { Node } from '@babel/types';
import { unique } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import { assignmentTo, callOf, isFunction, memberOn, membersNamed, nameOf, parentOf, routineOf } from '../ast.js';
import { enter, type Frame } from '../origins.js';
import { textsOf } from '../text.js';
import { aliasesOf, callersOf } from '../uses.js';
import { isBuiltIn, occurrencesOf } from '../variables.js';

export interface StorageAccess {
  area: 'local' | 'session';
  operation: 'read' | 'write' | 'remove' | 'clear';
  /** The call, assignment or member expression. */
  node: Node;
  /** `localStorage`, or an alias of it. */
  storage: Node;
  /** Absent for `localStorage.name`. */
  key?: Node;
  keys: string[];
  value?: Node;
}

const OPERATIONS = new Map<string | undefined, StorageAccess['operation']>([
  ['getItem', 'read'],
  ['hasOwnProperty', 'read'],
  ['setItem', 'write'],
  ['removeItem', 'remove'],
  ['clear', 'clear'],
]);

function accessThrough(storage: Node, area: StorageAccess['area']): StorageAccess[] {
  const parent = parentOf(storage)!;
  if (parent.type === 'BinaryExpression' && parent.operator === 'in') {
    return [{ area, operation: 'read', node: parent, storage, key: parent.left, keys: textsOf(parent.left) }];
  }
  const member = memberOn(storage);
  if (!member || member.object !== storage) return [];
  const name = nameOf(member);
  const call = callOf(member);
  if (call) {
    const operation = OPERATIONS.get(name);
    const [key, value] = call.arguments;
    return operation ? [{ area, operation, node: call, storage, key, keys: key ? textsOf(key) : [], value }] : [];
  }
  const key = member.computed ? member.property : undefined;
  const assignment = assignmentTo(member);
  const isDeleted = (parentOf(member) as { operator?: string }).operator === 'delete';
  const operation = assignment ? 'write' : isDeleted ? 'remove' : 'read';
  return [
    {
      area,
      operation,
      node: assignment ?? member,
      storage,
      key,
      keys: key ? textsOf(key) : [name ?? ''],
      value: assignment?.right,
    },
  ];
}

/** Every expression that holds the storage object that this file names. */
export function storageHolders(file: SourceFile, area: StorageAccess['area']): Node[] {
  const name = `${area}Storage`;
  if (!file.text.includes(name)) return [];
  const bare = occurrencesOf(file, name).filter((node) => isBuiltIn(node, name));
  return unique([...bare, ...membersNamed(file, name)].flatMap(aliasesOf));
}

export const storageAccessesIn = memo((file: SourceFile): StorageAccess[] =>
  (['local', 'session'] as const).flatMap((area) =>
    storageHolders(file, area).flatMap((holder) => accessThrough(holder, area)),
  ),
);

/** One use of an access: itself or, for a general wrapper that takes its key as an argument, one call of the wrapper. */
export interface StorageUse {
  access: StorageAccess;
  node: Node;
  keys: string[];
  frame?: Frame;
}

export const usesOfAccess = memo((access: StorageAccess): StorageUse[] => {
  const routine = routineOf(access.node);
  const whole = [{ access, node: access.node, keys: access.keys }];
  if (!access.key || !isFunction(routine) || !routine.params.length || access.keys.length < 2) return whole;
  const uses = callersOf(routine).map((call) => {
    const frame = enter(call, routine);
    return { access, node: call, keys: textsOf(access.key!, frame), frame };
  });
  return uses.some(({ keys }) => keys.length < access.keys.length) ? uses : whole;
});

/** For `(key === 'token' ? sessionStorage : localStorage)`, the keys that go to sessionStorage. */
export function keysSentToSession(storage: Node): string[] | undefined {
  const keysIn = (test: Node): string[] | undefined => {
    if (test.type === 'BinaryExpression' && test.operator === '===') return textsOf(test.right);
    const sides =
      test.type === 'LogicalExpression' && test.operator === '||'
        ? [keysIn(test.left), keysIn(test.right)]
        : [undefined];
    return sides.includes(undefined) ? undefined : (sides.flat() as string[]);
  };
  return storage.type === 'ConditionalExpression' &&
    /^(session|token|pkceToken)Storage$/.test(nameOf(storage.consequent) ?? '')
    ? keysIn(storage.test)
    : undefined;
}

function reachesArea({ access: { storage, area }, keys }: StorageUse): boolean {
  const inSession = keysSentToSession(storage);
  return !inSession || keys.some((key) => inSession.includes(key) === (area === 'session'));
}

export const storageUsesIn = (file: SourceFile): StorageUse[] =>
  storageAccessesIn(file).flatMap(usesOfAccess).filter(reachesArea);
