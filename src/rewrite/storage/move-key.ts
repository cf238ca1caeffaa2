// Moves one key from localStorage to sessionStorage, with every read, write and removal of it.
import type { Node } from '@babel/types';
import {
  fileOf,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  pathOf,
  routineOf,
  sourceOf,
  unwrap,
} from '../../analysis/ast.js';
import { isEmptyValue } from '../../analysis/sites/secrets.js';
import { keysSentToSession, storageAccessesIn, type StorageAccess } from '../../analysis/sites/storage.js';
import { HOLE, isKnown, mayBeEqual } from '../../analysis/text.js';
import { variableOf } from '../../analysis/variables.js';
import { groupBy, unique } from '../../model/collections.js';
import { briefly } from '../advice.js';
import { decline } from '../decline.js';
import type { Rewrite } from '../rewrite.js';
import { quoted } from '../style.js';
import { byHand, checkCompanions, checkHiddenUses, checkNewTabs, checkWindows } from './checks.js';
import { storageIndexFor, type StorageIndex } from './key-index.js';
import { sweepsStorage } from './unseen-uses.js';

export const SESSION_IMPACT =
  'The token is kept in sessionStorage, so a new tab signs in again, and everyone signs in once after the release.';

/** The helper's `tokenStorage` is sessionStorage that a sign-out in another tab reaches. */
type Destination = 'sessionStorage' | 'tokenStorage';

/** A key that is wholly unknown may be anything, and is judged by the other uses of the key's name instead. */
const names = (text: string, key: string): boolean =>
  text === key || (text.replaceAll(HOLE, '').length > 1 && mayBeEqual(text, key));

function accessesTo(key: string, { byKey, patterned }: StorageIndex): StorageAccess[] {
  const candidates = isKnown(key)
    ? [...(byKey.get(key) ?? []), ...patterned]
    : [...[...byKey.values()].flat(), ...patterned];
  return unique(candidates).filter(({ keys }) => keys.some((text) => names(text, key)));
}

const storageName = (area: string, at: Node): string =>
  `${/^(delete )?localStorage/.test(sourceOf(at)) ? '' : 'window.'}${area}Storage`;

const servesOnly = ({ keys }: StorageAccess, key: string): boolean => keys.every((text) => names(text, key));

/** The storage that an earlier rewrite has made a shared wrapper choose for some keys. */
function chosenBy({ storage }: StorageAccess): Destination | undefined {
  const choice = unwrap(storage);
  if (choice.type !== 'ConditionalExpression' || !keysSentToSession(choice)) return undefined;
  return nameOf(choice.consequent) === 'sessionStorage' ? 'sessionStorage' : 'tokenStorage';
}

/** `isShared` says that the access belongs to a wrapper that other keys go through. */
export function moveAccess(
  access: StorageAccess,
  key: string,
  rewrite: Rewrite,
  { isShared = false, to = 'sessionStorage' }: { isShared?: boolean; to?: Destination } = {},
): void {
  const storage = unwrap(access.storage);
  const { path, text } = fileOf(storage);
  const isThisKey =
    access.key && pathOf(access.key) && isKnown(key) && `${sourceOf(access.key)} === ${quoted(key, storage)}`;
  if (storage.type === 'ConditionalExpression' && isThisKey && chosenBy(access) === to)
    return rewrite.insert(path, storage.test.end!, ` || ${isThisKey}`);
  if (storageAccessesIn(fileOf(storage)).some((other) => other.node === access.node && other.area === 'session'))
    decline(`the app chooses between the two storages; write sessionStorage in place of ${briefly(storage)}`, storage);

  const target = to === 'tokenStorage' ? rewrite.helper(to, storage) : storageName('session', storage);
  if (servesOnly(access, key) && !isShared) {
    const keepsWindow = to === 'sessionStorage' && nameOf(storage) === 'localStorage' && isMember(storage);
    return keepsWindow ? rewrite.replace(storage.property, to) : rewrite.replace(storage, target);
  }
  // Without semicolons, a line that starts with a bracket would continue the one before.
  const continuesLine = /[^;{}\s]\s*\n\s*$/.test(text.slice(Math.max(storage.start! - 200, 0), storage.start!));
  if (!isThisKey || continuesLine) {
    const edit = isThisKey
      ? 'end the line before with a semicolon'
      : 'put the key in a variable, or use localStorage directly for this one';
    decline(`this wrapper serves other keys too; ${edit}, then run fix again`, storage);
  }
  rewrite.replace(storage, `(${isThisKey} ? ${target} : ${sourceOf(storage)})`);
}

/** A sign-out through localStorage reached every tab, and must go on doing so. */
function destinationOf(accesses: StorageAccess[], what: 'token' | 'verifier', index: StorageIndex): Destination {
  const [chosen] = accesses.flatMap((access) => chosenBy(access) ?? []);
  if (chosen || what === 'verifier') return chosen ?? 'sessionStorage';
  const isRemoved = accesses.some(({ operation, value }) => operation === 'remove' || (value && isEmptyValue(value)));
  const isSwept = index.clears.length > 0 || sweepsStorage(fileOf(accesses[0]!.node).project);
  return isRemoved || isSwept ? 'tokenStorage' : 'sessionStorage';
}

/** Once a file is enough. A write that is nearest to the login is the surest to run. */
function removeOldCopy(key: string, writes: StorageAccess[], rewrite: Rewrite): void {
  for (const inFile of groupBy(writes, ({ node }) => fileOf(node)).values()) {
    const write = inFile.find(({ node }) => /access_?token/i.test(sourceOf(routineOf(node)))) ?? inFile[0]!;
    const old = write.key && write.keys.length === 1 ? sourceOf(write.key) : isKnown(key) && quoted(key, write.node);
    const removal = `${storageName('local', write.node)}.removeItem(${old})`;
    if (old) rewrite.addStatement('before', write.node, removal, 'Left by an earlier version.');
  }
}

export function moveKey(key: string, what: 'token' | 'verifier', at: Node, rewrite: Rewrite): void {
  if (key.replaceAll(HOLE, '').length < 1)
    decline('the key is only known when the code runs; write sessionStorage for localStorage at each use of it', at);
  const index = storageIndexFor(fileOf(at));
  const accesses = accessesTo(key, index);
  const writes = accesses.filter(({ operation }) => operation === 'write');
  checkHiddenUses(key, accesses, index, fileOf(at));
  checkNewTabs(accesses, rewrite.flow);
  for (const write of writes) {
    checkWindows(write, rewrite.flow);
    checkCompanions(write, accesses, index);
  }
  if (what === 'verifier' && /window\.open\(|_blank/.test(fileOf(at).text))
    decline(`the login may end in another window; if it does not, ${byHand(accesses)}`, at);

  const to = accesses.length ? destinationOf(accesses, what, index) : 'sessionStorage';
  const wrapperFiles = accesses.filter((access) => !servesOnly(access, key)).map(({ node }) => fileOf(node));
  const takesKey = (access: StorageAccess): boolean =>
    Boolean(access.key && variableOf(access.key)?.writes.some((write) => isFunction(parentOf(write))));
  const how = to === 'tokenStorage' ? ', through tokenStorage, so that a sign-out still reaches every tab' : '';
  for (const access of accesses) {
    moveAccess(access, key, rewrite, { isShared: takesKey(access) && wrapperFiles.includes(fileOf(access.node)), to });
    rewrite.note(access.node, `Keeps the ${what} in sessionStorage${how}.`);
  }
  if (what === 'verifier') return;
  if (to === 'sessionStorage') removeOldCopy(key, writes, rewrite);
  for (const { node } of index.clears) {
    const removal = isKnown(key) ? `removeItem(${quoted(key, node)})` : 'clear()';
    if (!sourceOf(routineOf(node)).includes('sessionStorage.clear()'))
      rewrite.addStatement('before', node, `${storageName('session', node)}.${removal}`);
  }
  rewrite.userImpact.add(SESSION_IMPACT);
}
