import { canHash, insecureOrigin } from './crypto.js';
import { pkceError, type PkceError } from './errors.js';
import { MOST_FAILURES, forgetTally } from './failures.js';
import type { LoginOptions } from './login.js';
import { showError } from './notice.js';
import { page } from './page.js';
import { leaveForLogin } from './pending.js';
import { loginInPopup } from './popup.js';
import { quietly } from './storage.js';

const SAME_LOGIN_MS = 2000;

let popupLogin: Promise<void> | undefined;

export function never(): Promise<never> {
  return new Promise(() => undefined);
}

function sharedPopupLogin(request: URL, options: LoginOptions): Promise<void> {
  popupLogin =
    popupLogin ||
    loginInPopup(request, options).then(() => {
      popupLogin = undefined;
    });
  return popupLogin;
}

/** Why no login can start here. */
function obstacle(): PkceError | undefined {
  if (window.origin === 'null') return pkceError('sandboxed_frame', 'The sandbox of a frame needs allow-same-origin');
  if (!canHash()) return insecureOrigin();
  if (page.failures < MOST_FAILURES) return undefined;
  // The count is kept for this page alone, so that a reload by the user tries again.
  forgetTally();
  return pkceError('login_loop', `The login failed twice. Reload to try again. ${page.cause || ''}`);
}

/** Resolves only for a popup login, with the reply in `page.reply`: otherwise the browser leaves the page. */
export function startLogin(request: URL, options: LoginOptions): Promise<void> {
  // On a server or in a unit test there is no page to leave.
  if (!('started' in page) && !quietly(canHash)) return never();
  const last = page.lastStart;
  if (page.halted || (last && last.url === request.href && Date.now() - last.time < SAME_LOGIN_MS)) return never();
  return new Promise<void>((resolve) => {
    const error = obstacle();
    if (error) throw error;
    const wantsPopup = options.popupInFrame && (options.target || window) !== window.top;
    const leaving = wantsPopup ? undefined : leaveForLogin(request, options);
    if (leaving) page.lastStart = { url: request.href, time: Date.now() };
    resolve(leaving ? leaving.then(never) : sharedPopupLogin(request, options));
  }).catch((error: unknown) => {
    showError(error as Error);
    throw error;
  });
}
