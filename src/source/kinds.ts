import { posix } from 'node:path';

/**
 * `script`, `page` and `component` files are parsed. The others are searched as text.
 * A `view` is a template that can load scripts, in a syntax that is not HTML.
 */
export type FileKind = 'script' | 'page' | 'component' | 'view' | 'native' | 'terraform' | 'settings';

const EXTENSIONS: Record<FileKind, string> = {
  script: 'js jsx ts tsx mjs cjs mts cts',
  page: 'html htm xhtml ejs hbs handlebars mustache njk nunjucks liquid twig erb jinja jinja2 j2 jsp cshtml aspx ascx master php phtml page component',
  component: 'vue svelte astro',
  view: 'pug jade haml slim',
  native: 'cs java kt kts swift py go',
  terraform: 'tf tfvars',
  settings: 'json jsonc json5 env yml yaml properties',
};

const KINDS = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, list]) =>
    list.split(' ').map((extension) => [extension, kind as FileKind]),
  ),
);

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Without a trailing slash; empty for the audited folder itself. */
export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

export const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

/** As `posix.join`, which is slow on the long paths of a deep tree. `folder` is already normal. */
export function joined(folder: string, path: string): string {
  const [lead] = /^(?:\.\.?\/)*/.exec(path)!;
  const rest = path.slice(lead.length);
  let base = folder;
  for (let ups = lead.split('..').length - 1; ups && base; ups--) base = folderOf(base);
  const isPlain = base && rest && !/(?:^|\/)\.{0,2}\/|\.$/.test(rest) && !/^\.|\/$/.test(folder);
  return isPlain ? `${base}/${rest}` : posix.join(folder, path);
}

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot + 1).toLowerCase() : '';
}

export function kindOf(path: string): FileKind | undefined {
  return KINDS.get(extensionOf(path)) ?? (baseName(path).startsWith('.env.') ? 'settings' : undefined);
}

export function isWebSource(path: string): boolean {
  const kind = kindOf(path);
  return (kind === 'script' && !/\.d\.[cm]?ts$/i.test(path)) || kind === 'page' || kind === 'component';
}

/** Large, and never the home of a login. */
export const isLockFile = (path: string): boolean =>
  /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|go\.sum)$|\.lock$/.test(path);

/** Spares opening the commonest binary files. Any other is known by its first bytes. */
export const hasBinaryExtension = (path: string): boolean =>
  /\.(?:png|jpe?g|gif|webp|ico|woff2?|[ot]tf|eot|mp[34]|wav|pdf|zip|gz|jar|class|dll|exe)$/i.test(path);

export const isStaticPage = (path: string): boolean => /\.x?html?$/i.test(path);

export const isUnitTest = (path: string): boolean => /[.-](test|spec)\.\w+$|(^|\/)__(tests|mocks)__\//i.test(path);

/** The folder itself, then each of its parents, ending with the audited folder. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; current; current = folderOf(current)) yield current;
  yield '';
}

export function commonFolder(paths: string[]): string {
  const holdsAll = (folder: string): boolean => !folder || paths.every((path) => path.startsWith(`${folder}/`));
  return [...foldersUpFrom(folderOf(paths[0] ?? ''))].find(holdsAll) ?? '';
}
