import { groupBy } from './collections.js';

/** Puts each item under the deepest of the folders that holds its file. `.` holds all; what none holds is under ``. */
export function groupByFolder<Item>(
  items: Item[],
  folders: string[],
  fileOf: (item: Item) => string,
): Map<string, Item[]> {
  const known = new Set(folders);
  function holderOf(path: string): string {
    const folder = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    if (!folder) return known.has('.') ? '.' : '';
    return known.has(folder) ? folder : holderOf(folder);
  }
  return groupBy(items, (item) => holderOf(fileOf(item)));
}
