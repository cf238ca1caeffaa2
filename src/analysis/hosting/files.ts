// The files around an app that decide how it is served: host settings, server code, infrastructure.
import { groupBy } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import {
  baseName,
  commonFolder,
  folderOf,
  foldersUpFrom,
  isStaticPage,
  isUnitTest,
  kindOf,
} from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';

const PROSE = /\.(md|mdx|markdown|rst|adoc|txt|map|snap|har|log)$|(^|\/)(readme|changelog|license)$/i;
const COMMENT = /^[ \t]*(?:#|\/\/|\/?\*+ )[^\r\n]*|<!--[^]*?(?:-->|$(?![^]))/gm;

export const isProse = (path: string): boolean => PROSE.test(path);

/** A file's text without its comment lines, at the same offsets. No more is common to all languages. */
export const activeTextOf = memoByName((project: Project, path: string): string =>
  project.text(path).replace(COMMENT, (comment) => ' '.repeat(comment.length)),
);

/** The files of any kind, other than prose and tests, that hold the pattern outside a comment line. */
export const filesHolding = (project: Project, pattern: RegExp): string[] =>
  project.textPaths.filter(
    (path) =>
      !isProse(path) &&
      !isUnitTest(path) &&
      pattern.test(project.text(path)) &&
      pattern.test(activeTextOf(project, path)),
  );

/** A server that sends another folder's site may still have pages of its own, for errors and mail. */
const isPageOfSite = (path: string): boolean =>
  kindOf(path) === 'page' &&
  (baseName(path).startsWith('index.') || (isStaticPage(path) && !/error|\b\d[\dx]{2}\b|mail|offline/i.test(path)));

/** The folders that have a site's page in them or below. */
const siteFoldersOf = memo((project: Project) => {
  return new Set(project.paths.filter(isPageOfSite).flatMap((page) => [...foldersUpFrom(folderOf(page))]));
});

/** The folder under `shared` that leads to `path`; undefined if `path` is in `shared` itself. */
const branchTo = (path: string, shared: string): string | undefined =>
  [...foldersUpFrom(folderOf(path))].find((folder) => folder !== shared && folderOf(folder) === shared);

/** Whether a file may be about the app that holds `appFile`. It is, unless it lies in the folder of another site. */
export function isAround(project: Project, file: string, appFile: string): boolean {
  const shared = commonFolder([file, appFile]);
  const [branch, appBranch] = [branchTo(file, shared), branchTo(appFile, shared)];
  if (branch === undefined || appBranch === undefined || !siteFoldersOf(project).has(branch)) return true;
  const home = packageFolderOf(project, appFile);
  const isBuiltTogether = home !== undefined && home === packageFolderOf(project, file) && kindOf(appFile) !== 'page';
  return isBuiltTogether || project.text(file).includes(`../${baseName(appBranch)}`);
}

/** Makes a search that runs once for a project, and then gives the finds around any app. */
export function searchAround<Found extends { path: string }>(
  pattern: RegExp,
  read: (text: string, path: string, project: Project) => Found[],
): (project: Project, appFile: string) => Found[] {
  const findsOf = memo((project: Project) =>
    groupBy(
      filesHolding(project, pattern).flatMap((path) => read(activeTextOf(project, path), path, project)),
      ({ path }) => path,
    ),
  );
  return memoByName((project: Project, appFile: string) =>
    [...findsOf(project)].flatMap(([path, finds]) => (isAround(project, path, appFile) ? finds : [])),
  );
}
