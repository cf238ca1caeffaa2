/** Computes once for each key object. The results go when the key does, so nothing outlives a project. */
export function memo<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return (key) => {
    let result = results.get(key) as Value;
    if (result === undefined && !results.has(key)) results.set(key, (result = compute(key)));
    return result;
  };
}

/** The same for an object and a name. */
export function memoByName<Key extends object, Value>(
  compute: (key: Key, name: string) => Value,
): (key: Key, name: string) => Value {
  const resultsOf = memo<Key, Map<string, Value>>(() => new Map());
  return (key, name) => {
    const results = resultsOf(key);
    let result = results.get(name) as Value;
    if (result === undefined && !results.has(name)) results.set(name, (result = compute(key, name)));
    return result;
  };
}

/** A memo for questions that can lead back to themselves: the inner asking gets an empty answer. */
export function acyclicMemo<Key extends object, Item>(compute: (key: Key) => Item[]): (key: Key) => Item[] {
  const results = new WeakMap<Key, Item[]>();
  return (key) => {
    let result = results.get(key);
    if (!result) {
      results.set(key, []);
      results.set(key, (result = compute(key)));
    }
    return result;
  };
}
