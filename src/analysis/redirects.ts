import { groupBy } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { baseName, folderOf, kindOf } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import { nearestTo } from '../source/resolve.js';
import { HOLE } from './text.js';

const stemOf = (path: string): string =>
  baseName(path)
    .replace(/\.\w+$/, '')
    .toLowerCase();

/** Each page under its own name, and an index page also under its folder's. */
const pagesByStem = memo((project: Project) => {
  const pages = project.paths.filter((path) => kindOf(path) === 'page');
  const byFolder = groupBy(pages, (path) => (stemOf(path) === 'index' ? folderOf(path) : undefined));
  const byStem = groupBy(pages, (path) =>
    stemOf(path) === 'index' ? baseName(folderOf(path)).toLowerCase() : stemOf(path),
  );
  return { byFolder, byStem };
});

/** The path of a redirect URI; undefined where its end is not known. */
export function redirectPath(uri: string): string | undefined {
  const path = uri.split(/[?#]/)[0]!.replace(/^\w+:\/\/[^/]*/, '');
  return path.endsWith(HOLE) ? undefined : path;
}

export const namesAFile = (path: string): boolean => /\.\w+$/.test(path);

/** The project's page that a redirect URI most likely shows, seen from the file that sends it. */
export function pageAt(project: Project, from: string, path: string): string | undefined {
  const { byFolder, byStem } = pagesByStem(project);
  const segments = path
    .replace(/(^|\/)index\.\w+$/i, '')
    .split('/')
    .filter(Boolean);
  const [named] = nearestTo(from, byStem.get(stemOf(segments.at(-1) ?? '/')) ?? []);
  if (segments.length && (named || namesAFile(segments.at(-1)!))) return named;
  for (let folder = folderOf(from); ; folder = folderOf(folder)) {
    if (byFolder.has(folder) || !folder) return byFolder.get(folder)?.[0];
  }
}
