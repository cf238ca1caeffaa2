// Which folder is the root of a site, and at what address, going by a URL that must lead to one of its files.
import { join } from 'node:path';
import { readUserFile } from '../../source/encoding.js';
import { folderOf, foldersUpFrom } from '../../source/kinds.js';
import { attributeOf, elementsOf } from '../../source/markup.js';
import { fileAt, urlPathOf } from '../serve/folder.js';

export interface Mount {
  /** Under the served folder. */
  root: string;
  /** The path at which the root is served. It starts and ends with a slash. */
  base: string;
}

/** The mount that explains most of a URL's path, among those that hold the page. */
function mountFor(served: string, page: string, pathname: string): Mount | undefined {
  const names = pathname.split('/');
  for (let depth = 1; depth < names.length; depth++) {
    const rest = names.slice(depth).join('/');
    const root = [...foldersUpFrom(folderOf(page))].find((folder) => fileAt(join(served, folder), rest));
    if (root !== undefined) return { root, base: `${names.slice(0, depth).join('/')}/` };
  }
  return undefined;
}

function scriptsFromRoot(file: string): string[] {
  const scripts = elementsOf(readUserFile(file)).filter(({ tag }) => tag === 'script');
  const urls = scripts.map((script) => attributeOf(script, 'src')?.value ?? '');
  return urls.filter((url) => /^\/[^/]/.test(url)).map((url) => url.split(/[?#]/)[0]!);
}

/** The page's own scripts say most. A redirect URI that is no file is a route of the page itself. */
export function mountOf(served: string, page: string, redirectUri?: URL): Mount {
  const file = fileAt(served, urlPathOf(page));
  const clues = [...(file ? scriptsFromRoot(file) : []), ...(redirectUri ? [redirectUri.pathname] : [])];
  const [mount] = clues.flatMap((pathname) => mountFor(served, page, pathname) ?? []);
  return mount ?? { root: redirectUri && file ? folderOf(page) : '', base: '/' };
}
