import { page, reloadWithReply } from './callback.js';
import { pkceError } from './errors.js';
import { requestToken } from './exchange.js';
import type { LoginReply } from './login.js';
import { never, startLogin } from './start.js';
import { quietly } from './storage.js';

/** `platformClient.ApiClient.instance`, in any version. */
export interface SdkClient {
  setAccessToken(token: string): void;
}

export interface SdkLoginOptions {
  state?: unknown;
  org?: string;
  provider?: string;
  target?: string;
  login_hint?: string;
  prompt?: string;
  /** In a frame, sign in through a popup. */
  popupInFrame?: boolean;
}

export interface AuthData {
  accessToken: string;
  state?: string;
  tokenExpiryTime: number;
  tokenExpiryTimeString: string;
}

interface Session extends AuthData {
  refreshToken?: string;
}

/** The members that the SDK's type declarations leave out, and those that the adapter adds. */
interface SdkInternals extends SdkClient {
  authData?: AuthData;
  clientId?: string;
  redirectUri?: string;
  environment?: string;
  persistSettings?: boolean;
  settingsPrefix?: string;
  config?: { authUrl?: string; basePath?: string; getConfUrl?(kind: string, url: string): string };
  pkceSessionKey?: string;
  pkceRefreshToken?: string;
  /** The check of a held session, while it is under way. */
  pkceSession?: Promise<Session | undefined>;
}

function hostOf(client: SdkInternals, kind: 'login' | 'api'): string {
  const config = client.config || {};
  const host =
    (kind === 'login' ? config.authUrl : config.basePath) ||
    `https://${kind}.${client.environment || 'mypurecloud.com'}`;
  return config.getConfUrl ? config.getConfUrl(kind, host) : host;
}

function sessionKey(prefix?: string): string {
  return `${(prefix || 'purecloud').replace(/\W+/g, '_')}_auth_data`;
}

/** Removes the token that `persistInSession` keeps under this prefix. */
export function clearPersistedSession(prefix?: string): void {
  quietly(() => window.sessionStorage.removeItem(sessionKey(prefix)));
}

/** Keeps the login across reloads of this tab, and clears the token that the SDK left in localStorage. */
export function persistInSession(client: SdkClient, prefix?: string): void {
  (client as SdkInternals).pkceSessionKey = sessionKey(prefix);
  quietly(() => window.localStorage.removeItem(sessionKey(prefix)));
}

function heldSession(client: SdkInternals): Session | undefined {
  const stored = quietly(() => {
    if (client.pkceSessionKey) return JSON.parse(window.sessionStorage.getItem(client.pkceSessionKey) || 'null');
    // An app that still calls setPersistSettings has the SDK write this entry.
    return (
      client.persistSettings && JSON.parse(window.localStorage.getItem(sessionKey(client.settingsPrefix)) || 'null')
    );
  });
  const session = stored || Object.assign({ refreshToken: client.pkceRefreshToken }, client.authData);
  return session.accessToken ? session : undefined;
}

function sessionOf(reply: LoginReply): Session {
  const tokenExpiryTime = Date.now() + Number(reply.expires_in) * 1000;
  return {
    accessToken: reply.access_token,
    refreshToken: reply['refresh_token'],
    // The SDK decodes state once more than it encodes it, and apps rely on that.
    state: reply.state && (quietly(() => decodeURIComponent(reply.state)) || reply.state),
    tokenExpiryTime,
    tokenExpiryTimeString: new Date(tokenExpiryTime).toUTCString(),
  };
}

function refresh(client: SdkInternals, { refreshToken }: Session): Promise<Session | undefined> | undefined {
  if (!refreshToken) return undefined;
  const form = { grant_type: 'refresh_token', refresh_token: refreshToken, client_id: client.clientId || '' };
  return requestToken(`${hostOf(client, 'login')}/oauth/token`, new URLSearchParams(form)).then((reply) =>
    reply.error ? undefined : sessionOf(Object.assign({ refresh_token: refreshToken }, reply)),
  );
}

/** The held session if the API still takes its token, else a refreshed one, else none. */
function restoreSession(client: SdkInternals): Promise<Session | undefined> {
  const held = heldSession(client);
  if (!held || held.tokenExpiryTime < Date.now()) return Promise.resolve(held && refresh(client, held));
  // Like the SDK, set the token at once, for apps that call the API without waiting.
  client.setAccessToken(held.accessToken);
  const headers = { Authorization: `Bearer ${held.accessToken}` };
  return window.fetch(`${hostOf(client, 'api')}/api/v2/tokens/me`, { headers }).then(
    (response) => (response.status === 401 ? refresh(client, held) : held),
    () => refresh(client, held),
  );
}

function adopt(client: SdkInternals, session: Session, appState: unknown): AuthData {
  const { accessToken, refreshToken, tokenExpiryTime, tokenExpiryTimeString } = session;
  const authData = Object.assign(client.authData || ({} as AuthData), {
    accessToken,
    tokenExpiryTime,
    tokenExpiryTimeString,
  });
  client.authData = authData;
  client.pkceRefreshToken = refreshToken;
  client.setAccessToken(accessToken);
  authData.state = session.state || authData.state || (appState as string) || undefined;
  const key = client.pkceSessionKey;
  if (key) {
    const stored = JSON.stringify({ accessToken, refreshToken, tokenExpiryTime, tokenExpiryTimeString });
    quietly(() => window.sessionStorage.setItem(key, stored));
    // However the app signs the client out, the stored token goes too.
    window.addEventListener('pagehide', () => {
      if (!client.authData || !client.authData.accessToken) quietly(() => window.sessionStorage.removeItem(key));
    });
  }
  return authData;
}

function sdkRequest(client: SdkInternals, options: SdkLoginOptions): URL {
  const request = new URL(`${hostOf(client, 'login')}/oauth/authorize`);
  const { state, org, provider, target, login_hint } = options;
  const prompt = options.prompt === 'login' && options.prompt;
  const query: { [name: string]: unknown } = { state, org, provider, target, login_hint, prompt };
  request.searchParams.set('response_type', 'code');
  request.searchParams.set('client_id', String(client.clientId));
  request.searchParams.set('redirect_uri', String(client.redirectUri));
  Object.keys(query).forEach((name) => query[name] && request.searchParams.set(name, String(query[name])));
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
  const settle = (reply: LoginReply): AuthData | Promise<never> =>
    reply.error
      ? Promise.reject(pkceError(reply.error, reply.error_description))
      : adopt(sdk, sessionOf(reply), settings.state);
  if (!settings.org !== !settings.provider) {
    return Promise.reject(pkceError('invalid_request', 'Set both org and provider'));
  }

  const reply = page.reply;
  if (reply) {
    // An error is kept until the user acts, so that a second caller does not start a login by itself.
    if (!reply.error || !page.failures) page.reply = undefined;
    return Promise.resolve(settle(reply));
  }
  const restoring = sdk.pkceSession || restoreSession(sdk);
  sdk.pkceSession = restoring;
  return restoring.then((session) => {
    sdk.pkceSession = undefined;
    if (session) return adopt(sdk, session, settings.state);
    const login = { tokenEndpoint: './token', replace: true, popupInFrame: settings.popupInFrame };
    return startLogin(sdkRequest(sdk, settings), login).then((fromPopup) => {
      if (fromPopup.error || new URL(redirectUri).pathname === window.location.pathname) return settle(fromPopup);
      reloadWithReply(fromPopup, redirectUri);
      return never<AuthData>();
    });
  });
}

/** The SDK's logout, which also removes the token that `persistInSession` keeps. */
export function logoutWithPkce(client: SdkClient & { logout(uri: string): void }, logoutRedirectUri?: string): void {
  const key = (client as SdkInternals).pkceSessionKey;
  if (key) quietly(() => window.sessionStorage.removeItem(key));
  client.logout(logoutRedirectUri as string);
}
