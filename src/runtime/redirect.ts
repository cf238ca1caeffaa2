import { reloadWithReply } from './handover.js';
import { REDIRECT_MARK, authorizeUrl, newLogin, type LoginOptions } from './login.js';
import { showError } from './notice.js';
import { saveLogin, saveRestart } from './pending.js';
import { startLogin } from './start.js';
import { remove } from './storage.js';

function asksForCode(request: URL): boolean {
  return (
    /^\s*code\s*$/.test(request.searchParams.get('response_type') || '') && !request.searchParams.has('code_challenge')
  );
}

/** Sends the browser to an authorize URL, adding the challenge and a random state. Any other URL is simply visited. */
export function redirectWithPkce(url: string | URL, options: LoginOptions = {}): void {
  const request = new URL(String(url), document.baseURI);
  if (asksForCode(request)) {
    const afterPopup = (): void => {
      reloadWithReply(request.searchParams.get('redirect_uri') || window.location.href);
    };
    // A login that cannot start has already shown why.
    startLogin(request, options)
      .then(afterPopup, () => undefined)
      .catch(showError);
  } else if (options.replace) (options.target || window).location.replace(request.href);
  else (options.target || window).location.href = request.href;
}

/** `window.open` for an authorize URL. The page at the redirect URI gets the reply. */
export function openWithPkce(
  url: string | URL,
  name?: string,
  features?: string,
  options: LoginOptions = {},
): Window | null {
  const request = new URL(String(url), document.baseURI);
  if (!asksForCode(request)) return window.open(request.href, name, features);
  const login = newLogin(request, options, REDIRECT_MARK);
  // A new window starts with a copy of this one's sessionStorage; a reused one is written to directly.
  saveLogin(login);
  // `noopener` would give no window to send on, so its effect is applied afterwards.
  const kept = features && features.replace(/no(opener|referrer)(?!=(no|0|false))/gi, '');
  const opened = window.open('', name, kept);
  remove(`login:${login.state}`);
  if (opened) {
    saveLogin(login, opened);
    saveRestart(request, login);
    if (kept !== features) opened.opener = null;
    authorizeUrl(request, login).then((address) => (opened.location.href = address), showError);
  }
  return kept === features ? opened : null;
}
