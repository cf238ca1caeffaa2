// Which version of a package an app has.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readUserFile } from '../../source/encoding.js';
import { pagesRunning, scriptUrlsOf } from '../../source/graph.js';
import { baseName } from '../../source/kinds.js';
import { MAX_FILE_BYTES } from '../../source/limits.js';
import { declaredRange } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import { resolveScriptUrl } from '../../source/resolve.js';
import type { Versions } from './library.js';

export interface Copy {
  name: string;
  version?: string;
  /** Undefined where the version cannot be told. */
  isRecent?: boolean;
}

const partsOf = (version: string): number[] => [0, 1, 2].map((index) => parseInt(version.split('.')[index]!) || 0);

function compareVersions(a: string, b: string): number {
  const others = partsOf(b);
  return partsOf(a).reduce((order, part, index) => order || part - others[index]!, 0);
}

/** The oldest version that a range allows; undefined for a tag, a URL or a range with no lower end. */
function oldestIn(range: string): string | undefined {
  const starts = range.split('||').map((part) => /^\s*(?:[~^=v]|>=?)*\s*(\d[\d.x*]*)(?![\w/])/.exec(part)?.[1]);
  return starts.includes(undefined) ? undefined : (starts as string[]).toSorted(compareVersions)[0];
}

function readIfSmall(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_FILE_BYTES ? readUserFile(path) : '';
  } catch {
    return '';
  }
}

function installedVersion({ project, path }: SourceFile, name: string): string | undefined {
  for (let folder = dirname(join(project.root, path)); ; folder = dirname(folder)) {
    const version = /"version"\s*:\s*"(\d[^"]*)"/.exec(readIfSmall(join(folder, 'node_modules', name, 'package.json')));
    if (version || dirname(folder) === folder || existsSync(join(folder, '.git'))) return version?.[1];
  }
}

/** The copies that pages load with a script element: from a CDN, from the project, or from elsewhere. */
function loadedCopies(file: SourceFile, name: string, first: string, feature?: string): Copy[] {
  const { project } = file;
  const stem = baseName(name).replace(/-js$/, '');
  const isLibrary = new RegExp(`(?:^|/)${stem}(?:-js)?(?:[@/]|(?:[.-](?:min|slim|\\d+))*\\.js)`, 'i');
  return pagesRunning(project, file.path).flatMap((page) =>
    scriptUrlsOf(project, page).flatMap((url): Copy | [] => {
      if (!isLibrary.test(url)) return [];
      const local = resolveScriptUrl(project, page, url);
      if (local && project.text(local)) return [];
      if (local && feature) return { name, isRecent: readIfSmall(join(project.root, local)).includes(feature) };
      const version = new RegExp(`${stem}(?:-js)?[@/-]v?(\\d+(?:\\.\\d+){0,2})`, 'i').exec(url)?.[1];
      if (version) return { name, version, isRecent: compareVersions(version, first) >= 0 };
      return url.includes('node_modules/') ? [] : { name };
    }),
  );
}

/** The copy of a library that a file runs with; of several, the least capable. */
export function copyUsedBy(file: SourceFile, versions: Versions, feature?: string): Copy | undefined {
  for (const [name, first] of Object.entries(versions)) {
    const loaded = loadedCopies(file, name, first, feature);
    if (loaded.length) return loaded.find(({ isRecent }) => !isRecent) ?? loaded[0];
    const range = declaredRange(file.project, file.path, name);
    const version = installedVersion(file, name) ?? (range && oldestIn(range));
    if (version) return { name, version, isRecent: compareVersions(version, first) >= 0 };
    if (range !== undefined) return { name };
  }
  return undefined;
}
