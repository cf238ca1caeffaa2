// What the analysis knows of how to open each of an app's logins.
import { analyse } from '../../analysis/analysis.js';
import { redirectUrisIn, type Flow } from '../../analysis/flows.js';
import { isEmbeddedApp } from '../../analysis/sites/embedding.js';
import { librarySettingsIn } from '../../analysis/sites/libraries.js';
import { requestsIn } from '../../analysis/sites/requests.js';
import { sdkLoginsIn } from '../../analysis/sites/sdk.js';
import { isKnown } from '../../analysis/text.js';
import { openProject } from '../../engine/target.js';
import { closure, unique } from '../../model/collections.js';
import { UserError } from '../../model/errors.js';
import { PROVIDERS } from '../../providers/registry.js';
import { importsOf, pagesRunning, partsOfPage } from '../../source/graph.js';
import { HELPER_MARK } from '../../source/helper-mark.js';
import { baseName, folderOf, isStaticPage, isUnitTest, isWebSource } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import { launchParameters } from './launch.js';

/** A place that starts a login. Paths are relative to the app's folder. */
export interface KnownLogin {
  /** The file with the login call. */
  file: string;
  /** The static pages that run it, the likeliest first. None where a build or a server makes the page. */
  pages: string[];
  /** Pages that may use its session. */
  otherPages: string[];
  /** All that a change to the login could be in. */
  files: string[];
  redirectUris: string[];
  parameters: Record<string, string>;
  isWidget: boolean;
  provider?: string;
}

export interface Survey {
  logins: KnownLogin[];
  /** Whether a page loads a file from node_modules as it is. */
  servesPackages: boolean;
}

/** A login that has been migrated is no flow of the analysis. */
const HELPER_LOGIN = /WithPkce\(/;

const depthOf = (path: string): number => path.split('/').length;
const isIndex = (page: string): boolean => /^index\./i.test(baseName(page));
const likeliestFirst = (a: string, b: string): number =>
  depthOf(a) - depthOf(b) || Number(isIndex(b)) - Number(isIndex(a));

function startersOf({ siteFiles }: Flow): string[] {
  const callers = siteFiles.filter((file) => requestsIn(file).length + sdkLoginsIn(file).length > 0);
  const starters = callers.length > 0 ? callers : siteFiles.filter((file) => librarySettingsIn(file).length > 0);
  return starters.map(({ path }) => path);
}

/** The app's own code on a page; with no page, all the code of the file's package. */
function sourcesAround(project: Project, file: string, page?: string): string[] {
  if (page) return closure(partsOfPage(project, page), (path) => importsOf(project, path));
  const home = packageFolderOf(project, file) ?? folderOf(file);
  return project.paths.filter(
    (path) => isWebSource(path) && !isUnitTest(path) && (!home || path.startsWith(`${home}/`)),
  );
}

function describe(project: Project, file: string, flow?: Flow): KnownLogin {
  // A page in another folder may only name a script like this one.
  const isAbove = (page: string): number => Number(`/${file}`.startsWith(`/${folderOf(page)}`));
  const pages = pagesRunning(project, file)
    .filter(isStaticPage)
    .sort((a, b) => isAbove(b) - isAbove(a) || likeliestFirst(a, b));
  const sources = sourcesAround(project, file, pages[0]);
  const ownTexts = sources.map((path) => project.text(path)).filter((text) => !text.includes(HELPER_MARK));
  const redirectUris = (flow?.siteFiles ?? []).filter(({ path }) => path === file).flatMap(redirectUrisIn);
  return {
    file,
    pages,
    otherPages: [],
    files: unique([...sources, ...pages, ...(flow?.pages ?? []), ...(flow?.files ?? []).map(({ path }) => path)]),
    redirectUris: unique(redirectUris).filter((uri) => isKnown(uri) && /^https?:/.test(uri) && URL.canParse(uri)),
    parameters: launchParameters(ownTexts),
    isWidget: flow !== undefined && isEmbeddedApp(flow),
    provider: flow?.providerId,
  };
}

/** Each page that starts no login goes to the first login that it belongs to, or else to one in its folder. */
function shareOtherPages(project: Project, logins: KnownLogin[]): void {
  const firstPages = new Set(logins.map(({ pages }) => pages[0]));
  for (const page of project.paths.filter((path) => isStaticPage(path) && !firstPages.has(path))) {
    const isBeside = ({ pages: [first] }: KnownLogin): boolean =>
      first !== undefined && folderOf(first) === folderOf(page) && /<script/i.test(project.text(page));
    const owner = logins.find(({ files }) => files.includes(page));
    if (owner) owner.otherPages.unshift(page);
    else logins.find(isBeside)?.otherPages.push(page);
  }
}

function loginsIn(project: Project): KnownLogin[] {
  const { flows, flowOf } = analyse(project, PROVIDERS);
  const migrated = project.paths.filter((path) => isWebSource(path) && HELPER_LOGIN.test(project.text(path)));
  const all = unique([...flows.flatMap(startersOf), ...migrated])
    .filter((file) => !isUnitTest(file) && !project.text(file).includes(HELPER_MARK))
    .map((file) => describe(project, file, flowOf(file)))
    .sort((a, b) => likeliestFirst(a.pages[0] ?? a.file, b.pages[0] ?? b.file));

  // Two calls on one page are one login to a visitor, as are two in one bundle.
  const homeOf = ({ file, pages }: KnownLogin): string => pages[0] ?? `${packageFolderOf(project, file) ?? file}/`;
  const byHome = new Map<string, KnownLogin>();
  for (const login of all) {
    const first = byHome.get(homeOf(login));
    if (first) first.files = unique([...first.files, ...login.files]);
    else byHome.set(homeOf(login), login);
  }
  shareOtherPages(project, [...byHome.values()]);
  return [...byHome.values()];
}

export function survey(folder: string): Survey {
  let project: Project;
  try {
    ({ project } = openProject(folder, {}));
  } catch (error) {
    // A folder that git ignores whole has nothing to scan, and can still be served.
    if (error instanceof UserError) return { logins: [], servesPackages: false };
    throw error;
  }
  const servesPackages = project.paths.some(
    (path) => isStaticPage(path) && project.text(path).includes('node_modules/'),
  );
  return { logins: loginsIn(project), servesPackages };
}

/** For an app in which the analysis sees no login, such as a bundle, and for a server. */
export const UNKNOWN_LOGIN: KnownLogin = {
  file: '',
  pages: [],
  otherPages: [],
  files: [],
  redirectUris: [],
  parameters: {},
  isWidget: false,
};
