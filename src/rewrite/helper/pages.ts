// Gets the classic form of the helper onto a page.
import { posix } from 'node:path';
import { redirectUrisIn, type Flow } from '../../analysis/flows.js';
import { shellAtPage, type Shell } from '../../analysis/frameworks.js';
import { policyAgainst } from '../../analysis/hosting/script-policy.js';
import { namesAFile, redirectPath } from '../../analysis/redirects.js';
import { returnPagesOf } from '../../analysis/returns.js';
import { groupBy } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import {
  baseName,
  commonFolder,
  extensionOf,
  folderOf,
  inFolder,
  isStaticPage,
  joined,
  kindOf,
} from '../../source/kinds.js';
import { attributeOf, type Element } from '../../source/markup.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { decline } from '../decline.js';
import { scriptsOn } from './early-code.js';
import { isBuilt, isBundled } from './form.js';
import type { PageLoad, Spot } from './loads.js';
import { OF_ONE_KIND } from './modules.js';
import { isServedFromItsFolder } from './serving.js';
import { isIgnoredFolder } from './shipping/edits.js';
import { lineOf, shippingOf, shipsWithNeighbours } from './shipping/shipping.js';
import { findHelperCopy } from './stamp.js';

/** These would take parts of the helper's source for their own syntax. */
const REWRITES_SCRIPTS = /^(jsp|cshtml)$/;
/** A template's tag that may open or close a branch. */
const CONTROL_TAG = /\{%|<%(?![=-])|\{\{[~ ]?([#/^]|else|end|if|range|define|block)|<\?(?!=)|<\/?\w+:\w|^[ \t]*[@}]/m;

/** A server that answers /oauth/callback with this page would look for a relative URL under /oauth/. */
const returnsToDeeperPath = memo((flow: Flow): boolean => {
  const paths = flow.siteFiles.flatMap(redirectUrisIn).flatMap((uri) => redirectPath(uri) ?? []);
  return paths.some((path) => /\/[^/]+\/[^/]+$/.test(path) && !namesAFile(path));
});

const takesRelativeUrls = (page: SourceFile, flow?: Flow): boolean =>
  isServedFromItsFolder(page.project, page.path) &&
  !isBuilt(page) &&
  !page.elements.some(({ tag }) => tag === 'base') &&
  !(flow && returnsToDeeperPath(flow));

/** A relative URL that was matched to a file elsewhere by its name may simply be dead. */
const mayBeDead = (page: SourceFile, url: string, path: string): boolean =>
  /^[\w./-]+$/.test(url) &&
  !url.startsWith('/') &&
  joined(folderOf(page.path), url).toLowerCase() !== path.toLowerCase() &&
  takesRelativeUrls(page);

/**
 * A file beside one of the page's scripts has a URL like that script's, however the page is served.
 * `caller` is the script that needs the helper: if its URL is dead, so is the need.
 */
const besideScripts = (page: SourceFile, caller?: string): Spot[] =>
  scriptsOn(page).flatMap(({ url, path, isModule }) => {
    if (!url || !path || !url.includes(baseName(path)) || !page.project.text(path)) return [];
    if (page.project.listing.unwritable.has(path)) return [];
    if ((isModule && isBundled(page)) || (path !== caller && mayBeDead(page, url, path))) return [];
    const urlOf = (name: string): string => url.replace(baseName(path), name).replace(/(\.js)\?[\w=.&-]*$/, '$1');
    return { folder: folderOf(path), witness: path, urlOf };
  });

const pagesByFolder = memo((project: Project) =>
  groupBy(project.paths, (path) => (kindOf(path) === 'page' ? folderOf(path) : undefined)),
);

/** Where the pages at the top of a site keep their scripts, and that folder itself. */
const spotsAtTop = memoByName((project: Project, top: string): Spot[] => {
  const pages = (pagesByFolder(project).get(top) ?? []).filter((page) => isServedFromItsFolder(project, page));
  const scripts = pages
    .flatMap((page) => project.file(page) ?? [])
    .flatMap((page) => besideScripts(page))
    .filter(({ witness }) => witness!.startsWith(inFolder(top, '')));
  const spots = [...scripts, ...pages.map((witness) => ({ folder: top, witness }))];
  return [...groupBy(spots, ({ folder }) => folder).values()].map(([first]) => first!);
});

/** The highest folder that the page's own paths, or its login's other pages, show to be part of its site. */
function topOfSite(page: SourceFile, flow?: Flow): string {
  const climbing = page.elements
    .filter(({ tag }) => tag === 'script' || tag === 'link')
    .flatMap((element) => (attributeOf(element, 'src') ?? attributeOf(element, 'href'))?.value.split('?')[0] ?? [])
    .filter((url) => url.startsWith('../'))
    .map((url) => joined(folderOf(page.path), url))
    .filter((path) => page.project.has(path));
  const above = (flow ? returnPagesOf(flow) : []).filter((other) =>
    page.path.startsWith(inFolder(folderOf(other), '')),
  );
  return commonFolder([page.path, ...climbing, ...above]);
}

/** A framework's page is served at every route, so a URL relative to it would lead astray. */
export function publicSpotOf(shell: Shell | undefined): Spot | undefined {
  const served = shell?.publicFolder;
  return served && { folder: served.path, urlOf: (name) => served.url + name };
}

/** `script` is the file on the page that calls the helper. */
function spotsFor(page: SourceFile, script: string | undefined, flow?: Flow): Spot[] {
  const { project, path } = page;
  if (policyAgainst(project, path, 'file')) return [];
  const beside = besideScripts(page, script);
  const own = beside.filter(({ witness }) => witness === script);
  if (own.length && shippingOf(project, script!).lists.length) return own;
  const relative = (spot: Spot): Spot => ({
    ...spot,
    urlOf: (name) => encodeURI(posix.relative(`/${folderOf(path)}`, `/${inFolder(spot.folder, name)}`)),
  });
  const top = topOfSite(page, flow);
  // A page that is shipped by name may be shipped without the rest of its site.
  const { lists, unknown } = shippingOf(project, path);
  const above = top === folderOf(path) || lists.length || unknown ? [] : spotsAtTop(project, top);
  const reached = takesRelativeUrls(page, flow) ? [{ folder: folderOf(path), witness: path }, ...above] : [];
  const isUnfitting = ({ folder }: Spot): number => Number(OF_ONE_KIND.test(baseName(folder)));
  const served = publicSpotOf(shellAtPage(project, path));
  const spots = [...own, ...beside, ...(served ? [] : reached.map(relative))]
    .filter(({ folder, witness }) => shipsWithNeighbours(project, witness!) && !isIgnoredFolder(project, folder))
    .sort((a, b) => isUnfitting(a) - isUnfitting(b));
  return served ? [...spots, served] : spots;
}

/** The first script, short of those that a template may render without the one that needs the helper. */
function anchorOn(page: SourceFile, needer: Element | undefined): Element | undefined {
  const scripts = scriptsOn(page).map(({ element }) => element);
  if (isStaticPage(page.path) && !/\{%|<%|\{\{[#-]/.test(page.text)) return scripts[0] ?? needer;
  let anchor = needer ?? scripts[0];
  for (const earlier of scripts.filter(({ start }) => anchor && start < anchor.start).toReversed()) {
    if (CONTROL_TAG.test(page.text.slice(earlier.content?.end ?? earlier.end, anchor!.start))) break;
    anchor = earlier;
  }
  return anchor;
}

function whyNoFile(page: SourceFile): string {
  const { project, path } = page;
  const policy = policyAgainst(project, path, 'file');
  if (policy) return `the Content-Security-Policy in ${policy.path} allows no script file of the app's`;
  const { unknown } = shippingOf(project, path);
  return unknown
    ? `${lineOf(project, unknown)} names this page, and may not ship a file beside it`
    : 'a file beside this page may not be served';
}

export const helperOn = (page: SourceFile): string | undefined =>
  [page.path, ...scriptsOn(page).flatMap(({ path }) => path ?? [])].find(
    (path) => findHelperCopy(page.project.text(path))?.form === 'classic',
  );

/** `needer` is the element whose code or link calls the helper, or `script` the file that does. */
export interface Caller {
  needer?: Element;
  script?: string;
}

/** Undefined if the page can load no file that is sure to be there. */
export function loadFileOnPage(page: SourceFile, { needer, script }: Caller, flow?: Flow): PageLoad | undefined {
  const load = { kind: 'page', path: page.path, page } as const;
  const copy = helperOn(page);
  if (copy) return { ...load, copy, spots: [] };
  const before = anchorOn(page, needer ?? scriptsOn(page).find(({ path }) => script && path === script)?.element);
  const spots = spotsFor(page, script, flow);
  return before && spots.length ? { ...load, before, spots } : undefined;
}

export function loadOnPage(page: SourceFile, { needer }: Caller, flow?: Flow): PageLoad {
  const { project, path } = page;
  const fromFile = loadFileOnPage(page, { needer }, flow);
  if (fromFile) return fromFile;
  const before =
    anchorOn(page, needer) ??
    decline(`there is no place in ${path} to load the helper; add an empty script element there, then run fix again`);
  const policy = policyAgainst(project, path, 'inline');
  if (policy && policyAgainst(project, path, 'file'))
    decline(
      "this Content-Security-Policy would block the helper; add 'self' to its script-src, then run fix again",
      policy,
    );
  if (policy || REWRITES_SCRIPTS.test(extensionOf(path))) {
    decline(
      `fix cannot tell which folder is served with ${path}; have that page load any script file of the app's, even an empty one, then run fix again`,
    );
  }
  return { kind: 'page', path, page, before, copy: path, spots: [], reason: whyNoFile(page) };
}
