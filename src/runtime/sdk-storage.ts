import { randomState } from './crypto.js';
import type { SdkClient, SdkInternals, Session, SessionStore } from './sdk-client.js';
import { watchSignOut } from './sdk-session.js';
import { erase, quietly, readJson } from './storage.js';

/** The name of one of the SDK's entries in localStorage. */
function sdkKey(prefix?: string, name = 'auth_data'): string {
  return `${(prefix || 'purecloud').replace(/\W+/g, '_')}_${name}`;
}

/**
 * A session is in sessionStorage, and a random mark, which is no secret, takes its old place in localStorage.
 * The session counts only while its mark is there, so whatever removed the SDK's entry still signs every tab out.
 */
function markOf(key: string): string | undefined {
  const entry = readJson('localStorage', key) as { pkceMark?: string } | null;
  return entry ? entry.pkceMark : undefined;
}

function storeSession(key: string, session: Session): void {
  quietly(() => {
    if (!markOf(key)) window.localStorage.setItem(key, JSON.stringify({ pkceMark: randomState() }));
  });
  session.mark = markOf(key);
  quietly(() => {
    window.sessionStorage.setItem(key, JSON.stringify(session));
  });
}

function storedSession(key: string): Session | undefined {
  const session = readJson('sessionStorage', key) as Session | null;
  if (session && session.accessToken && (!session.mark || session.mark === markOf(key))) return session;
  erase('sessionStorage', key);
  return undefined;
}

/** Ends the session that `persistInSession` keeps under this prefix, in every tab. */
export function clearPersistedSession(prefix?: string): void {
  erase('sessionStorage', sdkKey(prefix));
  erase('localStorage', sdkKey(prefix));
}

/** Keeps the login across reloads of this tab, and clears the token that the SDK left in localStorage. */
export function persistInSession(client: SdkClient, prefix?: string): void {
  const key = sdkKey(prefix);
  const store: SessionStore = {
    read: () => storedSession(key),
    write(session) {
      if (session) storeSession(key, session);
      else erase('sessionStorage', key);
    },
    signOut() {
      clearPersistedSession(prefix);
    },
  };
  (client as SdkInternals).pkceStore = store;
  watchSignOut(client);
  if (!markOf(key)) erase('localStorage', key);
  // Version 12 of the SDK used this name.
  erase('localStorage', sdkKey(prefix, 'access_token'));
  // A sign-out in another tab takes this tab's token out of storage at once.
  if (typeof document !== 'undefined') window.addEventListener('storage', store.read);
}
