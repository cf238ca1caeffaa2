import type { Callback, LoginOptions, LoginReply, Refresh } from './login.js';

export interface PageState {
  /** A callback whose code has not been sent to the token endpoint yet. */
  callback?: Callback;
  /** The exchange of that code, while it is under way. */
  exchange?: Promise<void>;
  /** What the implicit grant would have put in the fragment. */
  reply?: LoginReply;
  /** The refresh token that came with the reply. */
  refresh?: Refresh;
  /** The address at which the reply arrived, and the one at which the app first read it. */
  address?: string;
  readAt?: string;
  isRead?: boolean;
  /** The app is passing the reply on to its next page. */
  forwards?: boolean;
  /** The reply is a test's, and is not used up. */
  isFake?: boolean;
  /** The page is about to be replaced, so it starts no login. */
  halted?: boolean;
  /** The state of a callback that found no verifier. The next login is then a second try. */
  restart?: string;
  /** Logins that have failed in a row since the user last clicked or typed, and why the last one did. */
  failures: number;
  cause?: string;
  lastStart?: { url: string; time: number };
  links: Record<string, LoginOptions | undefined>;
}

const pageHolder = (typeof window === 'undefined' ? {} : window) as { pkceLoginPage?: PageState };

/** Shared through the window, since a page may hold more than one copy of this file. */
export const page: PageState = (pageHolder.pkceLoginPage = pageHolder.pkceLoginPage || { failures: 0, links: {} });

/** The address, without the empty route that a hash router adds as it starts. */
export function currentAddress(): string {
  return window.location.href.replace(/#!?\/?$/, '');
}

/** `navigate`, `reload` or `back_forward`. */
export function loadType(): string | undefined {
  const loads = window.performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return loads.map((load) => load.type)[0];
}

/** Frames share their tab's sessionStorage, so each files its entries under its position. A shadow tree gives -1. */
export function framePath(frame: Window = window): string {
  if (frame.parent === frame) return 'top';
  let index = frame.parent.length - 1;
  while (index >= 0 && frame.parent[index] !== frame) index--;
  return `${framePath(frame.parent)}.${String(index)}`;
}

/** For a page that is about to be replaced. Later scripts are kept from running only where that aborts none of the app's. */
export function halt(): void {
  page.halted = true;
  const script = document.currentScript as HTMLScriptElement | null;
  if (script && !script.async && document.readyState === 'loading') window.stop();
}
