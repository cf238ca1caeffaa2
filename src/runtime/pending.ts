import { saveTally } from './failures.js';
import { REDIRECT_MARK, RESTART_MARK, authorizeUrl, newLogin, type LoginOptions, type PendingLogin } from './login.js';
import { page } from './page.js';
import { PREFIX, erase, quietly, save, saved, type Entry } from './storage.js';

/** Enough to make the same request again. It holds no secret, so it may outlive the tab. */
export interface Restart {
  state: string;
  request: string;
  tokenEndpoint: string;
}

const LOGIN_MINUTES = 30;
const RESTART_MINUTES = 24 * 60;

export function saveLogin(login: PendingLogin, owner: Window = window): boolean {
  return save(`login:${login.state}`, login, LOGIN_MINUTES, owner);
}

export function saveRestart(request: URL, { state, tokenEndpoint }: PendingLogin): void {
  const restart: Restart = { state, request: request.href, tokenEndpoint };
  const entry: Entry = { value: restart, until: Date.now() + RESTART_MINUTES * 60000 };
  quietly(() => {
    window.localStorage.setItem(`${PREFIX}restart:${state}`, JSON.stringify(entry));
  });
}

/** Once its callback has come, only this tab can meet the state again, by going back to the login page. */
export function takeRestart(state: string): Restart | undefined {
  const restarts = saved('restart:', 'localStorage').concat(saved('restart:')) as Restart[];
  const restart = restarts.find((candidate) => candidate.state === state);
  erase('localStorage', `${PREFIX}restart:${state}`);
  if (restart) save(`restart:${state}`, restart, RESTART_MINUTES);
  return restart;
}

/** Stores a login and sends the window to it. Returns nothing if there is no storage for the verifier. */
export function leaveForLogin(request: URL, options: LoginOptions): Promise<void> | undefined {
  const login = newLogin(request, options, page.restart ? RESTART_MARK : REDIRECT_MARK);
  if (!saveLogin(login)) return undefined;
  const target = options.target || window;
  const store = (): void => {
    saveLogin(login, target);
    saveRestart(request, login);
    if (target === window) saveTally(true);
  };
  return authorizeUrl(request, login).then((url) => {
    store();
    // An app may clear its storage on the way out.
    if (target === window) window.addEventListener('pagehide', store, { once: true });
    if (options.replace) target.location.replace(url);
    else target.location.href = url;
  });
}
