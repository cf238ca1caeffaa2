import { appHolds } from '../analysis/app-files.js';
import { fileOf, type Call } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import type { SdkLogin, SdkLoginKind } from '../analysis/sites/sdk.js';
import { THE_HELPER } from '../model/advice.js';
import { briefly } from '../rewrite/advice.js';
import { addOptions, methodToFunction } from '../rewrite/calls.js';
import { decline } from '../rewrite/decline.js';
import { linkHelper } from '../rewrite/helper/link.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { waitsForLogin } from './sdk-waiting.js';
import { codeHandlerIn } from './own-code.js';

const OTHER_SHAPES: Partial<Record<SdkLoginKind, string>> = {
  'client-auth': `genesys-cloud-client-auth has no PKCE login; replace it with loginWithPkce or redirectWithPkce from ${THE_HELPER}`,
  session:
    'this SDK predates purecloud-platform-client-v2 and signs in by itself; move to the current SDK, then run fix again',
  indirect: 'the method is passed around or called with spread arguments; call it directly, then run fix again',
};
const SDK_POPUP = /[aA]uthPopupConfiguration/;

export function checkSdkLogins(flow: Flow, logins: SdkLogin[]): void {
  for (const { kind, node } of logins) if (OTHER_SHAPES[kind]) decline(OTHER_SHAPES[kind], node);
  if (logins[0] && appHolds(flow, SDK_POPUP)) {
    decline(
      "the app uses the SDK's own popup; remove authPopupConfiguration, then run fix with --framed-login popup",
      logins[0].node,
    );
  }
  const pkce = logins.find(({ kind }) => kind === 'pkce');
  const verifier = logins.map(({ call }) => call!.arguments[3]).find(Boolean);
  const handler = pkce && (verifier ?? codeHandlerIn(flow));
  if (handler) {
    decline(
      `${briefly(handler)} handles the code or the verifier, which the helper keeps to itself; remove that, then run fix again`,
      handler,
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
