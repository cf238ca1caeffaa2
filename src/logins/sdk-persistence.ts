// Replaces the SDK's localStorage persistence with the helper's, which uses sessionStorage.
import { appHolds, filesOfFlow, parsedMatching } from '../analysis/app-files.js';
import { callsNamed, fileOf, receiverOf, sourceOf, type Call } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { isSdkClient } from '../analysis/sites/sdk.js';
import { storageAccessesIn } from '../analysis/sites/storage.js';
import { constantOf } from '../analysis/text.js';
import { unique } from '../model/collections.js';
import { methodToFunction } from '../rewrite/calls.js';
import { decline } from '../rewrite/decline.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { SESSION_IMPACT, checkNewTabs, moveAccess } from '../rewrite/storage/move-key.js';
import { quoted } from '../rewrite/style.js';
import { isHelperFile } from '../source/helper-mark.js';

export function persistInSession(calls: Call[], flow: Flow, rewrite: Rewrite): void {
  const { project } = fileOf(calls[0]!);
  if (appHolds(flow, /\._(load|save)Settings|\.setStorageKey/)) {
    decline(
      "the app uses the SDK's stored settings directly; replace that with persistInSession from pkce-migrate/runtime",
      calls[0],
    );
  }
  for (const call of calls) {
    if (constantOf(call.arguments[0]) !== 'true')
      decline('persistence depends on a setting; call persistInSession from pkce-migrate/runtime when it is on', call);
    methodToFunction(call, rewrite.helper('persistInSession', call), rewrite, 1);
    rewrite.note(call, 'Keeps the token in sessionStorage, and clears the one that the SDK left in localStorage.');
  }

  const paths = unique([...filesOfFlow(flow), ...flow.files.map(({ path }) => path)]);
  const files = parsedMatching(project, paths, /\.logout\(|_auth_data|localStorage\.clear/).filter(
    (file) => !isHelperFile(file),
  );
  const prefixes = unique(calls.map(({ arguments: [, prefix] }) => (prefix ? constantOf(prefix) : '')));
  for (const logout of files.flatMap((file) => callsNamed(file, 'logout'))) {
    const receiver = receiverOf(logout);
    if (receiver && logout.type === 'CallExpression' && isSdkClient(receiver))
      methodToFunction(logout, rewrite.helper('logoutWithPkce', logout), rewrite);
  }
  for (const access of files.flatMap(storageAccessesIn).filter(({ area }) => area === 'local')) {
    const key = access.keys.find((text) => text.endsWith('_auth_data'));
    if (key) {
      checkNewTabs([access], flow);
      moveAccess(access, key, rewrite);
    }
    for (const prefix of access.operation === 'clear' ? prefixes : []) {
      if (prefix === undefined)
        decline(
          `${sourceOf(access.node)} signs the user out; call clearPersistedSession(prefix) beside it, and persistInSession, by hand`,
          access.node,
        );
      rewrite.addStatement(
        'before',
        access.node,
        `${rewrite.helper('clearPersistedSession', access.node)}(${prefix && quoted(prefix, access.node)})`,
      );
    }
  }
  rewrite.userImpact.add(SESSION_IMPACT);
}
