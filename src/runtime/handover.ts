import { finishLogin } from './exchange.js';
import { MOST_FAILURES } from './failures.js';
import type { Callback, LoginReply, Refresh } from './login.js';
import { currentAddress, framePath, halt, loadType, page } from './page.js';
import { remove, save, saved } from './storage.js';

/** What a page leaves for the next one in its frame, where the fragment would have gone along. */
interface Handover {
  id: string;
  path: string;
  /** Only a reload of this path may take it. */
  forReload: boolean;
  reply?: LoginReply;
  refresh?: Refresh;
  callback?: Callback;
}

interface Navigating {
  navigationType: string;
  destination: { sameDocument: boolean };
}

/** A page that only forwards the reply is gone well within this time. */
const FORWARDING_MS = 30000;

function saveHandover(forReload: boolean): boolean {
  const { reply, refresh, callback } = page;
  const handover: Handover = { id: framePath(), path: window.location.pathname, forReload, reply, refresh, callback };
  return save(`reply:${handover.id}`, handover, 1);
}

export function receiveHandover(): void {
  const state = window.history.state as { pkceReply?: LoginReply | string } | null;
  const inHistory = state && state.pkceReply;
  if (inHistory) window.history.replaceState(null, '');
  page.address = currentAddress();
  // Version 0.1 names its handover in the history entry.
  const handover = (saved('reply:') as Handover[]).find(({ id }) => id === (inHistory || framePath()));
  if (handover) {
    remove(`reply:${handover.id}`);
    if (handover.forReload && (loadType() !== 'reload' || handover.path !== window.location.pathname)) return;
    page.reply = handover.reply;
    page.refresh = handover.refresh;
    page.callback = handover.callback;
  } else if (inHistory && typeof inHistory === 'object') {
    page.reply = inHistory;
    // With no storage, failures cannot be counted across pages.
    if (inHistory.error) page.failures = MOST_FAILURES;
  }
}

/** A fragment went on to the page that it was forwarded to, and outlived a reload until the app cleared it. */
export function handOverOnLeaving(): void {
  let mayBeReload = true;
  // Where the browser tells a reload from a move, no token is left in storage for nothing.
  const navigation = (window as { navigation?: EventTarget }).navigation;
  if (navigation) {
    navigation.addEventListener('navigate', (event) => {
      const { navigationType, destination } = event as unknown as Navigating;
      if (!destination.sameDocument) mayBeReload = navigationType === 'reload';
    });
  }
  window.addEventListener('pagehide', (event) => {
    if (!page.reply && !page.callback) return;
    const hasMoved = currentAddress() !== (page.readAt || page.address);
    if (page.forwards || (!page.isRead && window.performance.now() < FORWARDING_MS)) saveHandover(false);
    else if (page.reply && page.reply.access_token && mayBeReload && !event.persisted && !hasMoved) saveHandover(true);
    // The code is used once, also if this page comes back from the back-forward cache.
    page.callback = undefined;
    page.forwards = false;
  });
}

/** Loads `address` afresh, so that the app finds the reply waiting when its own code starts. */
export function reloadWithReply(address: string): void {
  window.history.replaceState(null, '', address);
  // With no storage, the history entry carries the reply.
  if (!saveHandover(true)) window.history.replaceState({ pkceReply: page.reply }, '');
  page.halted = true;
  window.location.reload();
}

/** The last resort for code that needs the reply at once, when the exchange can only run in the background. */
export function reloadAfterExchange(attempt?: number, delay?: number): void {
  const address = window.location.href;
  halt();
  void finishLogin(attempt, delay).then(() => {
    reloadWithReply(address);
  });
}
