import { posix } from 'node:path';
import { addTo, closure, groupBy, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import type { Content } from './content.js';
import { extensionOf, folderOf, foldersUpFrom, isWebSource, kindOf } from './kinds.js';
import type { Project } from './project.js';
import { clueOfImport, cluesOfFile, fileNamed, resolveImport, resolveScriptUrl } from './resolve.js';
import { scriptUrlsIn } from './script-urls.js';
import { maskFrontmatter } from './template-tags.js';

// Imports are read from text, since parsing every file to find its neighbours would cost more than the audit.
const IMPORT = /\b(?:from|import|require|templateUrl:)\s{0,20}\(?\s{0,20}["']([^"'\n]{1,300})["']/g;
const INCLUDE =
  /\b(?:(?:include|extends|require)(?:_once)?[\s(]{1,9}["']?|MasterPageFile=["']~?)([\p{L}\w./-]{1,200})|\{\{~?>\s{0,9}([\p{L}\w./-]{1,200})/gu;

export const isPage = (path: string): boolean => kindOf(path) === 'page' || kindOf(path) === 'view';

/** Reads a file's text once, for all the projects that share it. */
function fromText(read: (path: string, text: string) => string[]): (project: Project, path: string) => string[] {
  const ofContent = memoByName((content: Content, path: string) => read(path, content.text));
  return memoByName((project: Project, path: string) => {
    const content = project.content(path);
    return content?.origin === 'app' ? ofContent(content, path) : [];
  });
}

/** The URLs of a page's script elements, as written. */
export const scriptUrlsOf = fromText(scriptUrlsIn);

const scriptsOf = memoByName((project: Project, page: string): string[] =>
  isPage(page) ? unique(scriptUrlsOf(project, page).flatMap((url) => resolveScriptUrl(project, page, url) ?? [])) : [],
);

export const specifiersOf = fromText((path, text) => {
  if (!isWebSource(path)) return [];
  const code = extensionOf(path) === 'astro' ? maskFrontmatter(text) : text;
  return unique(Array.from(code.matchAll(IMPORT), (match) => match[1]!));
});

export const importsOf = memoByName((project: Project, path: string): string[] =>
  specifiersOf(project, path).flatMap((specifier) => resolveImport(project, path, specifier) ?? []),
);

/** The partial templates that a server template pulls in. */
const partialsOf = memoByName((project: Project, page: string): string[] => {
  if (!isPage(page)) return [];
  const extension = page.slice(page.lastIndexOf('.'));
  return [...project.text(page).matchAll(INCLUDE)].flatMap(([, name, partial]) => {
    const stems = name ? [name] : [partial!, `partials/${partial}`];
    // Some engines start from the page's folder, and some from the top of the views.
    for (const folder of foldersUpFrom(folderOf(page))) {
      const paths = stems.flatMap((stem) => [stem, stem + extension]).map((file) => posix.join(folder || '.', file));
      const found = paths.flatMap((path) => fileNamed(project, path) ?? []);
      if (found.length) return found;
    }
    return [];
  });
});

function reversed(edgesOf: (project: Project, path: string) => string[]): (project: Project, path: string) => string[] {
  const indexOf = memo((project: Project) => {
    const index = new Map<string, string[]>();
    for (const path of project.paths) for (const target of edgesOf(project, path)) addTo(index, target, path);
    return index;
  });
  return (project, path) => indexOf(project).get(path) ?? [];
}

const importsByClue = memo((project: Project) => {
  const imports = project.paths.flatMap((path) =>
    specifiersOf(project, path).map((specifier) => ({ path, specifier })),
  );
  return groupBy(imports, ({ path, specifier }) => clueOfImport(project, path, specifier));
});

/** The importers of each file, among the imports with one clue. Most imports are thus never resolved. */
const importersByClue = memoByName((project: Project, clue: string) =>
  groupBy(importsByClue(project).get(clue) ?? [], ({ path, specifier }) => resolveImport(project, path, specifier)),
);

export const importersOf = memoByName((project: Project, target: string): string[] =>
  cluesOfFile(target)
    .flatMap((clue) => importersByClue(project, clue).get(target) ?? [])
    .map(({ path }) => path)
    .sort(),
);

/** The pages with a script element for this file. */
export const pagesLoading = reversed(scriptsOf);
const includersOf = reversed(partialsOf);

/** The file, and all that import it, however indirectly. */
export const dependantsOf = memoByName((project: Project, path: string): string[] =>
  closure([path], (current) => importersOf(project, current)),
);

/** The pages on which a file's code runs. Empty where a build makes that link. */
export const pagesRunning = memoByName((project: Project, path: string): string[] =>
  unique(
    dependantsOf(project, path).flatMap((file) =>
      isPage(file) && !importersOf(project, file).length ? [file] : pagesLoading(project, file),
    ),
  ),
);

/** A page's own file, its partials, and the scripts that they load directly: all share one global scope. */
export const partsOfPage = memoByName((project: Project, page: string): string[] => {
  const hosts = closure([page], (current) => includersOf(project, current));
  const templates = closure(hosts, (current) => partialsOf(project, current));
  return unique(templates.flatMap((template) => [template, ...scriptsOf(project, template)]));
});

/** Lists of files. Files with a page or an importer in common get the very same list, so work on it can be shared. */
export type FileGroups = string[][];

/** The files that share globals with this one: the parts of each page that runs it. */
export const globalScopesOf = (project: Project, path: string): FileGroups =>
  pagesRunning(project, path).map((page) => partsOfPage(project, page));

export const globalScopeMates = (project: Project, path: string): string[] =>
  unique([path, ...globalScopesOf(project, path).flat()]);

/** The files that could be handed a value made in this one. */
export const neighboursOf = memoByName((project: Project, path: string): FileGroups => {
  const dependants = dependantsOf(project, path);
  return [dependants, ...globalScopesOf(project, path), ...dependants.map((file) => importsOf(project, file))];
});
