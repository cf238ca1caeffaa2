export const PREFIX = 'pkce-login:';

/** An entry of the helper's own. */
export interface Entry {
  value: unknown;
  until: number;
}

/** The browser may refuse storage, as it does in some frames. */
export function quietly<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function readJson(area: 'sessionStorage' | 'localStorage', key: string): unknown {
  return quietly((): unknown => JSON.parse(window[area].getItem(key) || 'null'));
}

export function erase(area: 'sessionStorage' | 'localStorage', key: string): void {
  quietly(() => {
    window[area].removeItem(key);
  });
}

/** Stores in the tab, and says whether the browser allowed it. */
export function save(key: string, value: unknown, minutes: number, owner: Window = window): boolean {
  const entry: Entry = { value, until: Date.now() + minutes * 60000 };
  const isSaved = quietly(() => {
    owner.sessionStorage.setItem(PREFIX + key, JSON.stringify(entry));
    return true;
  });
  return Boolean(isSaved);
}

export function remove(key: string): void {
  quietly(() => {
    window.sessionStorage.removeItem(PREFIX + key);
  });
}

/** The live entries whose keys start with `kind`. Expired ones are removed on the way. */
export function saved(kind: string, area: 'sessionStorage' | 'localStorage' = 'sessionStorage'): unknown[] {
  const keys = (quietly(() => Object.keys(window[area])) || []).filter((key) => key.startsWith(PREFIX + kind));
  const values: unknown[] = [];
  keys.forEach((key) => {
    const entry = readJson(area, key) as Entry | null;
    if (entry && entry.until > Date.now()) values.push(entry.value);
    else erase(area, key);
  });
  return values;
}
