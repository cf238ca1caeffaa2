import { requestToken } from './exchange.js';
import type { LoginReply, Refresh } from './login.js';
import { hostOf, setToken, tokenOf, type SdkClient, type SdkInternals, type Session } from './sdk-client.js';

const TOKEN_METHODS = ['setAccessToken', 'setAuthData', 'clearAccessToken', 'clearAuthData', 'logout'];

export function sessionOf(reply: LoginReply, refresh?: Refresh): Session {
  const session: Session = { accessToken: reply.access_token, refresh };
  if (reply.expires_in) {
    session.tokenExpiryTime = Date.now() + Number(reply.expires_in) * 1000;
    session.tokenExpiryTimeString = new Date(session.tokenExpiryTime).toUTCString();
  }
  return session;
}

function giveToClient(client: SdkInternals, session: Session): void {
  const { accessToken, tokenExpiryTime, tokenExpiryTimeString } = session;
  const expiry = tokenExpiryTime ? { tokenExpiryTime, tokenExpiryTimeString } : {};
  client.authData = Object.assign(client.authData || {}, { accessToken }, expiry);
  client.pkceLatest = session;
  setToken(client, accessToken);
}

export function adoptSession(client: SdkInternals, session: Session): void {
  giveToClient(client, session);
  if (client.pkceStore) client.pkceStore.write(session);
}

/** For a token that is no good. Other tabs have their own. */
export function dropSession(client: SdkInternals): void {
  client.pkceLatest = undefined;
  setToken(client);
  if (client.pkceStore) client.pkceStore.write();
}

/** The app has given the client a token of its own, or signed out. No refresh token or running check may undo that. */
function followApp(client: SdkInternals, accessToken?: string): void {
  if (accessToken && client.pkceLatest && client.pkceLatest.accessToken === accessToken) return;
  client.pkceLatest = client.pkceRestoring = undefined;
  if (!client.pkceStore) return;
  if (accessToken) client.pkceStore.write({ accessToken });
  else client.pkceStore.signOut();
}

/** The SDK's own methods kept its stored token in step, so on this client they now do that for the helper's. */
export function watchSignOut(client: SdkInternals): void {
  if (client.pkceIsWatched) return;
  client.pkceIsWatched = true;
  const methods = client as Record<string, ((...args: unknown[]) => unknown) | undefined>;
  TOKEN_METHODS.forEach((name) => {
    const method = methods[name];
    if (!method) return;
    methods[name] = new Proxy(method, {
      apply(original, _receiver, args: unknown[]) {
        const result = original.apply(client, args);
        if (!client.pkceIsOwnCall) followApp(client, name === 'logout' ? undefined : tokenOf(client));
        return result;
      },
    });
  });
}

/** The stored session or, failing that, the token that the client has. */
function heldSession(client: SdkInternals): Session | undefined {
  const stored = client.pkceStore && client.pkceStore.read();
  if (stored) {
    // Like the SDK, set the token at once, for apps that call the API without waiting.
    giveToClient(client, stored);
    return stored;
  }
  // An app that still calls setPersistSettings has the SDK store its token.
  if (client._loadSettings) client._loadSettings();
  const { pkceLatest: latest, authData = {} } = client;
  // A session whose stored copy has gone was signed out of, and is not refreshed.
  if (latest && !client.pkceStore && latest.accessToken === authData.accessToken) return latest;
  const accessToken = tokenOf(client);
  return accessToken ? { accessToken } : undefined;
}

function refreshed(client: SdkInternals, { refresh, mark }: Session): Promise<Session | undefined> {
  const isIssuer =
    refresh &&
    refresh.tokenEndpoint === `${hostOf(client, 'login')}/oauth/token` &&
    refresh.clientId === client.clientId;
  if (!refresh || !isIssuer) return Promise.resolve(undefined);
  const form = { grant_type: 'refresh_token', refresh_token: refresh.token, client_id: refresh.clientId };
  return requestToken(refresh.tokenEndpoint, new URLSearchParams(form)).then((reply) => {
    const isSignedOut = mark && client.pkceStore && !client.pkceStore.read();
    if (reply.error || isSignedOut) return undefined;
    return sessionOf(reply, Object.assign({}, refresh, { token: reply['refresh_token'] || refresh.token }));
  });
}

/** Only an expired token is refreshed. One that the API refuses before its time was revoked, which is a sign-out. */
function checked(client: SdkInternals, held?: Session): Promise<Session | undefined> {
  if (!held) return Promise.resolve(undefined);
  if (held.tokenExpiryTime && held.tokenExpiryTime < Date.now()) return refreshed(client, held);
  const headers = { Authorization: `Bearer ${held.accessToken}` };
  return window.fetch(`${hostOf(client, 'api')}/api/v2/tokens/me`, { headers }).then(
    (response) => (response.status === 401 ? undefined : held),
    () => undefined,
  );
}

/** Says whether the client is signed in without a new login. Calls made at the same time share one check. */
export function restoreSession(client: SdkInternals): Promise<boolean> {
  if (client.pkceRestoring) return client.pkceRestoring;
  const held = heldSession(client);
  const restoring: Promise<boolean> = checked(client, held).then((session) => {
    // The app may have signed out meanwhile.
    if (client.pkceRestoring !== restoring) return Boolean(tokenOf(client));
    client.pkceRestoring = undefined;
    if (held && !session) dropSession(client);
    if (session && session !== held) adoptSession(client, session);
    return Boolean(session);
  });
  client.pkceRestoring = restoring;
  return restoring;
}

/** The SDK's logout, which also removes the token that `persistInSession` keeps. */
export function logoutWithPkce(client: SdkClient & { logout(uri: string): void }, logoutRedirectUri?: string): void {
  followApp(client);
  client.logout(logoutRedirectUri as string);
}
