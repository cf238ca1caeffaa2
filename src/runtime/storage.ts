const PREFIX = 'pkce-login:';

/** The browser may refuse storage, as it does in some frames. */
export function quietly<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch (refusal) {
    return void refusal;
  }
}

/** Says whether the value could be stored. */
export function save(key: string, value: unknown, minutes: number, owner: Window = window): boolean {
  return !!quietly(() => {
    owner.sessionStorage.setItem(PREFIX + key, JSON.stringify({ value, until: Date.now() + minutes * 60000 }));
    return true;
  });
}

export function remove(key: string): void {
  quietly(() => window.sessionStorage.removeItem(PREFIX + key));
}

/** The live entries whose keys start with `kind`. Expired ones are removed on the way. */
export function saved<Value>(kind: string): Value[] {
  const values: Value[] = [];
  quietly(() =>
    Object.keys(window.sessionStorage).forEach((key) => {
      if (!key.startsWith(PREFIX + kind)) return;
      const entry = JSON.parse(window.sessionStorage.getItem(key) || '{}');
      if (entry.until > Date.now()) values.push(entry.value);
      else window.sessionStorage.removeItem(key);
    }),
  );
  return values;
}
