// Gets the classic form of the helper onto a page.
import { posix } from 'node:path';
import type { Flow } from '../../analysis/flows.js';
import { redirectUrisIn } from '../../analysis/flows.js';
import { namesAFile, redirectPath } from '../../analysis/redirects.js';
import { pagesLoading } from '../../source/graph.js';
import { baseName, commonFolder, extensionOf, folderOf, isStaticPage } from '../../source/kinds.js';
import { attributeOf, type Element } from '../../source/markup.js';
import type { SourceFile } from '../../source/parse.js';
import { resolveScriptUrl } from '../../source/resolve.js';
import { decline } from '../decline.js';
import { isBundled } from './form.js';
import { helperPathIn } from './location.js';
import { findHelperCopy } from './stamp.js';
import { isServedFromItsFolder } from './serving.js';

/** `copy` is the file that holds the helper: one of its own, at `url`, or the page itself. */
export interface PageLoad {
  page: SourceFile;
  copy: string;
  url?: string;
  /** The element that the script goes before; absent if the page already loads the helper. */
  before?: Element;
}

interface LocalScript {
  element: Element;
  url: string;
  path: string;
}

/** These would take parts of the helper's source for their own syntax. */
const REWRITES_SCRIPTS = /^(jsp|cshtml|aspx)$/;

function localScriptsOf({ project, path: page, elements, text }: SourceFile): LocalScript[] {
  return elements.flatMap((element) => {
    const source = element.tag === 'script' ? attributeOf(element, 'src') : undefined;
    const url = source && text.slice(source.raw.start, source.raw.end);
    const path = url && resolveScriptUrl(project, page, url);
    return path ? { element, url, path } : [];
  });
}

/** A server that answers /oauth/callback with this page would look for a relative URL under /oauth/. */
function returnsToDeeperPath(flow?: Flow): boolean {
  const paths = (flow?.siteFiles ?? []).flatMap(redirectUrisIn).flatMap((uri) => redirectPath(uri) ?? []);
  return paths.some((path) => /\/[^/]+\/[^/]+$/.test(path) && !namesAFile(path));
}

function takesRelativeUrls(page: SourceFile, flow?: Flow): boolean {
  const isBuilt = isBundled(page) && !/(^|\/)(public|static|docs)\//.test(page.path);
  return (
    isServedFromItsFolder(page.project, page.path) &&
    !isBuilt &&
    !page.elements.some(({ tag }) => tag === 'base') &&
    !returnsToDeeperPath(flow)
  );
}

/** One copy serves all of a flow's pages where it can: beside the flow's first script, or else its topmost page. */
function sharedFolderOf(flow: Flow): string | undefined {
  const script = flow.siteFiles.find(
    ({ project, path, scripts }) => pagesLoading(project, path).length && !scripts[0]?.isModule,
  );
  return script ? folderOf(script.path) : flow.pages.map(folderOf).toSorted((a, b) => a.length - b.length)[0];
}

function anchorOn(page: SourceFile, needer: Element | undefined): Element {
  const scripts = page.elements.filter(({ tag }) => tag === 'script');
  // In a server template an earlier script may sit in a branch that is not always rendered.
  const isPlain = isStaticPage(page.path) && !/\{%|<%|\{\{#/.test(page.text);
  const anchor = isPlain ? (scripts[0] ?? needer) : (needer ?? scripts[0]);
  return (
    anchor ??
    decline(`there is no place in ${page.path} to load the helper; add a script element there, then run fix again`)
  );
}

/** `needer` is the element whose code or link calls the helper, or `script` the file that does. */
export function loadOnPage(
  page: SourceFile,
  { needer, script }: { needer?: Element; script?: string },
  flow?: Flow,
): PageLoad {
  const { project } = page;
  const locals = localScriptsOf(page);
  const loaded = [page.path, ...locals.map(({ path }) => path)].find(
    (path) => findHelperCopy(project.text(path))?.form === 'classic',
  );
  if (loaded) return { page, copy: loaded };

  const before = anchorOn(page, needer ?? locals.find(({ path }) => path === script)?.element);
  const copyIn = (folder: string): string => helperPathIn(project, folder, 'classic', 'js');
  const beside = ({ url, path }: LocalScript): PageLoad => {
    const copy = copyIn(folderOf(path));
    return { page, before, copy, url: url.replace(baseName(path), baseName(copy)).replace(/(\.js)\?[\w=.&-]*$/, '$1') };
  };
  const siblings = locals.filter(
    ({ url, path, element }) =>
      url.includes(baseName(path)) &&
      project.text(path) &&
      !(isBundled(page) && attributeOf(element, 'type')?.value === 'module'),
  );
  const shared = (flow && sharedFolderOf(flow)) ?? folderOf(script ?? page.path);
  const sibling = siblings.find(({ path }) => folderOf(path) === shared);
  if (sibling) return beside(sibling);
  if (takesRelativeUrls(page, flow)) {
    const top = commonFolder([page.path, `${shared}/.`]);
    const isOneSite =
      top === folderOf(page.path) ||
      flow?.pages.some((other) => folderOf(other) === top && isServedFromItsFolder(project, other));
    const copy = copyIn(isOneSite ? shared : folderOf(page.path));
    return { page, before, copy, url: encodeURI(posix.relative(`/${folderOf(page.path)}`, `/${copy}`)) };
  }
  if (siblings[0]) return beside(siblings[0]);
  if (REWRITES_SCRIPTS.test(extensionOf(page.path))) {
    decline(
      `fix cannot tell which folder is served with ${page.path}; move the login code into a script file, then run fix again`,
    );
  }
  return { page, before, copy: page.path };
}
