import { closure, groupBy, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import { dependantsOf, importsOf, pagesRunning, partsOfPage } from '../source/graph.js';
import { folderOf, foldersUpFrom, isUnitTest, isWebSource } from '../source/kinds.js';
import { packageFolderOf } from '../source/manifest.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import type { Flow } from './flows.js';

/** The web source under a folder. The paths are sorted, so a folder's files stand together. */
export const filesUnder = memoByName((project: Project, folder: string): string[] => {
  const prefix = folder && `${folder}/`;
  let start = 0;
  for (let end = project.paths.length; start < end;) {
    const middle = (start + end) >> 1;
    if (project.paths[middle]! < prefix) start = middle + 1;
    else end = middle;
  }
  let stop = start;
  while (project.paths[stop]?.startsWith(prefix)) stop++;
  return project.paths.slice(start, stop).filter(isWebSource);
});

/** The files that run in the same page as this one. */
export const filesRunningWith = memoByName((project: Project, path: string): string[] => {
  const pages = pagesRunning(project, path);
  const entries = pages.length ? pages.flatMap((page) => partsOfPage(project, page)) : dependantsOf(project, path);
  return closure([path, ...entries], (file) => importsOf(project, file));
});

/** Its pages are among them. */
export const filesOfFlow = memo((flow: Flow): string[] =>
  unique(flow.siteFiles.flatMap(({ project, path }) => filesRunningWith(project, path))),
);

/** Whether any of the app's pages or scripts holds the pattern. */
export function appHolds(flow: Flow, pattern: RegExp): boolean {
  const { project } = flow.siteFiles[0]!;
  return filesOfFlow(flow).some((path) => pattern.test(project.text(path)));
}

/** The folder whose files share an origin, and so storage, with this one: its package, or the top of its site. */
export function siteFolderOf(project: Project, path: string): string {
  const [page] = pagesRunning(project, path);
  const sites = [...foldersUpFrom(folderOf(page ?? path))].filter((folder) =>
    project.has(folder ? `${folder}/index.html` : 'index.html'),
  );
  return packageFolderOf(project, path) ?? sites.at(-1) ?? '';
}

/** Parses those of `paths` whose text matches. */
export const parsedMatching = (project: Project, paths: string[], pattern: RegExp): SourceFile[] =>
  paths.flatMap((path) => (pattern.test(project.text(path)) && project.file(path)) || []);

/** A unit test signs nobody in, so it is neither a fault nor evidence. */
export const withoutTests = (files: SourceFile[]): SourceFile[] => files.filter(({ path }) => !isUnitTest(path));

const appOf = (project: Project, path: string): string => packageFolderOf(project, path) ?? '/';

const pathsByApp = memo((project: Project) =>
  groupBy(project.paths, (path) => (isWebSource(path) && !isUnitTest(path) ? appOf(project, path) : undefined)),
);

/** The source files under the same package.json whose text matches. */
export const appFilesWith = ({ project, path }: SourceFile, pattern: RegExp): SourceFile[] =>
  parsedMatching(project, pathsByApp(project).get(appOf(project, path)) ?? [], pattern);
