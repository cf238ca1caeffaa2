import type { Refresh } from './login.js';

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

export interface Session {
  accessToken: string;
  tokenExpiryTime?: number;
  tokenExpiryTimeString?: string;
  refresh?: Refresh;
  /** The mark in localStorage that this session was stored under. */
  mark?: string;
}

export interface SessionStore {
  read: () => Session | undefined;
  /** With no session, removes this tab's. */
  write(session?: Session): void;
  signOut(): void;
}

/** The members that the SDK's type declarations leave out, and those that the helper adds. A test's mock may lack any. */
export interface SdkInternals extends Partial<SdkClient> {
  authData?: Partial<AuthData> & { error?: string; error_description?: string };
  authentications?: Record<string, { accessToken?: string } | undefined>;
  clientId?: string;
  redirectUri?: string;
  environment?: string;
  config?: { authUrl?: string; basePath?: string; getConfUrl?(kind: string, url: string): string };
  _loadSettings?(): void;
  pkceStore?: SessionStore;
  pkceLatest?: Session;
  /** The check of a held session, while it is under way. */
  pkceRestoring?: Promise<boolean>;
  pkceIsWatched?: boolean;
  pkceIsOwnCall?: boolean;
}

export function hostOf(client: SdkInternals, kind: 'login' | 'api'): string {
  const config = client.config || {};
  const host =
    (kind === 'login' ? config.authUrl : config.basePath) ||
    `https://${kind}.${client.environment || 'mypurecloud.com'}`;
  return config.getConfUrl ? config.getConfUrl(kind, host) : host;
}

export function tokenOf(client: SdkInternals): string | undefined {
  const schemes = client.authentications || {};
  const scheme = schemes['PureCloud OAuth'] || schemes['PureCloud Auth'] || client.authData;
  return (scheme && scheme.accessToken) || undefined;
}

/** Sets or clears the client's token, without that counting as the app's doing. */
export function setToken(client: SdkInternals, token?: string): void {
  client.pkceIsOwnCall = true;
  if (client.setAccessToken) client.setAccessToken(token as string);
  client.pkceIsOwnCall = false;
}
