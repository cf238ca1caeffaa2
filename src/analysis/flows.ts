// Joins the places of each login across files.
import { addTo, closure, groupBy, unique } from '../model/collections.js';
import { memo } from '../model/memo.js';
import type { Provider } from '../providers/registry.js';
import { dependantsOf, importersOf, pagesRunning, partsOfPage } from '../source/graph.js';
import { commonFolder, folderOf, foldersUpFrom, isUnitTest } from '../source/kinds.js';
import { packageFolderOf } from '../source/manifest.js';
import type { SourceFile } from '../source/parse.js';
import { pageAt, redirectPath } from './redirects.js';
import { providerOfRequest } from './request-provider.js';
import { exchangesIn } from './sites/exchanges.js';
import { librarySettingsIn, type LibrarySetting } from './sites/libraries.js';
import type { Parameter } from './sites/parameters.js';
import { tokenReadsIn, type TokenRead } from './sites/readers.js';
import { requestsIn, type AuthorizeRequest } from './sites/requests.js';
import { isImplicitSdkLogin, sdkLoginsIn, type SdkLogin } from './sites/sdk.js';
import { HOLE, textsOf } from './text.js';

/** One app's login: where it is requested, where the reply is read, and the files around them. */
export interface Flow {
  /** The app's parsed files, those with a part of the login first. */
  files: SourceFile[];
  /** The files that hold a part of the login. */
  siteFiles: SourceFile[];
  pages: string[];
  requests: AuthorizeRequest[];
  sdkLogins: SdkLogin[];
  reads: TokenRead[];
  exchanges: Parameter[];
  librarySettings: LibrarySetting[];
  isImplicit: boolean;
  providerOf(request: AuthorizeRequest): Provider | undefined;
  providerId?: string;
}

const startsLogin = (file: SourceFile): boolean =>
  requestsIn(file).length + sdkLoginsIn(file).length + librarySettingsIn(file).length > 0;
const holdsSite = (file: SourceFile): boolean =>
  startsLogin(file) || tokenReadsIn(file).length + exchangesIn(file).length > 0;

/** What a file runs as part of: its pages; else its package, where a build makes the page; else its entry points. */
function hostsOf({ project, path }: SourceFile): string[] {
  if (isUnitTest(path)) return [path];
  const pages = pagesRunning(project, path);
  if (pages.length) return pages.flatMap((page) => partsOfPage(project, page).slice(0, 1).concat(page));
  const folder = packageFolderOf(project, path);
  return folder === undefined
    ? dependantsOf(project, path)
        .filter((file) => !importersOf(project, file).length)
        .concat(path)
    : [`${folder}/`];
}

export const redirectUrisIn = (file: SourceFile): string[] => [
  ...requestsIn(file).flatMap((request) =>
    request.values('redirect_uri').length ? request.values('redirect_uri') : HOLE,
  ),
  ...sdkLoginsIn(file).flatMap(({ redirectUri }) => (redirectUri ? textsOf(redirectUri) : [])),
];

const redirectPagesOf = (file: SourceFile): string[] =>
  redirectUrisIn(file).flatMap((uri) => {
    const path = redirectPath(uri);
    return (
      (path !== undefined && pageAt(file.project, pagesRunning(file.project, file.path)[0] ?? file.path, path)) || []
    );
  });

/** Splits files into groups that share no key. */
function connected(files: SourceFile[], keysOf: (file: SourceFile) => string[]): SourceFile[][] {
  const keys = new Map(files.map((file) => [file, keysOf(file)]));
  const unvisited = new Map<string, SourceFile[]>();
  for (const [file, own] of keys) for (const key of own) addTo(unvisited, key, file);
  const take = (key: string): SourceFile[] => {
    const sharers = unvisited.get(key) ?? [];
    unvisited.delete(key);
    return sharers;
  };
  const placed = new Set<SourceFile>();
  return files.flatMap((file) => {
    if (placed.has(file)) return [];
    const group = closure([file], (member) => keys.get(member)!.flatMap(take));
    for (const member of group) placed.add(member);
    return [group];
  });
}

const homeOf = (group: SourceFile[]): string =>
  commonFolder(group.flatMap(({ project, path }) => [path, ...pagesRunning(project, path)]));

/** A page that only reads a token belongs to the nearest login above it that does not say where it returns to. */
function adoptLoneReaders(groups: SourceFile[][]): SourceFile[][] {
  const mayEndElsewhere = (group: SourceFile[]): boolean =>
    group.some(startsLogin) &&
    !group.some((file) => tokenReadsIn(file).length) &&
    !group.some((file) =>
      redirectPagesOf(file).some(
        (page) => group.some((member) => hostsOf(member).includes(page)) && sdkLoginsIn(file).length,
      ),
    );
  const open = new Map<string, SourceFile[][]>();
  for (const group of groups.filter(mayEndElsewhere)) {
    const { project, path } = group[0]!;
    for (const folder of unique([homeOf(group), packageFolderOf(project, path) ?? homeOf(group)]))
      addTo(open, folder, group);
  }
  const links = new Map<SourceFile, string[]>(groups.flatMap((group) => group.map((file) => [file, [group[0]!.path]])));
  for (const group of groups.filter((candidate) => !candidate.some(startsLogin))) {
    const folder = [...foldersUpFrom(folderOf(group[0]!.path))].find((parent) => open.has(parent));
    for (const owner of folder === undefined ? [] : open.get(folder)!) links.get(group[0]!)!.push(owner[0]!.path);
  }
  return connected(groups.flat(), (file) => links.get(file)!);
}

function toFlow(siteFiles: SourceFile[], providers: readonly Provider[]): Flow {
  const requests = siteFiles.flatMap(requestsIn);
  const sdkLogins = siteFiles.flatMap(sdkLoginsIn);
  const reads = siteFiles.flatMap(tokenReadsIn);
  const librarySettings = siteFiles.flatMap(librarySettingsIn);
  const providerOf = memo((request: AuthorizeRequest) => providerOfRequest(request, siteFiles, providers));
  const named = [
    ...requests.map((request) => providerOf(request)?.id ?? knownHost(request)),
    ...librarySettings.map(({ provider }) => provider),
  ];
  return {
    files: [...siteFiles],
    siteFiles,
    pages: unique(siteFiles.flatMap(({ project, path }) => pagesRunning(project, path))),
    requests,
    sdkLogins,
    reads,
    exchanges: siteFiles.flatMap(exchangesIn),
    librarySettings,
    isImplicit:
      reads.length + librarySettings.length > 0 ||
      requests.some(({ isImplicit }) => isImplicit) ||
      sdkLogins.some(isImplicitSdkLogin),
    providerOf,
    providerId: sdkLogins.length || named.includes('genesys') ? 'genesys' : named.find(Boolean),
  };
}

/** A provider that we have no data on goes by its host name. */
export const knownHost = ({ endpoints }: AuthorizeRequest): string | undefined =>
  endpoints.flatMap((endpoint) => /^https?:\/\/([\w.-]+\.[a-z]+)[:/]/.exec(endpoint)?.[1] ?? [])[0];

export function findFlows(files: SourceFile[], providers: readonly Provider[]): Flow[] {
  const siteFiles = files.filter(holdsSite);
  const hosts = new Set(siteFiles.flatMap(hostsOf));
  const groups = connected(siteFiles, (file) => [
    ...hostsOf(file),
    ...redirectPagesOf(file).filter((page) => hosts.has(page)),
  ]);
  const flows = adoptLoneReaders(groups).map((group) => toFlow(group, providers));

  // A reader that could not be tied to a request most likely serves the project's only provider.
  const [onlyProvider, ...others] = unique(flows.flatMap(({ providerId }) => providerId ?? []));
  for (const flow of others.length ? [] : flows) if (!flow.siteFiles.some(startsLogin)) flow.providerId = onlyProvider;

  const byHost = new Map(flows.flatMap((flow) => flow.siteFiles.flatMap(hostsOf).map((host) => [host, flow] as const)));
  const byHome = groupBy(flows, (flow) => homeOf(flow.siteFiles));
  for (const file of flows.length ? files.filter((other) => !holdsSite(other)) : []) {
    const sharing = hostsOf(file).flatMap((host) => byHost.get(host) ?? []);
    const [flow] = sharing.length
      ? sharing
      : [...foldersUpFrom(folderOf(file.path))].flatMap((folder) => byHome.get(folder) ?? []);
    flow?.files.push(file);
  }
  return flows;
}
