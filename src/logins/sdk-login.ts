import { appHolds } from '../analysis/app-files.js';
import { fileOf, type Call } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import type { SdkLogin, SdkLoginKind } from '../analysis/sites/sdk.js';
import { addOptions, methodToFunction } from '../rewrite/calls.js';
import { decline } from '../rewrite/decline.js';
import { linkHelper } from '../rewrite/helper/link.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { waitsForLogin } from './sdk-waiting.js';

const OTHER_SHAPES: Partial<Record<SdkLoginKind, string>> = {
  'client-auth':
    'genesys-cloud-client-auth has no PKCE login; replace it with loginWithPkce or redirectWithPkce from pkce-migrate/runtime',
  session:
    'this SDK predates purecloud-platform-client-v2 and signs in by itself; move to the current SDK, then run fix again',
  indirect: 'the method is passed around or called with spread arguments; call it directly, then run fix again',
};
const SDK_POPUP = /[aA]uthPopupConfiguration/;
const HANDLES_CODE_ITSELF =
  /\.(get|has|includes|indexOf)\(\s?['"`][?&]?code=?['"`]|authorizePKCEGrant|genesys_cloud_sdk_pkce/;

export function checkSdkLogins(flow: Flow, logins: SdkLogin[]): void {
  for (const { kind, node } of logins) if (OTHER_SHAPES[kind]) decline(OTHER_SHAPES[kind], node);
  if (logins[0] && appHolds(flow, SDK_POPUP)) {
    decline(
      "the app uses the SDK's own popup; remove authPopupConfiguration, then run fix with --framed-login popup",
      logins[0].node,
    );
  }
  const pkce = logins.find(({ kind }) => kind === 'pkce');
  if (pkce && (logins.some(({ call }) => call!.arguments.length > 3) || appHolds(flow, HANDLES_CODE_ITSELF))) {
    decline(
      'the app handles the code or the verifier itself; remove that, and sign in with loginWithPkce from pkce-migrate/runtime',
      pkce.node,
    );
  }
}

/** Has the app's copy of the helper finish the login as it loads. The app's own code never names this. */
function holdPageFor(call: Call, rewrite: Rewrite): void {
  rewrite.helperLinks.push({ ...linkHelper('holdPage', call, rewrite.flow), reference: '' });
}

export function rewriteSdkLogin({ call, node }: SdkLogin, rewrite: Rewrite): void {
  methodToFunction(call!, rewrite.helper('loginWithPkce', call!), rewrite);
  if (!waitsForLogin(call!, rewrite.flow)) holdPageFor(call!, rewrite);
  if (rewrite.options.framedLogin === 'popup') addOptions(call!, 2, ['popupInFrame: true'], rewrite);
  rewrite.note(
    call!,
    `Signs in with loginWithPkce in place of ${fileOf(node).text.slice(node.start!, node.end!).replace(/\W/g, '')}.`,
  );
}
