// A token is kept in sessionStorage, and a random mark, which is no secret, beside its old place in localStorage.
// It counts only while its mark is there, so clearing localStorage, or removing it in any tab, signs every tab out.
import { randomState } from './crypto.js';

const MARK_SUFFIX = ':pkce-mark';

/** The keys under which this page has found nothing. */
const foundEmpty = new Set<string>();

function readMarked(key: string): string | null {
  const mark = window.localStorage.getItem(key + MARK_SUFFIX);
  if (!mark || mark !== window.sessionStorage.getItem(key + MARK_SUFFIX)) window.sessionStorage.removeItem(key);
  const value = window.sessionStorage.getItem(key);
  if (value === null) foundEmpty.add(key);
  return value;
}

function removeMarked(key: string): boolean {
  window.sessionStorage.removeItem(key);
  window.localStorage.removeItem(key);
  // A new tab that tidies up before its own login is not signing the others out.
  if (!foundEmpty.has(key)) window.localStorage.removeItem(key + MARK_SUFFIX);
  return true;
}

function writeMarked(key: string, value: string): boolean {
  if (value) foundEmpty.delete(key);
  else removeMarked(key);
  const mark = window.localStorage.getItem(key + MARK_SUFFIX) || randomState();
  // An earlier version of the app left its value here.
  window.localStorage.removeItem(key);
  window.localStorage.setItem(key + MARK_SUFFIX, mark);
  window.sessionStorage.setItem(key + MARK_SUFFIX, mark);
  window.sessionStorage.setItem(key, value);
  return true;
}

function hasMarked(key: string): boolean {
  return readMarked(key) !== null;
}

function markedMember(name: string): unknown {
  if (name === 'getItem') return readMarked;
  if (name === 'setItem') return writeMarked;
  if (name === 'removeItem') return removeMarked;
  if (name === 'hasOwnProperty') return hasMarked;
  return hasMarked(name) ? readMarked(name) : undefined;
}

/** Takes the place of localStorage for a token: this tab alone holds it, and a sign-out in any tab still ends it. */
export const tokenStorage = new Proxy({} as Storage, {
  get: (_, name) => (typeof name === 'string' && typeof window !== 'undefined' ? markedMember(name) : undefined),
  set: (_, key, value: string) => writeMarked(String(key), value),
  has: (_, key) => hasMarked(String(key)),
  deleteProperty: (_, key) => removeMarked(String(key)),
});
