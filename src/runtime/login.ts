import { createChallenge, createVerifier, randomState } from './crypto.js';

export interface LoginOptions {
  /** Absolute, or relative to the authorize URL. The default is that of Genesys Cloud. */
  tokenEndpoint?: string;
  /** In a frame, sign in through a popup. */
  popupInFrame?: boolean;
  /** Keep the current page out of the history, as `location.replace` does. */
  replace?: boolean;
  /** The window to navigate, if not this one. */
  target?: Window | null;
}

/** The outcome of a login. A field that the server did not send is undefined. */
export interface LoginReply {
  access_token: string;
  token_type: string;
  expires_in: string;
  scope: string;
  /** The app's own state, as it was given. */
  state: string;
  error: string;
  error_description: string;
  [field: string]: string;
}

export interface PendingLogin {
  state: string;
  verifier: string;
  clientId: string;
  redirectUri: string;
  tokenEndpoint: string;
  appState: string | null;
}

/** The server's answer to a login whose state has been checked. */
export interface Callback {
  login: PendingLogin;
  query: string;
}

/** A refresh token goes only to the endpoint, and for the client, that issued it. */
export interface Refresh {
  token: string;
  tokenEndpoint: string;
  clientId: string;
}

/** A mark at the start of each state tells our callbacks from an app's own `?code=`. */
export const REDIRECT_MARK = 'pkce-r-';
export const RESTART_MARK = 'pkce-r-2-';
export const POPUP_MARK = 'pkce-p-';

/** Beside the authorize endpoint, which keeps the path of a gateway. */
function defaultTokenEndpoint(request: URL): string {
  const prefix = /^(.*?)(\/oauth)?\/authorize\/?$/.exec(request.pathname);
  return `${request.origin}${(prefix && prefix[1]) || ''}/oauth/token`;
}

export function newLogin(request: URL, options: LoginOptions, mark: string): PendingLogin {
  return {
    state: mark + randomState(),
    verifier: createVerifier(),
    clientId: request.searchParams.get('client_id') || '',
    redirectUri: request.searchParams.get('redirect_uri') || '',
    tokenEndpoint: new URL(options.tokenEndpoint || defaultTokenEndpoint(request), request.href).href,
    appState: request.searchParams.get('state'),
  };
}

export function authorizeUrl(request: URL, login: PendingLogin): Promise<string> {
  return createChallenge(login.verifier).then((challenge) => {
    const url = new URL(request.href);
    url.searchParams.set('state', login.state);
    url.searchParams.set('code_challenge', challenge);
    url.searchParams.set('code_challenge_method', 'S256');
    // A code comes back in the query, whatever the app asked of a token.
    url.searchParams.delete('response_mode');
    return url.href;
  });
}

export function failure(error: string, description?: string): LoginReply {
  return { error, error_description: description } as LoginReply;
}

export const wrongState = (): LoginReply => failure('state_mismatch', 'The login was not started by this page');
