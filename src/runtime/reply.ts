import { waitingReply } from './hold.js';
import type { LoginReply } from './login.js';
import { currentAddress, page } from './page.js';

/** Forgets the reply, as clearing the fragment did. With `hashchange`, that event follows, as it did. */
export function clearLoginReply(options?: { hashchange?: boolean }): void {
  if (!waitingReply()) return;
  page.reply = undefined;
  if (options && options.hashchange) {
    const change = { oldURL: window.location.href, newURL: window.location.href };
    window.setTimeout(() => window.dispatchEvent(new HashChangeEvent('hashchange', change)));
  }
}

/** Like a fragment, the reply is gone once the app moves to another route, unless the app takes it along. */
function hasLeftReplyBehind(): boolean {
  const address = currentAddress();
  const routeOf = (url: string): string => url.replace(/\?[^#]*/, '');
  const hasMoved = routeOf(page.readAt || address) !== routeOf(address);
  if (hasMoved && !page.forwards) return true;
  if (hasMoved) page.forwards = false;
  page.readAt = address;
  return false;
}

/** The reply of the login that has just ended on this page; empty if there is none. */
export function loginReply(options: { encoded?: boolean } = {}): LoginReply {
  if (waitingReply() && !page.isFake && hasLeftReplyBehind()) page.reply = undefined;
  const [reply, copy] = [page.reply || ({} as LoginReply), {} as LoginReply];
  Object.keys(reply).forEach((field) => {
    const value = reply[field];
    if (value && field !== 'refresh_token') copy[field] = options.encoded ? encodeURIComponent(value) : value;
  });
  return copy;
}

/** The same reply, for code that uses `get` and `has`. */
export function loginParams(): URLSearchParams {
  return new URLSearchParams(loginReply());
}

/** Whether a login has just ended on this page, with a token or with an error. */
export function hasLoginReply(): boolean {
  return Object.keys(loginReply()).length > 0;
}
