// Replaces the SDK's localStorage persistence with the helper's, which uses sessionStorage.
import { appHolds, filesOfFlow, filesUnder, parsedMatching, siteFolderOf } from '../analysis/app-files.js';
import { fileOf, sourceOf, type Call } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { storageAccessesIn, type StorageAccess } from '../analysis/sites/storage.js';
import { constantOf, isKnown } from '../analysis/text.js';
import { THE_HELPER } from '../model/advice.js';
import { unique } from '../model/collections.js';
import { methodToFunction } from '../rewrite/calls.js';
import { decline } from '../rewrite/decline.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { checkNewTabs } from '../rewrite/storage/checks.js';
import { SESSION_IMPACT, moveAccess } from '../rewrite/storage/move-key.js';
import { quoted } from '../rewrite/style.js';
import { isHelperFile } from '../source/helper-mark.js';
import { isUnitTest } from '../source/kinds.js';
import type { SourceFile } from '../source/parse.js';

const BY_HAND = `call persistInSession from ${THE_HELPER}`;

/** The name of one of the SDK's entries in localStorage. */
const sdkKey = (prefix: string, name: string): string => `${(prefix || 'purecloud').replace(/\W+/g, '_')}_${name}`;

/** Every page of the site shares the storage, whether or not it signs in. */
function storageUsersOf({ project, path }: SourceFile, flow: Flow): SourceFile[] {
  const paths = unique([
    ...filesOfFlow(flow),
    ...flow.files.map((file) => file.path),
    ...filesUnder(project, siteFolderOf(project, path)).filter((other) => !isUnitTest(other)),
  ]);
  return parsedMatching(project, paths, /_auth_data|_access_token|localStorage\.clear/).filter(
    (file) => !isHelperFile(file),
  );
}

/** The statement stays, and ends the session in other tabs. This tab's token goes with it. */
function signOutAt({ node }: StorageAccess, prefix: string | undefined, rewrite: Rewrite): void {
  if (prefix === undefined)
    decline(`${sourceOf(node)} signs the user out; call clearPersistedSession(prefix) beside it, and ${BY_HAND}`, node);
  const call = `${rewrite.helper('clearPersistedSession', node)}(${prefix && quoted(prefix, node)})`;
  rewrite.addStatement('before', node, call);
}

export function persistInSession(calls: Call[], flow: Flow, rewrite: Rewrite): void {
  if (appHolds(flow, /\._(load|save)Settings|\.setStorageKey/))
    decline(`the app uses the SDK's stored settings directly; remove that, and ${BY_HAND}`, calls[0]);
  for (const call of calls) {
    if (constantOf(call.arguments[0]) !== 'true')
      decline(`persistence depends on a setting; ${BY_HAND} when it is on`, call);
    methodToFunction(call, rewrite.helper('persistInSession', call), rewrite, 1);
    rewrite.note(call, 'Keeps the token in sessionStorage, and clears the one that the SDK left in localStorage.');
  }

  const prefixes = unique(calls.map(({ arguments: [, prefix] }) => (prefix ? constantOf(prefix) : '')));
  const keysNamed = (name: string): string[] =>
    prefixes.flatMap((prefix) => (prefix === undefined ? [] : sdkKey(prefix, name)));
  const isSessionKey = (key: string): boolean =>
    key.endsWith('_auth_data') &&
    (!isKnown(key) || prefixes.includes(undefined) || keysNamed('auth_data').includes(key));
  const accesses = storageUsersOf(fileOf(calls[0]!), flow).flatMap(storageAccessesIn);
  for (const access of accesses.filter(({ area }) => area === 'local')) {
    const oldKey = access.keys.find((key) => keysNamed('access_token').includes(key));
    if (oldKey)
      decline(`the helper removes "${oldKey}", where old SDKs kept the token; stop using that key`, access.node);
    const key = access.keys.find(isSessionKey);
    const signsOut = access.operation === 'clear' || (key && access.operation === 'remove' && access.keys.length === 1);
    if (signsOut) for (const prefix of prefixes) signOutAt(access, prefix, rewrite);
    else if (key) {
      checkNewTabs([access], flow);
      moveAccess(access, key, rewrite);
    }
  }
  rewrite.userImpact.add(SESSION_IMPACT);
}
