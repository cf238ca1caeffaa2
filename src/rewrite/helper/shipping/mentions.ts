// The places in any text file that name a page or a script. Each may be a way of shipping it that would miss the helper.
import type { Place } from '../../../analysis/ast.js';
import { addTo, groupBy } from '../../../model/collections.js';
import { memo, memoByName } from '../../../model/memo.js';
import {
  baseName,
  commonFolder,
  folderOf,
  foldersUpFrom,
  inFolder,
  isStaticPage,
  isUnitTest,
  joined,
  kindOf,
} from '../../../source/kinds.js';
import type { Project } from '../../../source/project.js';
import { fileNamed, nearestTo } from '../../../source/resolve.js';

export interface Mention extends Place {
  /** The path as it stands there. */
  written: string;
}

const EXTENSION = /\.(?:[cm]?[jt]sx?|x?html?|php)(?!\.?[\w-])/gi;
const PATH_CHARACTER = /[\p{L}\p{M}\p{N}_@.*/\\~-]/u;
const LONGEST_PATH = 300;

/** Prose, records, tests and the settings of editors and linters ship nothing. */
const NEVER_SHIPS = [
  /\.(mdx?|markdown|rst|adoc|map|log|har|patch|diff|sarif|snap|s?css|less|svg)$/i,
  /(^|\/)(readme|licen[cs]e|changelog|notice|codeowners|[jt]sconfig|karma|jest|sonar-|\.?eslint|biome)[^/]*$/i,
  /(^|\/)\.(\w+ignore|prettier|editorconfig|gitattributes|jshint|vscode\/|idea\/|vs\/)|pkce-migrate/,
  /(^|\/)(tests?|e2e|cypress|coverage)\//,
];

const isSavedReport = (text: string): boolean => /"(ruleId|fingerprint)s?"\s*:/.test(text);

const keyOf = (path: string): string => baseName(path.replaceAll('\\', '/')).toLowerCase();

function* mentionsIn(path: string, text: string): Generator<Mention> {
  for (const { index, 0: extension } of text.matchAll(EXTENSION)) {
    let start = index;
    while (start > Math.max(index - LONGEST_PATH, 0) && PATH_CHARACTER.test(text[start - 1]!)) start--;
    const end = index + extension.length;
    if (start < index) yield { path, start, end, written: text.slice(start, end) };
  }
}

const mentionsByName = memo((project: Project) => {
  const index = new Map<string, Mention[]>();
  for (const path of project.textPaths) {
    if (isUnitTest(path) || NEVER_SHIPS.some((pattern) => pattern.test(path))) continue;
    const text = project.text(path);
    if (kindOf(path) === 'settings' && isSavedReport(text)) continue;
    for (const mention of mentionsIn(path, text)) addTo(index, keyOf(mention.written), mention);
  }
  return index;
});

const filesByName = memo((project: Project) => groupBy(project.paths, keyOf));

const foldersWithSites = memo(
  (project: Project) =>
    new Set(
      project.paths
        .filter((path) => isStaticPage(path) || baseName(path) === 'package.json')
        .flatMap((path) => [...foldersUpFrom(folderOf(path))]),
    ),
);

/** Whether `from` lies in a site or package of its own, off the way to `file`. */
function isOfOtherApp(project: Project, from: string, file: string): boolean {
  const common = commonFolder([from, file]);
  const branch = [...foldersUpFrom(folderOf(from))].find((folder) => folder && folderOf(folder) === common);
  return branch !== undefined && foldersWithSites(project).has(branch);
}

/** A path may start at the file that holds it, at a folder above that, or at a root that cannot be seen. */
function filesMeantBy(project: Project, { path: from, written }: Mention): string[] {
  if (/node_modules|bower_components/.test(written)) return [];
  const path = written.replace(/\\+/g, '/');
  const beside = fileNamed(project, joined(folderOf(from), path.replace(/^\/+/, '')));
  if (beside && beside !== from) return [beside];
  const segments = path.split('/').filter((segment) => !/^[.~]*$/.test(segment));
  const mayBeMeant = (file: string | undefined): file is string =>
    file !== undefined && file !== from && (/^[/~]/.test(path) || !isOfOtherApp(project, from, file));
  for (let skipped = 0; skipped < segments.length; skipped++) {
    const ending = segments.slice(skipped).join('/');
    const above = [...foldersUpFrom(folderOf(from))]
      .map((folder) => fileNamed(project, inFolder(folder, ending)))
      .find((file) => mayBeMeant(file) || (file && ending.includes('/')));
    if (above) return [above];
    const named = filesByName(project).get(keyOf(path)) ?? [];
    const fitting = named.filter((file) => file.toLowerCase().endsWith(`/${ending.toLowerCase()}`) && mayBeMeant(file));
    const nearest = nearestTo(from, fitting);
    // From a folder off to the side, a bare name that many files have is about none of them.
    const isVague =
      nearest.length > 1 && !ending.includes('/') && !nearest[0]!.startsWith(inFolder(folderOf(from), ''));
    if (nearest.length) return isVague ? [] : nearest;
  }
  return [];
}

const mentionsByFile = memoByName((project: Project, name: string) => {
  const index = new Map<string, Mention[]>();
  for (const mention of mentionsByName(project).get(name) ?? [])
    for (const file of filesMeantBy(project, mention)) addTo(index, file, mention);
  return index;
});

export const mentionsOf = (project: Project, path: string): Mention[] =>
  mentionsByFile(project, keyOf(path)).get(path) ?? [];

const patternsByFolder = memoByName((project: Project, name: string) =>
  groupBy(mentionsByName(project).get(name) ?? [], ({ path, written }) =>
    folderOf(joined(folderOf(path), written.replace(/\\+/g, '/'))),
  ),
);

/** Patterns such as `src/*.html` that take in this file. */
export const patternsFor = (project: Project, path: string): Mention[] =>
  patternsByFolder(project, `*${path.slice(path.lastIndexOf('.'))}`).get(folderOf(path)) ?? [];
