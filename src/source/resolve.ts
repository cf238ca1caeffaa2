import { groupBy, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import { baseName, commonFolder, folderOf, inFolder, isStaticPage, joined, kindOf } from './kinds.js';
import { declaredRange, packageFolderOf, readJson } from './manifest.js';
import type { Project } from './project.js';
import { workspaceManifestFor, workspaceTargets } from './workspaces.js';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte', '.json'];

interface CompilerSettings {
  compilerOptions?: { baseUrl?: unknown; paths?: Record<string, unknown> };
}

/** Windows and macOS match names whatever their case and Unicode form, and apps written there rely on it. */
const folded = (path: string): string => path.normalize().toLowerCase();

const pathsByFolded = memo((project: Project) => groupBy(project.paths, folded));

const isSource = (project: Project, path: string): boolean => project.has(path) && kindOf(path) !== undefined;

/** The listed file that a path in the app's code stands for. */
export function fileNamed(project: Project, path: string): string | undefined {
  return isSource(project, path) ? path : pathsByFolded(project).get(folded(path))?.[0];
}

/** Each name that an import may use for a file: its path without the extension and, for an index file, its folder. */
function byImportName(paths: string[], spell: (path: string) => string): Map<string, string> {
  const byExtension = groupBy(paths, (path) => spell(path.slice(path.lastIndexOf('.'))));
  const named = EXTENSIONS.flatMap((extension) =>
    (byExtension.get(extension) ?? []).map((path) => [spell(path.slice(0, -extension.length)), path] as const),
  );
  const indexes = named
    .filter(([stem]) => baseName(stem) === 'index')
    .map(([stem, path]) => [folderOf(stem), path] as const);
  // Of two files with one name, the earlier is meant.
  return new Map([...named, ...indexes].reverse());
}

const filesByImportName = memo((project: Project) => byImportName(project.paths, (path) => path));
const filesByFoldedImportName = memo((project: Project) => byImportName(project.paths, folded));

/** TypeScript imports name the file that the compiler will write. */
const stemOf = (path: string): string => (path === '.' ? '' : path.replace(/\.[cm]?js$|\/$/, ''));

function fileAt(project: Project, path: string): string | undefined {
  if (isSource(project, path)) return path;
  return (
    filesByImportName(project).get(stemOf(path)) ??
    fileNamed(project, path) ??
    filesByFoldedImportName(project).get(stemOf(folded(path)))
  );
}

/** The path aliases that apply in a folder. */
const aliasSettingsIn = memoByName((project: Project, folder: string) =>
  ['tsconfig.json', 'tsconfig.app.json', 'jsconfig.json'].flatMap((name) => {
    const config = project.nearest(inFolder(folder, name), name);
    if (!config) return [];
    const { baseUrl, paths } = (readJson(project, config) as CompilerSettings).compilerOptions ?? {};
    const base = joined(folderOf(config), typeof baseUrl === 'string' ? baseUrl : '.');
    return { base, isBaseUrl: Boolean(baseUrl), aliases: Object.entries(paths ?? {}) };
  }),
);

function* aliasTargets(project: Project, from: string, specifier: string): Generator<string> {
  for (const { base, isBaseUrl, aliases } of aliasSettingsIn(project, folderOf(from))) {
    for (const [pattern, targets] of aliases) {
      const prefix = pattern.replace(/\*$/, '');
      if (!Array.isArray(targets) || !(prefix === pattern ? specifier === pattern : specifier.startsWith(prefix)))
        continue;
      for (const target of targets)
        yield joined(
          base,
          String(target).replace('*', () => specifier.slice(prefix.length)),
        );
    }
    if (isBaseUrl) yield joined(base, specifier);
  }
  yield* workspaceTargets(project, from, specifier);
  // Bundler aliases live in config that is code, but nearly always mean the source folder.
  const slash = specifier.indexOf('/');
  if (slash < 0 || /^@\w/.test(specifier) || declaredRange(project, from, specifier.slice(0, slash))) return;
  const folder = packageFolderOf(project, from) ?? '';
  for (const source of ['src/', 'app/', '', 'src/lib/']) {
    yield joined(folder, source + specifier);
    yield joined(folder, source + specifier.slice(slash + 1));
  }
}

export function resolveImport(project: Project, from: string, specifier: string): string | undefined {
  const [path = ''] = specifier.replace(/\\+/g, '/').split('?');
  if (path.startsWith('.')) return fileAt(project, joined(folderOf(from), path));
  if (path.startsWith('/')) return resolveScriptUrl(project, from, path);
  for (const target of aliasTargets(project, from, path)) {
    const found = fileAt(project, target);
    if (found) return found;
  }
  return undefined;
}

const NO_CLUE = '';
const clueOf = (path: string): string => folded(baseName(path)).split('.', 1)[0]!;

/** The start of a name, which is quick to get. If an import leads to a file, this is one of the file's clues. */
export function clueOfImport(project: Project, from: string, specifier: string): string {
  const mayBeAlias = (): boolean =>
    aliasSettingsIn(project, folderOf(from)).some(({ aliases }) => aliases.length) ||
    workspaceManifestFor(project, from, specifier) !== undefined;
  const mayBeRenamed = /^\/|[?\\]/.test(specifier) || (!specifier.startsWith('.') && mayBeAlias());
  return mayBeRenamed ? NO_CLUE : clueOf(specifier);
}

export const cluesOfFile = (path: string): string[] =>
  unique([NO_CLUE, clueOf(path), clueOf(path) === 'index' ? clueOf(folderOf(path)) : NO_CLUE]);

const scriptsByFoldedName = memo((project: Project) =>
  groupBy(project.paths, (path) => (kindOf(path) === 'script' ? folded(baseName(path)) : undefined)),
);

/** The candidates that share the deepest folder with `from`. */
export function nearestTo(from: string, candidates: string[]): string[] {
  const depths = candidates.map((path) => commonFolder([from, path]).length);
  const deepest = depths.reduce((a, b) => Math.max(a, b), 0);
  return candidates.filter((_, index) => depths[index] === deepest);
}

function decoded(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

/** The file behind a script's `src`. The served folder is unknown, so a rooted or templated URL matches by its end. */
export function resolveScriptUrl(project: Project, page: string, url: string): string | undefined {
  if (/^(https?:)?\/\//i.test(url)) return undefined;
  const address = decoded(url.trim()).replaceAll('\\', '/');
  const [path = ''] = address.split(/[?#](?!=|php)/);
  const relative = !path.startsWith('/') && fileNamed(project, joined(folderOf(page), path));
  if (relative) return relative;
  const tail = /[\p{L}\p{M}\w@ ./-]*\.[cm]?[jt]sx?\b/iu
    .exec(url.length > 500 ? '' : address)?.[0]
    .trim()
    .replace(/^[./]+/, '');
  if (!tail) return undefined;
  const named = scriptsByFoldedName(project).get(folded(baseName(tail))) ?? [];
  const segments = tail.split('/');
  const belongsToOtherSite = (folder: string): boolean =>
    isStaticPage(page) &&
    !`${folderOf(page)}/`.startsWith(folder && `${folder}/`) &&
    project.has(`${folder}/index.html`) &&
    !path.startsWith('/');
  // Leading segments may name a mount point, such as /static, and not a folder.
  for (let skipped = 0; skipped < Math.min(segments.length, 2); skipped++) {
    const ending = `/${segments.slice(skipped).join('/')}`;
    const fitting = named.filter((file) => folded(`/${file}`).endsWith(folded(ending)));
    const matches = nearestTo(
      page,
      fitting.filter((file) => !belongsToOtherSite(file.slice(0, -ending.length))),
    );
    if (matches.length) return matches.toSorted((a, b) => a.length - b.length)[0];
  }
  return undefined;
}
