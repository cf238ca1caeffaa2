// --strategy sdk: renames loginImplicitGrant to loginPKCEGrant, where the app is shown not to notice.
import { appHolds, filesOfFlow, filesUnder, parsedMatching, siteFolderOf } from '../../analysis/app-files.js';
import { calleeName, enclosing, fileOf, isCall, membersNamed, nameOf, sourceOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { originNodes } from '../../analysis/origins.js';
import type { PkceLogin } from '../../analysis/sdk-pkce/fault.js';
import { faultsOf } from '../../analysis/sdk-pkce/faults.js';
import { escapedStateOf } from '../../analysis/sdk-pkce/reply-use.js';
import { isEmbeddedApp } from '../../analysis/sites/embedding.js';
import { persistCallsIn } from '../../analysis/sites/sdk.js';
import { Declined } from '../../rewrite/decline.js';
import { Rewrite } from '../../rewrite/rewrite.js';
import { baseName } from '../../source/kinds.js';
import { checkSdkLogins } from '../sdk-login.js';
import { checkAddress } from './address.js';
import { checkTiming } from './timing.js';
import { unsafe } from './unsafe.js';
import { checkedSdkVersion } from './version.js';

/** Version 252 loses the expiry when it reloads a persisted token, and this one is known not to. */
const FIRST_SDK_KEEPING_EXPIRY = 262;
const TALKS_TO_HOST = /\b(parent|top|opener)\.postMessage|\bwindow\.(parent|top|frameElement)\b/;

function checkFrames(flow: Flow): void {
  const { project, path } = flow.siteFiles[0]!;
  const framesApp = (host: string): boolean =>
    project.text(host).includes('iframe') && flow.pages.some((page) => project.text(host).includes(baseName(page)));
  const isFramed = filesUnder(project, siteFolderOf(project, path)).some(framesApp);
  if (isFramed || isEmbeddedApp(flow) || appHolds(flow, TALKS_TO_HOST))
    unsafe('the app runs in a frame, where it throws without storage, and two copies share one verifier');
}

/** After a denial, loginPKCEGrant puts neither the error nor the state in `authData`. */
function checkDenial(flow: Flow): void {
  const files = parsedMatching(flow.siteFiles[0]!.project, filesOfFlow(flow), /authData/);
  const fields = files.flatMap((file) =>
    ['error', 'error_description', 'state'].flatMap((name) => membersNamed(file, name)),
  );
  for (const field of fields) {
    const isAuthData = originNodes(field.object).some((origin) => sourceOf(origin).endsWith('.authData'));
    const onFailure = enclosing(
      field,
      (up) => up.type === 'CatchClause' || (isCall(up) && calleeName(up) === 'catch' && up.callee.end! < field.start!),
    );
    if (isAuthData && (nameOf(field) !== 'state' || onFailure))
      unsafe('it keeps no details of a denied login in authData', field);
  }
}

function checkedLogins(flow: Flow, rewrite: Rewrite): PkceLogin[] {
  if (rewrite.options.framedLogin === 'popup') unsafe('--framed-login popup needs the helper');
  if (!flow.sdkLogins.length || flow.requests.length + flow.librarySettings.length)
    unsafe('the SDK does not make all of this login');
  if (flow.reads[0]) unsafe('its reply comes back in the query, but the app looks for it in the fragment');
  checkSdkLogins(flow, flow.sdkLogins);
  if (flow.sdkLogins.some(({ kind }) => kind === 'helper')) unsafe('the app already signs in through the helper');
  const logins = flow.sdkLogins.map((login): PkceLogin => ({ ...login, kind: 'pkce', call: login.call! }));
  for (const login of logins) {
    const [fault] = faultsOf(login, { ...flow, sdkLogins: logins });
    if (fault) unsafe(fault, login.node);
    if (login.call.arguments.length > 3) unsafe('it would take the fourth argument for a verifier', login.node);
    const state = escapedStateOf(login);
    if (state) unsafe('it decodes the state once, where loginImplicitGrant did so twice', state);
  }
  return logins;
}

export function migrateWithSdk(flow: Flow, rewrite: Rewrite): void {
  const logins = checkedLogins(flow, rewrite);
  const persists = flow.files.some((file) => persistCallsIn(file).length);
  const version = checkedSdkVersion(flow);
  if (persists && version < FIRST_SDK_KEEPING_EXPIRY && appHolds(flow, /tokenExpiryTime/))
    unsafe(`in version ${version} it may lose tokenExpiryTime, which the app reads`);
  checkFrames(flow);
  checkAddress(flow, logins, persists);
  checkDenial(flow);
  checkTiming(
    flow,
    logins.map(({ call }) => call),
  );

  for (const { node } of flow.sdkLogins.filter(({ kind }) => kind === 'implicit')) {
    rewrite.replace(node, sourceOf(node).replace('loginImplicitGrant', 'loginPKCEGrant'));
    rewrite.note(node, "Signs in with the SDK's loginPKCEGrant in place of loginImplicitGrant.");
  }
  const open = [
    '5, since it never checks state',
    ...(persists ? ['7, since setPersistSettings keeps the token in localStorage'] : []),
    '8, since it does not retry a failed exchange',
  ];
  const file = fileOf(logins[0]!.call).path;
  rewrite.reminders.push(
    { text: `loginPKCEGrant leaves these checklist items open: ${open.join('; ')}.`, file },
    {
      text: 'loginPKCEGrant fails in a frame that has no storage, and when the login ends in another tab or on another origin than it began. It loops if the host drops the query.',
      file,
    },
  );
  rewrite.userImpact.add('Signing in takes one more request.');
}

export function suitsSdkStrategy(flow: Flow): boolean {
  try {
    migrateWithSdk(flow, new Rewrite({ strategy: 'sdk' }, flow));
    return true;
  } catch (error) {
    if (error instanceof Declined) return false;
    throw error;
  }
}
