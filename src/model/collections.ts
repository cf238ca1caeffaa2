export const unique = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** Items whose key is undefined are left out. */
export function groupBy<Key, Item>(
  items: Iterable<Item>,
  keyOf: (item: Item, index: number) => Key | undefined,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  (Array.isArray(items) ? (items as Item[]) : [...items]).forEach((item, index) => {
    const key = keyOf(item, index);
    if (key !== undefined) addTo(groups, key, item);
  });
  return groups;
}

/** The starting items and all that can be reached from them. Cycles end. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Item[] {
  const reached = new Set(start);
  for (const item of reached) for (const neighbour of next(item)) reached.add(neighbour);
  return [...reached];
}
