import './callback.js';
import { UNREACHED, endLogin, replyOf, retryDelay, sendCode, type TokenResponse } from './exchange.js';
import { reloadAfterExchange } from './handover.js';
import type { Callback, LoginReply } from './login.js';
import { showError } from './notice.js';
import { halt, loadType, page } from './page.js';
import { leaveForLogin, type Restart } from './pending.js';
import { quietly, remove, save, saved } from './storage.js';

const LONGEST_HELD_WAIT_MS = 1000;

function postAndWait(endpoint: string, form: URLSearchParams): TokenResponse {
  const request = new XMLHttpRequest();
  request.open('POST', endpoint, false);
  request.send(form);
  // Asking for a header that CORS does not expose would log an error.
  const retryAfter = /^retry-after: (.*)$/im.exec(request.getAllResponseHeaders());
  return { status: request.status, text: request.responseText, retryAfter: retryAfter && retryAfter[1] };
}

function exchangeAtOnce(callback: Callback, attempt: number): void {
  const response = quietly(() => sendCode(callback, postAndWait)) || UNREACHED;
  const delay = retryDelay(response, attempt);
  if (!delay) {
    page.callback = undefined;
    endLogin(replyOf(response, callback.login.tokenEndpoint), callback.login);
  } else if (delay > LONGEST_HELD_WAIT_MS) {
    // Too long to freeze the page for. A Permissions-Policy that forbids `sync-xhr` also ends up here.
    reloadAfterExchange(attempt + 1, delay);
  } else {
    const until = window.performance.now() + delay;
    while (window.performance.now() < until) continue;
    exchangeAtOnce(callback, attempt + 1);
  }
}

/** Code that finds no token may leave for another page, and so cut off a login's restart. That page takes it up, once. */
function resumeRestart(): void {
  const cutOff = saved('resume:')[0] as Restart | undefined;
  const underWay = (saved('restart:') as Restart[]).find(({ state }) => state === page.restart);
  remove('resume:');
  if (underWay) save('resume:', underWay, 1);
  if (!cutOff || page.halted || page.callback || page.reply || loadType() !== 'navigate') return;
  const leaving = leaveForLogin(new URL(cutOff.request), { tokenEndpoint: cutOff.tokenEndpoint, replace: true });
  if (!leaving) return;
  halt();
  leaving.catch(showError);
}

/**
 * Finishes a login before any more of the app's code runs, for code that needs the token at once.
 * The request is synchronous on purpose: nothing else holds back a bundle without throwing into it.
 */
export function holdPage(): void {
  resumeRestart();
  if (page.callback) exchangeAtOnce(page.callback, 1);
  else if (page.exchange && !page.halted) reloadAfterExchange();
}

/** The reply, for code that reads it at once. Using this is what puts `holdPage` into an app's copy. */
export function waitingReply(): LoginReply | undefined {
  if (page.reply) page.isRead = true;
  return page.reply;
}

holdPage();
