// A script that would be left out, by its place or by git, is read after all if a page loads it.
import { closure } from '../model/collections.js';
import { filesInIgnored } from './discover.js';
import { isPage, scriptUrlsOf, specifiersOf } from './graph.js';
import { kindOf } from './kinds.js';
import { isVendoredPath } from './origin.js';
import type { Project } from './project.js';
import { resolveImport, resolveScriptUrl } from './resolve.js';

const isScript = (path: string): boolean => kindOf(path) === 'script';

const isExcluded = (project: Project, path: string): boolean => !project.has(path) || isVendoredPath(path);

const whyIgnoredIsKept = (path: string): string =>
  `git ignores ${path}, so a change to it would not be committed; if it is built, migrate its source and rebuild it, and otherwise stop ignoring it and run fix again`;

/** The project as if every script were read. Ignored folders can be huge, so they are listed only on demand. */
function withEveryScript(project: Project): Project {
  const { root, listing } = project;
  const ignored = listing.ignored.flatMap((path) => (path.endsWith('/') ? filesInIgnored(root, path) : path));
  const files = [...listing.files, ...ignored.filter(isScript)].sort();
  return project.withListing({ ...listing, files, loaded: new Set(files.filter((path) => isExcluded(project, path))) });
}

/** The scripts that pages load, directly or through imports. A file that is read anyway is preferred to a namesake. */
function scriptsOfPages(project: Project): string[] {
  let wider: Project | undefined;
  const everything = (): Project => (wider ??= withEveryScript(project));
  const mayBeIgnored = (address: string): boolean => project.listing.ignored.length > 0 && !address.includes('//');

  function loadedBy(path: string): string[] {
    const reader = isExcluded(project, path) ? everything() : project;
    const urls = isPage(path) ? scriptUrlsOf(reader, path) : [];
    const imports = specifiersOf(reader, path).filter((specifier) => /^[./]/.test(specifier));
    const find = (resolve: typeof resolveImport, address: string): string | undefined =>
      resolve(project, path, address) ?? (mayBeIgnored(address) ? resolve(everything(), path, address) : undefined);
    return [
      ...urls.flatMap((url) => find(resolveScriptUrl, url) ?? []),
      ...imports.flatMap((specifier) => find(resolveImport, specifier) ?? []),
    ];
  }
  const pages = project.paths.filter((path) => isPage(path) && !isVendoredPath(path));
  return closure(pages, loadedBy).filter(isScript);
}

export function withLoadedScripts(project: Project): Project {
  const { listing } = project;
  if (!listing.ignored.length && !project.paths.some((path) => isScript(path) && isVendoredPath(path))) return project;
  const loaded = new Set(scriptsOfPages(project).filter((path) => isExcluded(project, path)));
  if (!loaded.size) return project;
  const ignored = [...loaded].filter((path) => !project.has(path));
  return project.withListing({
    ...listing,
    loaded,
    files: [...listing.files, ...ignored].sort(),
    ignored: listing.ignored.filter((path) => !loaded.has(path)),
    unwritable: new Map([...listing.unwritable, ...ignored.map((path) => [path, whyIgnoredIsKept(path)] as const)]),
  });
}
