// Moves one login to PKCE: all of it, or none.
import type { Flow } from '../analysis/flows.js';
import { goesThroughHelper } from '../analysis/sites/requests.js';
import { decline } from '../rewrite/decline.js';
import { loadHelperFirst } from '../rewrite/helper/first.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { isUnitTest } from '../source/kinds.js';
import { switchLibrary } from './library/switch.js';
import { rewriteReaders } from './readers/index.js';
import { rewriteRequest } from './request.js';
import { checkSdkLogins, rewriteSdkLogin } from './sdk-login.js';

export const POPUP_IMPACT =
  'In a frame, users sign in through a popup, or a "Sign in" button where the browser blocks it. The integration\'s sandbox must allow popups.';

export function migrateFlow(flow: Flow, rewrite: Rewrite): void {
  const requests = flow.requests.filter(({ isImplicit }) => isImplicit);
  const sdkLogins = flow.sdkLogins.filter(({ kind }) => kind !== 'helper');
  if (flow.siteFiles.every(({ path }) => isUnitTest(path)))
    decline('this is a test; update it once the code that it tests is migrated');
  for (const setting of flow.librarySettings) switchLibrary(setting, rewrite);
  const startsThroughHelper = requests.length + flow.sdkLogins.length > 0 || flow.requests.some(goesThroughHelper);
  if (!startsThroughHelper) {
    if (!flow.reads.length) return;
    decline(
      'no request in this project leads here, so another program puts the token in the fragment; migrate that login, then take the token from loginReply()',
    );
  }

  checkSdkLogins(flow, sdkLogins);
  for (const request of requests) rewriteRequest(request, flow, rewrite);
  for (const login of sdkLogins) rewriteSdkLogin(login, rewrite);
  rewriteReaders(flow, rewrite, { wrapOnly: rewrite.left.length > 0 });
  loadHelperFirst(flow, rewrite);
  rewrite.userImpact.add('Signing in takes one more request.');
  if (rewrite.options.framedLogin === 'popup') rewrite.userImpact.add(POPUP_IMPACT);
}
