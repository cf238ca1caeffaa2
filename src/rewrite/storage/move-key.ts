// Moves one key from localStorage to sessionStorage, with every read, write and removal of it.
import type { Node } from '@babel/types';
import {
  callsIn,
  fileOf,
  functionName,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  pathOf,
  routineOf,
  sourceOf,
  unwrap,
} from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { calleesOf } from '../../analysis/origins.js';
import { isEmptyValue } from '../../analysis/sites/secrets.js';
import {
  keysSentToSession,
  storageAccessesIn,
  usesOfAccess,
  type StorageAccess,
} from '../../analysis/sites/storage.js';
import { HOLE, isKnown, mayBeEqual, textsOf } from '../../analysis/text.js';
import { variableOf } from '../../analysis/variables.js';
import { groupBy, unique } from '../../model/collections.js';
import { pagesRunning } from '../../source/graph.js';
import { baseName } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import { decline } from '../decline.js';
import type { Rewrite } from '../rewrite.js';
import { quoted } from '../style.js';
import { storageIndexFor, type StorageIndex } from './key-index.js';

const BY_HAND = 'move every use of this key to sessionStorage by hand';
const SIGNED_IN = /(logged|signed)_?(in|on)|authenticated|authori[sz]ed/i;

/** A key that is wholly unknown may be anything, and is judged by the other uses of the key's name instead. */
const names = (text: string, key: string): boolean =>
  text === key || (text.replaceAll(HOLE, '').length > 1 && mayBeEqual(text, key));

function accessesTo(key: string, { byKey, patterned }: StorageIndex): StorageAccess[] {
  const candidates = isKnown(key)
    ? [...(byKey.get(key) ?? []), ...patterned]
    : [...[...byKey.values()].flat(), ...patterned];
  return unique(candidates).filter(({ keys }) => keys.some((text) => names(text, key)));
}

function checkHiddenUses(key: string, accesses: StorageAccess[], index: StorageIndex, { project }: SourceFile): void {
  const seen = new Set(accesses.flatMap((access) => [access.node, ...usesOfAccess(access).map(({ node }) => node)]));
  const unreachable = index.unreachable.find(({ text }) => text.includes(key));
  if (unreachable) decline(`${unreachable.path} uses localStorage where fix cannot rewrite it; ${BY_HAND}`);
  for (const file of index.indirect.flatMap((path) =>
    project.text(path).includes(key) || /['"]storage['"]|onstorage/.test(project.text(path))
      ? (project.file(path) ?? [])
      : [],
  )) {
    if (/addEventListener\(\s?['"]storage|onstorage/.test(file.text))
      decline(
        `${file.path} listens for storage events from other tabs, which sessionStorage does not send; ${BY_HAND}`,
      );
    const hidden = callsIn(file).find((call) => {
      const callee = pathOf(call.callee) ?? '';
      return (
        !seen.has(call) &&
        /storage|store|persist|cache/i.test(callee) &&
        !/sessionStorage|commit|dispatch/.test(callee) &&
        call.arguments[0] &&
        textsOf(call.arguments[0]).includes(key) &&
        !calleesOf(call).length
      );
    });
    if (hidden) decline(`the key is also used through a library or wrapper that fix cannot follow; ${BY_HAND}`, hidden);
  }
}

/** A new tab would find "signed in" in localStorage and no token beside it. */
function checkCompanions(write: StorageAccess, accesses: StorageAccess[], index: StorageIndex): void {
  const companions = storageAccessesIn(fileOf(write.node)).filter(
    (other) =>
      other.area === 'local' &&
      other.operation === 'write' &&
      !accesses.includes(other) &&
      routineOf(other.node) === routineOf(write.node),
  );
  for (const key of companions.flatMap(({ keys }) => keys)) {
    const gate = (index.byKey.get(key) ?? []).find(({ operation, node }) => {
      const decidesSignIn =
        SIGNED_IN.test(key) || (/expir/i.test(key) && SIGNED_IN.test(functionName(routineOf(node)) ?? ''));
      return (
        operation === 'read' && decidesSignIn && !accesses.some((access) => routineOf(access.node) === routineOf(node))
      );
    });
    if (gate)
      decline(
        `the app takes "${key}" in localStorage to mean that it has a token; move both keys to sessionStorage by hand`,
        gate.node,
      );
  }
}

/** sessionStorage belongs to one window, so a popup cannot leave the token there for its opener. */
function checkWindows(write: StorageAccess, flow?: Flow): void {
  const sinks = flow?.requests.flatMap((request) => request.sinks) ?? [];
  const file = fileOf(write.node);
  const opensWindow = sinks.some(
    (sink) =>
      sink.kind === 'open' ||
      (sink.kind === 'helper' && /^open/i.test(sourceOf(sink.node))) ||
      (sink.kind === 'markup' && /_blank/.test(sink.file.text.slice(sink.element.start, sink.element.end))),
  );
  const runsInPopup =
    (opensWindow &&
      (flow!.reads.some(({ node }) => fileOf(node) === file) || /loginReply|loginParams/.test(file.text))) ||
    /\bopener\b|window\.close\(\)/.test(file.text);
  if (runsInPopup)
    decline(
      'a popup hands the token to its opener through localStorage; pass it with postMessage, and keep it in sessionStorage there',
      write.node,
    );
}

/** A link that opens a new tab gives it no sessionStorage, and a page with no login of its own cannot recover. */
export function checkNewTabs(accesses: StorageAccess[], flow?: Flow): void {
  for (const { node } of accesses) {
    const { project, path } = fileOf(node);
    for (const page of pagesRunning(project, path).filter((other) => !flow?.pages.includes(other))) {
      const opensPage = (line: string): boolean => line.includes(baseName(page)) && /_blank|noopener/.test(line);
      const opener = storageIndexFor(fileOf(node)).tabOpeners.find((file) =>
        project.text(file).split('\n').some(opensPage),
      );
      if (opener)
        decline(
          `${opener} opens ${page} in a new tab, which would find no token; let that page sign in too, then run fix again`,
          node,
        );
    }
  }
}

const storageName = (area: string, at: Node): string =>
  `${/^(delete )?localStorage/.test(sourceOf(at)) ? '' : 'window.'}${area}Storage`;

const servesOnly = ({ keys }: StorageAccess, key: string): boolean => keys.every((text) => names(text, key));

/** `isShared` says that the access belongs to a wrapper that other keys go through. */
export function moveAccess(access: StorageAccess, key: string, rewrite: Rewrite, isShared = false): void {
  const storage = unwrap(access.storage);
  if (storage.type === 'ConditionalExpression' && access.key && isKnown(key) && keysSentToSession(storage)) {
    return rewrite.insert(
      fileOf(storage).path,
      storage.test.end!,
      ` || ${sourceOf(access.key)} === ${quoted(key, storage)}`,
    );
  }
  if (storageAccessesIn(fileOf(storage)).some((other) => other.node === access.node && other.area === 'session')) {
    decline('the app chooses between the two storages; always choose sessionStorage for this key', storage);
  }
  const isDirect = nameOf(storage) === 'localStorage';
  if (servesOnly(access, key) && !isShared) {
    rewrite.replace(
      isDirect && isMember(storage) ? storage.property : storage,
      isDirect ? 'sessionStorage' : storageName('session', storage),
    );
  } else if (access.key && pathOf(access.key) && isKnown(key)) {
    rewrite.replace(
      storage,
      `(${sourceOf(access.key)} === ${quoted(key, storage)} ? ${storageName('session', storage)} : ${sourceOf(storage)})`,
    );
    // Without semicolons, a line that starts with a bracket would continue the one before.
    const { text } = fileOf(storage);
    if (/[^;{}\s]\s*\n\s*$/.test(text.slice(Math.max(storage.start! - 200, 0), storage.start!)))
      decline(`this wrapper serves other keys too; ${BY_HAND}`, storage);
  } else decline(`this wrapper serves other keys too; ${BY_HAND}`, storage);
}

export function moveKey(key: string, what: 'token' | 'verifier', at: Node, rewrite: Rewrite): void {
  if (key.replaceAll(HOLE, '').length < 1) decline(`the key is only known when the code runs; ${BY_HAND}`, at);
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
    decline(`the login may end in another window; ${BY_HAND}`, at);

  const wrapperFiles = accesses.filter((access) => !servesOnly(access, key)).map(({ node }) => fileOf(node));
  const takesKey = (access: StorageAccess): boolean =>
    Boolean(access.key && variableOf(access.key)?.writes.some((write) => isFunction(parentOf(write))));
  for (const access of accesses) {
    moveAccess(access, key, rewrite, takesKey(access) && wrapperFiles.includes(fileOf(access.node)));
    rewrite.note(access.node, `Keeps the ${what} in sessionStorage.`);
  }
  if (what === 'verifier') return;
  const keyAt = (node: Node, access?: StorageAccess): string | undefined =>
    access?.key && access.keys.length === 1 ? sourceOf(access.key) : isKnown(key) ? quoted(key, node) : undefined;
  // Once a file is enough. A write that is nearest to the login is the surest to run.
  const storing = writes.filter(({ value }) => value && !isEmptyValue(value));
  for (const inFile of groupBy(storing, ({ node }) => fileOf(node)).values()) {
    const write = inFile.find(({ node }) => /access_?token/i.test(sourceOf(routineOf(node)))) ?? inFile[0]!;
    const old = keyAt(write.node, write);
    if (old)
      rewrite.addStatement(
        'before',
        write.node,
        `${storageName('local', write.node)}.removeItem(${old})`,
        'Left by an earlier version.',
      );
  }
  for (const { node } of index.clears) {
    const removal = isKnown(key) ? `removeItem(${quoted(key, node)})` : 'clear()';
    if (!sourceOf(routineOf(node)).includes('sessionStorage.clear()'))
      rewrite.addStatement('before', node, `${storageName('session', node)}.${removal}`);
  }
  rewrite.userImpact.add(SESSION_IMPACT);
}

export const SESSION_IMPACT =
  'The token is kept in sessionStorage, so a new tab signs in again, and everyone signs in once after the release.';
