// Which folder holds the app that a file belongs to.
import { groupBy, unique } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { pagesRunning } from '../source/graph.js';
import { baseName, commonFolder, folderOf, foldersUpFrom, isUnitTest, kindOf } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import type { Analysis } from './analysis.js';
import type { TextSite } from './text-sites/text-site.js';

const PROJECT_FILE =
  /^(?:package\.json|composer\.json|pom\.xml|build\.gradle(?:\.kts)?|.+\.(?:cs|vb|fs)proj|Gemfile|go\.mod|pubspec\.yaml|pyproject\.toml|requirements\.txt|Package\.swift|sfdx-project\.json|appsscript\.json)$/;

const projectFolders = memo(
  ({ textPaths }: Project) => new Set(textPaths.filter((path) => PROJECT_FILE.test(baseName(path))).map(folderOf)),
);

/** The nearest folder above the file that has the project file of any language. */
export const projectFolderOf = (project: Project, path: string): string | undefined =>
  [...foldersUpFrom(folderOf(path))].find((folder) => projectFolders(project).has(folder));

/** The folder of the files and of the pages that run them. Where a build or a server makes the page, their project's. */
export function homeOf(project: Project, paths: string[]): string {
  const pages = paths.flatMap((path) => pagesRunning(project, path));
  const common = commonFolder([...paths, ...pages]);
  return pages.length ? common : (projectFolderOf(project, paths[0]!) ?? common);
}

/** Each of these folders holds one of the files, at any depth. */
export const foldersHolding = (paths: string[]): Set<string> =>
  new Set(unique(paths.map(folderOf)).flatMap((folder) => [...foldersUpFrom(folder)]));

const foldersAbove = (path: string): string[] => [...foldersUpFrom(folderOf(path))];

/** The home of each login, given by its files. A folder that serves a login further up is a part of that app. */
function distinctHomesOf(project: Project, logins: string[][]): string[] {
  const homes = logins.map((paths) => homeOf(project, paths));
  const served = new Set(
    logins.flatMap((paths, at) => paths.flatMap(foldersAbove).filter((folder) => folder.length > homes[at]!.length)),
  );
  const all = new Set(homes);
  const isLoneScript = ([path]: string[], home: string): boolean =>
    kindOf(path!) === 'script' &&
    !pagesRunning(project, path!).length &&
    foldersAbove(home).some((folder) => folder !== home && all.has(folder));
  return unique(homes.filter((home, at) => !served.has(home) && !isLoneScript(logins[at]!, home)));
}

/** One folder for each app that signs in. A project with a single login is one app, wherever in it that login is. */
export function appFoldersOf({ project, flows }: Analysis, found: Pick<TextSite, 'place' | 'sign'>[]): string[] {
  const searched = found.filter(
    ({ sign = '', place }) => /^(sdk-login|request|unknown-type)$/.test(sign) && kindOf(place.path) !== 'settings',
  );
  const logins = [
    ...flows.map(({ siteFiles }) => siteFiles.map(({ path }) => path).filter((path) => !isUnitTest(path))),
    ...searched.map(({ place }) => [place.path]),
  ].filter((paths) => paths.length);
  const byProject = groupBy(logins, ([path]) => projectFolderOf(project, path!) ?? '');
  const folders = [...byProject].flatMap(([projectFolder, own]) => {
    const homes = distinctHomesOf(project, own);
    return projectFolder && homes.length === 1 ? projectFolder : homes;
  });
  return unique(folders).sort();
}
