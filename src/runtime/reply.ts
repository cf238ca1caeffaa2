import { waitingReply } from './hold.js';
import type { LoginReply } from './login.js';
import { currentAddress, page } from './page.js';

/** Forgets the reply, as clearing the fragment did. */
export function clearLoginReply(): void {
  if (waitingReply()) page.reply = undefined;
}

/** The reply of the login that has just ended on this page; empty if there is none. */
export function loginReply(options: { encoded?: boolean } = {}): LoginReply {
  const copy = {} as LoginReply;
  const reply = waitingReply();
  if (!reply) return copy;
  // Like a fragment, the reply is gone once the app moves to another route.
  const address = page.isFake ? '' : currentAddress();
  page.readAt = page.readAt || address;
  if (page.readAt !== address) clearLoginReply();
  else {
    Object.keys(reply).forEach((field) => {
      const value = reply[field];
      if (value && field !== 'refresh_token') copy[field] = options.encoded ? encodeURIComponent(value) : value;
    });
  }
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
