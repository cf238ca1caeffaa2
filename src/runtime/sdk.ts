import { pkceError } from './errors.js';
import { finishLogin } from './exchange.js';
import { reloadWithReply } from './handover.js';
import type { LoginReply } from './login.js';
import { page } from './page.js';
import { hostOf } from './sdk-client.js';
import type { AuthData, SdkClient, SdkInternals, SdkLoginOptions } from './sdk-client.js';
import { adoptSession, dropSession, restoreSession, sessionOf, watchSignOut } from './sdk-session.js';
import { never, startLogin } from './start.js';
import { quietly } from './storage.js';

/** The failed reply that a login call has already rejected with. */
let rejectedReply: LoginReply | undefined;

/** The SDK decodes the fragment once more than it was encoded, and apps rely on that. */
const decodedAgain = (text: string): string => text && (quietly(() => decodeURIComponent(text)) || text);

/** Does with a reply what the SDK did with the fragment: a token is taken out of it, and an error is left there. */
function takeReply(client: SdkInternals, reply: LoginReply): Promise<void> {
  const authData = (client.authData = client.authData || {});
  page.isRead = true;
  if (reply.state) authData.state = decodedAgain(reply.state);
  if (!reply.error) {
    if (!page.isFake) page.reply = undefined;
    adoptSession(client, sessionOf(reply, page.refresh));
    page.refresh = undefined;
    return Promise.resolve();
  }
  rejectedReply = reply;
  dropSession(client);
  authData.error = reply.error;
  authData.error_description = reply.error_description;
  return Promise.reject(pkceError(reply.error, reply.error_description));
}

function signIn(client: SdkInternals, options: SdkLoginOptions): Promise<void> {
  if (page.halted) return never();
  if (page.callback || page.exchange) return finishLogin().then(() => signIn(client, options));
  // An error stands until the user acts, so that a second caller does not start a login by itself.
  if (page.reply === rejectedReply && !page.failures && !page.isFake) page.reply = undefined;
  if (page.reply) return takeReply(client, page.reply);

  const afterPopup = (): Promise<void> => {
    const redirectUri = String(client.redirectUri);
    const isElsewhere = new URL(redirectUri).pathname !== window.location.pathname;
    if (isElsewhere && page.reply && !page.reply.error) reloadWithReply(redirectUri);
    return signIn(client, options);
  };
  return restoreSession(client).then((isSignedIn) => {
    if (isSignedIn) return undefined;
    const login = { tokenEndpoint: './token', replace: true, popupInFrame: options.popupInFrame };
    return startLogin(sdkRequest(client, options), login).then(afterPopup);
  });
}

function sdkRequest(client: SdkInternals, options: SdkLoginOptions): URL {
  const request = new URL(`${hostOf(client, 'login')}/oauth/authorize`);
  const { state, org, provider, target, login_hint } = options;
  const prompt = options.prompt === 'login' && options.prompt;
  const query: Record<string, unknown> = { state, org, provider, target, login_hint, prompt };
  request.searchParams.set('response_type', 'code');
  request.searchParams.set('client_id', String(client.clientId));
  request.searchParams.set('redirect_uri', String(client.redirectUri));
  Object.keys(query)
    .filter((name) => query[name])
    .forEach((name) => {
      request.searchParams.set(name, String(query[name]));
    });
  return request;
}

/** Where the app has not typed its client, the SDK's login was not type-checked, and neither is this one. */
type Checked<Client, Type> = unknown extends Client ? Client : Type;

/** The SDK's implicit login with PKCE in its place: the same arguments after `client`, and the same result. */
export function loginWithPkce<Client extends SdkClient>(
  client: Client,
  clientId: Checked<Client, string>,
  redirectUri: Checked<Client, string>,
  options?: Checked<Client, SdkLoginOptions>,
): Promise<Checked<Client, AuthData>>;
export function loginWithPkce(
  client: SdkClient,
  clientId: string,
  redirectUri: string,
  options?: SdkLoginOptions,
): Promise<AuthData> {
  const sdk: SdkInternals = Object.assign(client, { clientId, redirectUri });
  const settings = options || {};
  if (!settings.org !== !settings.provider) {
    return Promise.reject(pkceError('invalid_request', 'Set org and provider'));
  }
  watchSignOut(sdk);
  return signIn(sdk, settings).then(() => {
    const authData = (sdk.authData = sdk.authData || {});
    if (!authData.state && settings.state) authData.state = settings.state as string;
    return authData as AuthData;
  });
}
