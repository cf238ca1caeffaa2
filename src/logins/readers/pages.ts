// The code that can run while a login's reply is in the address.
import { filesOfFlow, filesRunningWith, filesUnder } from '../../analysis/app-files.js';
import { fileOf, parentOf } from '../../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../../analysis/flows.js';
import { namesAFile, pageAt, redirectPath } from '../../analysis/redirects.js';
import { returnPagesOf } from '../../analysis/returns.js';
import { isBrowserCode } from '../../analysis/sites/browser.js';
import { closure, unique } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import { importersOf, pagesRunning } from '../../source/graph.js';
import { baseName, commonFolder, isUnitTest, kindOf } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { Accounts } from './accounts.js';
import { pagesReachedBy } from './carrying.js';

/** A worker's address is that of its script, and never has a fragment. */
const IS_WORKER = /\bimportScripts\(|\bself\.(addEventListener\(.(fetch|install)|skipWaiting)/;
const USES_ROUTER = /\buse(Route|Location|Hash)|\$route\b|\$app\/|Route(Snapshot|Middleware)|ActivatedRoute/;
const FILE_NAME = /['"`/]([\w.-]{1,100}\.(?:m?js|html?))['"`?]/g;
const AMD_NAME = /['"`/]([\w.-]{1,100})['"`]/g;

/** The pages at the flow's redirect URIs. `isCertain` is false if a URI does not name one of the project's files. */
function redirectPagesOf(flow: Flow): { pages: string[]; isCertain: boolean } {
  const found = flow.siteFiles.flatMap((file) =>
    redirectUrisIn(file).map((uri) => {
      const path = redirectPath(uri);
      const from = pagesRunning(file.project, file.path)[0] ?? file.path;
      const page = path === undefined ? undefined : pageAt(file.project, from, path);
      return { page, isCertain: Boolean(page && namesAFile(path!)) };
    }),
  );
  const pages = found.flatMap(({ page }) => page ?? []);
  return { pages, isCertain: found.length > 0 && found.every(({ isCertain }) => isCertain) };
}

/** Files that no page or import leads to, but that a loader or a router may fetch by name. */
function withFetchedByName(project: Project, paths: string[], folder: string): string[] {
  const isLoose = (path: string): boolean =>
    kindOf(path) === 'page'
      ? !/<(!doctype|html|body)\b/i.test(project.text(path))
      : !importersOf(project, path).length && !pagesRunning(project, path).length;
  const loose = filesUnder(project, folder).filter(isLoose);
  const usesAmd = paths.some((path) => /\bdata-main\b|\brequire(js)?(\.config)?\(\s{0,9}[[{]/.test(project.text(path)));
  return closure(paths, (path) => {
    const matches = loose.length ? project.text(path).matchAll(usesAmd ? AMD_NAME : FILE_NAME) : [];
    const names = new Set(Array.from(matches, ([, name]) => name!));
    return loose
      .filter((other) => names.has(baseName(other)) || names.has(baseName(other).replace(/\.js$/, '')))
      .flatMap((other) => filesRunningWith(project, other));
  });
}

/** Where a build makes the page, a router or a convention can put any of the package's files on it. */
function builtWith(project: Project, path: string): string[] {
  const folder = pagesRunning(project, path).length ? undefined : packageFolderOf(project, path);
  const isTemplate = (other: string): boolean => /^(index|app)\./.test(baseName(other));
  return (folder === undefined ? [] : filesUnder(project, folder)).filter(
    (other) =>
      packageFolderOf(project, other) === folder &&
      (kindOf(other) === 'page' ? isTemplate(other) : !pagesRunning(project, other).length) &&
      /location|hash|fragment|route|\.URL|page\.url/i.test(project.text(other)) &&
      (isBrowserCode({ project, path: other }) || USES_ROUTER.test(project.text(other))),
  );
}

/** `forwardedTo` are further pages, to which the app passes the fragment on. */
function filesSeeingReply(flow: Flow, forwardedTo: string[]): string[] {
  const { project } = flow.siteFiles[0]!;
  const redirects = redirectPagesOf(flow);
  const takers = [...flow.reads, ...flow.sdkLogins].map(({ node }) => fileOf(node).path);
  const isBuilt = flow.siteFiles.some(({ path }) => !pagesRunning(project, path).length);
  // A page that only starts the login never sees the reply, if the login is known to end elsewhere.
  const own =
    redirects.isCertain && !isBuilt ? takers.flatMap((path) => filesRunningWith(project, path)) : filesOfFlow(flow);
  const paths = unique([
    ...own,
    ...[
      ...redirects.pages,
      ...returnPagesOf(flow).filter((page) => !flow.pages.includes(page)),
      ...forwardedTo,
    ].flatMap((page) => filesRunningWith(project, page)),
    ...flow.siteFiles.flatMap(({ path }) => builtWith(project, path)),
  ]);
  return withFetchedByName(project, paths, commonFolder(paths)).filter(
    (path) => !isUnitTest(path) && !IS_WORKER.test(project.text(path)),
  );
}

/** The page at which an SDK login ends, if that login only starts and the page is not among those that run it. */
export function pageThatMustRead(flow: Flow): string | undefined {
  const onlyStarts = flow.sdkLogins.every(({ call }) => call && parentOf(call)!.type === 'ExpressionStatement');
  const isElsewhere = (file: SourceFile, path: string): boolean =>
    namesAFile(path) && !flow.pages.includes(pageAt(file.project, file.path, path) ?? '');
  return (onlyStarts && flow.pages.length ? flow.siteFiles : [])
    .flatMap((file) =>
      redirectUrisIn(file)
        .flatMap((uri) => redirectPath(uri) ?? [])
        .filter((path) => isElsewhere(file, path)),
    )
    .map(baseName)[0];
}

function accountsWith(flow: Flow, forwardedTo: string[]): Accounts {
  const accounts = new Accounts(flow.siteFiles[0]!.project, filesSeeingReply(flow, forwardedTo), flow);
  const further = accounts.reads
    .flatMap((read) => accounts.endsOf(read).filter(({ fate }) => fate === 'load'))
    .flatMap(pagesReachedBy)
    .filter((page) => !accounts.paths.includes(page) && !forwardedTo.includes(page));
  return further.length ? accountsWith(flow, [...forwardedTo, ...further]) : accounts;
}

/** The reads on each page that the login returns to, and on each to which the app forwards the fragment from there. */
export const accountsOf = memo((flow: Flow): Accounts => accountsWith(flow, []));
