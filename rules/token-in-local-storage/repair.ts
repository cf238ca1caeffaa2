import { fileOf, type Call } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { isImplicitSdkLogin } from '../../src/analysis/sites/sdk.js';
import type { StoredSecret } from '../../src/analysis/sites/stored-secrets.js';
import { finishSdkPkce } from '../../src/logins/sdk-finish.js';
import { persistInSession } from '../../src/logins/sdk-persistence.js';
import { THE_HELPER } from '../../src/model/advice.js';
import { decline } from '../../src/rewrite/decline.js';
import { moveToSession, storageSlotOf } from '../../src/rewrite/storage/stored-secret.js';
import type { Progress, Repair } from '../rule.js';

export type TokenInLocalStorage = StoredSecret | { persistCall: Call };

const signsInWithPkce = (flow: Flow, progress: Progress): boolean =>
  flow.sdkLogins.length > 0 && (progress.isMigrated(flow) || !flow.sdkLogins.some(isImplicitSdkLogin));

export const moveToken: Repair<TokenInLocalStorage> = {
  keyOf: (site, analysis) =>
    'persistCall' in site ? (analysis.flowOf(fileOf(site.persistCall).path) ?? site) : storageSlotOf(site),
  apply(sites, rewrite, progress) {
    const [first] = sites;
    if (!('persistCall' in first)) return moveToSession(first, 'token', rewrite);
    if (!rewrite.flow || !signsInWithPkce(rewrite.flow, progress))
      decline(
        `delete this call, or sign in with loginWithPkce(client, …) and write persistInSession(client, prefix) here, both from ${THE_HELPER}`,
      );
    if (!progress.isMigrated(rewrite.flow)) finishSdkPkce(rewrite.flow, rewrite);
    const calls = sites.flatMap((site) => ('persistCall' in site ? site.persistCall : []));
    persistInSession(calls, rewrite.flow, rewrite);
  },
};
