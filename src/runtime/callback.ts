import { acceptCallback, endLogin, finishLogin } from './exchange.js';
import { MOST_FAILURES, loadTally, resetFailures } from './failures.js';
import { handOverOnLeaving, receiveHandover, reloadAfterExchange } from './handover.js';
import { POPUP_MARK, REDIRECT_MARK, RESTART_MARK, failure, newLogin, wrongState, type PendingLogin } from './login.js';
import { showError } from './notice.js';
import { halt, page } from './page.js';
import { leaveForLogin, takeRestart, type Restart } from './pending.js';
import { answerOpener } from './popup.js';
import { quietly, remove, saved } from './storage.js';

/** A code expires, so it is exchanged after this time even if the app has not asked yet. */
const UNASKED_MS = 2000;

/** Splits the server's parameters off an address. It adds them last, so the app's own of the same name stay. */
function splitCallback(href: string): { query: URLSearchParams; address: string } {
  const url = new URL(href);
  const pairs = url.search.slice(1).split('&');
  const lastOf = (field: string): number => pairs.map((pair) => pair.split('=')[0]).lastIndexOf(field);
  const fields = lastOf('error') > lastOf('code') ? ['error', 'error_description', 'error_uri'] : ['code'];
  const taken = fields
    .concat('state', 'iss', 'session_state')
    .map((field) => (lastOf(field) < 0 ? '' : pairs.splice(lastOf(field), 1)[0]));
  url.search = pairs.join('&');
  return { query: new URLSearchParams(taken.join('&')), address: url.href };
}

/** A callback in a fresh tab, after going back, or after a long stay on the login page. */
function startAgain(query: URLSearchParams, state: string, restart?: Restart): void {
  const login = restart && newLogin(new URL(restart.request), restart, REDIRECT_MARK);
  if (login && query.has('error')) {
    acceptCallback(login, query);
  } else if (state.startsWith(RESTART_MARK)) {
    page.failures = MOST_FAILURES;
    endLogin(failure('verifier_lost', 'sessionStorage was cleared during the login'), login);
  } else {
    // If the request is not known, the app's own login call is the second try.
    page.restart = state;
    const leaving =
      restart && leaveForLogin(new URL(restart.request), { tokenEndpoint: restart.tokenEndpoint, replace: true });
    if (!leaving) return;
    halt();
    leaving.catch(showError);
  }
}

function handleCallback(): void {
  const { query, address } = splitCallback(window.location.href);
  const state = query.get('state') || '';
  const pending = saved('login:') as PendingLogin[];
  const isOurs = state.startsWith(REDIRECT_MARK) || state.startsWith(POPUP_MARK);
  const isAwaited = pending.some(({ redirectUri }) => quietly(() => new URL(redirectUri).href) === address);
  // Any other `?code=` is the app's own.
  const isCallback = (query.has('code') || query.has('error')) && (isOurs || isAwaited);
  loadTally(isCallback);
  receiveHandover();
  if (!isCallback) return;

  window.history.replaceState(null, '', address);
  page.reply = page.callback = undefined;
  const restart = takeRestart(state);
  const login = pending.find((candidate) => candidate.state === state);
  remove(`login:${state}`);
  if (login) acceptCallback(login, query);
  else if (state.startsWith(POPUP_MARK)) answerOpener(query);
  else if (isOurs) startAgain(query, state, restart);
  else endLogin(wrongState());
}

/** A copy of version 0.1 reads `started` as it loads. It expects the reply to be there, or the page to be halted. */
function markStarted(): void {
  Object.defineProperty(page, 'started', {
    get() {
      if ((page.callback || page.exchange) && !page.halted) reloadAfterExchange();
      return true;
    },
  });
}

function startHelper(): void {
  markStarted();
  const onUserAction = (): void => {
    if (page.failures) resetFailures();
  };
  window.addEventListener('click', onUserAction, true);
  window.addEventListener('keydown', onUserAction, true);
  window.addEventListener('pageshow', (event) => {
    if (!event.persisted) return;
    // The user came back from the login page, and may sign in again.
    page.lastStart = undefined;
    resetFailures();
  });
  handOverOnLeaving();
  handleCallback();
  if (page.callback) window.setTimeout(() => void finishLogin(), UNASKED_MS);
}

/** False on a server, in a worker, and in a test's imitation of a browser. */
const isBrowser = Boolean(quietly(() => window.location.href && window.performance.getEntriesByType('navigation')));

if (isBrowser && !('started' in page)) startHelper();
