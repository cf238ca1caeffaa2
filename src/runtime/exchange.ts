import { countFailure, resetFailures } from './failures.js';
import { failure, type Callback, type LoginReply, type PendingLogin } from './login.js';
import { currentAddress, page } from './page.js';
import { quietly } from './storage.js';

/** What the token endpoint answered. The status is 0 if it could not be reached. */
export interface TokenResponse {
  status: number;
  text: string;
  retryAfter?: string | null;
}

const ATTEMPTS = 4;
const LONGEST_WAIT_MS = 60000;
export const UNREACHED: TokenResponse = { status: 0, text: '' };

/** How long to wait before another attempt; 0 if there is to be none. Network errors, 429 and 5xx are retried. */
export function retryDelay({ status, retryAfter }: TokenResponse, attempt: number): number {
  const mayPass = status === 0 || status === 429 || status >= 500;
  if (!mayPass || attempt >= ATTEMPTS) return 0;
  const asked = Number(retryAfter) * 1000 || Date.parse(retryAfter || '') - Date.now();
  return Math.min(asked > 0 ? asked : 250 * Math.pow(2, attempt), LONGEST_WAIT_MS);
}

export function replyOf({ status, text }: TokenResponse, endpoint: string): LoginReply {
  if (!status) return failure('network_error', `Could not reach ${endpoint}`);
  const body = quietly(() => JSON.parse(text) as Record<string, string | number | null> | null) || {};
  const reply = {} as LoginReply;
  Object.keys(body).forEach((field) => {
    if (body[field] !== null) reply[field] = String(body[field]);
  });
  if (status < 300 && reply.access_token) return reply;
  // The server's own description may repeat the code or the verifier, so only its error name is passed on.
  const name = /^[a-z_]{1,40}$/.test(reply.error || '') ? reply.error : 'exchange_failed';
  return failure(name, `No token in the reply (HTTP ${String(status)})`);
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => window.setTimeout(resume, milliseconds));
}

/** Never rejects: a failure is a reply with an `error`. */
export function requestToken(endpoint: string, form: URLSearchParams, attempt = 1): Promise<LoginReply> {
  return window
    .fetch(endpoint, { method: 'POST', body: form })
    .then((response) =>
      response
        .text()
        .then((text) => ({ status: response.status, text, retryAfter: response.headers.get('Retry-After') })),
    )
    .catch(() => UNREACHED)
    .then((response) => {
      const delay = retryDelay(response, attempt);
      return delay ? pause(delay).then(() => requestToken(endpoint, form, attempt + 1)) : replyOf(response, endpoint);
    });
}

/** RFC 7636, section 4.5. The endpoint is the one that was stored with the login. */
export function sendCode<Result>(
  { login, query }: Callback,
  post: (endpoint: string, form: URLSearchParams) => Result,
): Result {
  const form = new URLSearchParams({
    grant_type: 'authorization_code',
    code: new URLSearchParams(query).get('code') || '',
    code_verifier: login.verifier,
    client_id: login.clientId,
  });
  if (login.redirectUri) form.set('redirect_uri', login.redirectUri);
  return post(login.tokenEndpoint, form);
}

/** Every login ends here: the reply is left for the app, with the app's own state. */
export function endLogin(reply: LoginReply, login?: PendingLogin): void {
  const token = reply['refresh_token'];
  delete reply['refresh_token'];
  if (login && login.appState) reply.state = login.appState;
  page.refresh = login && token ? { token, tokenEndpoint: login.tokenEndpoint, clientId: login.clientId } : undefined;
  page.reply = reply;
  page.address = currentAddress();
  page.readAt = page.exchange = undefined;
  if (reply.error) countFailure(`[${reply.error}] ${reply.error_description}`);
  else resetFailures();
}

/** A denial ends the login at once. A code waits for `finishLogin` or `holdPage`. */
export function acceptCallback(login: PendingLogin, query: URLSearchParams): void {
  const error = query.get('error');
  if (error) endLogin(failure(error, query.get('error_description') || ''), login);
  else page.callback = { login, query: query.toString() };
}

/** Exchanges the waiting code, if there is one, in the background. All callers share the one exchange. */
export function finishLogin(attempt = 1, delay = 0): Promise<void> {
  const callback = page.callback;
  page.callback = undefined;
  if (callback) {
    page.exchange = (delay ? pause(delay) : Promise.resolve())
      .then(() => sendCode(callback, (endpoint, form) => requestToken(endpoint, form, attempt)))
      .then((reply) => {
        endLogin(reply, callback.login);
      });
  }
  return page.exchange || Promise.resolve();
}
