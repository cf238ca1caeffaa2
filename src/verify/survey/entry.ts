// Where the browser goes in, for one login.
import { join } from 'node:path';
import { isInside } from '../../source/discover.js';
import type { Framing } from '../frame.js';
import { isOffLimits } from '../hosts.js';
import type { VerifySettings } from '../options.js';
import { DEFAULT_SITE, isWebUrl, openApp, type App } from '../serve/app.js';
import { fileAt, urlPathOf } from '../serve/folder.js';
import type { Version } from '../stage/version.js';
import type { StandIn } from '../stand-in.js';
import { withLaunchParameters } from './launch.js';
import { mountOf } from './mount.js';
import { UNKNOWN_LOGIN, type KnownLogin } from './survey.js';

export interface Entry {
  login: KnownLogin;
  /** Under the served folder. Absent for the folder's or the server's own first page. */
  page?: string;
  /** The address that the app must be served to match. */
  redirectUri?: URL;
}

/** A login with the entries to try for it, in order. It has none if what is served does not hold it. */
export interface Target {
  login: KnownLogin;
  entries: Entry[];
}

const MOST_PAGES_TRIED = 3;

const pathOf = (open: string): string => open.split(/[?#]/)[0]!.replace(/^\/+/, '');

/** A page's path under the served folder, which may be a part of the source or a build of it. */
function servedPath(served: string, page: string): string | undefined {
  const names = page.split('/');
  return names.map((_, depth) => names.slice(depth).join('/')).find((path) => fileAt(served, urlPathOf(path)));
}

function entryAt(login: KnownLogin, page?: string): Entry {
  const [only, ...others] = login.redirectUris.map((uri) => new URL(uri));
  return { login, page, redirectUri: only && others.length === 0 && !isOffLimits(only) ? only : undefined };
}

export function targetsOf(logins: KnownLogin[], served: string, settings: VerifySettings): Target[] {
  const { open, serve, build } = settings;
  const isServer = isWebUrl(served);
  const pagesOf = ({ pages }: KnownLogin): string[] => {
    if (isServer) return [];
    const inside = build ? pages : pages.filter((page) => isInside(serve ?? '.', page));
    return inside.flatMap((page) => servedPath(served, page) ?? []);
  };

  if (open !== undefined) {
    const isOpened = (page: string): boolean => fileAt(served, urlPathOf(page)) === fileAt(served, pathOf(open));
    const login = logins.find((each) => pagesOf(each).some(isOpened)) ?? logins[0] ?? UNKNOWN_LOGIN;
    return [{ login, entries: [entryAt(login, pagesOf(login).find(isOpened))] }];
  }
  const targets = (logins.length ? logins : [UNKNOWN_LOGIN]).map((login) => ({
    login,
    entries: pagesOf(login)
      .slice(0, MOST_PAGES_TRIED)
      .map((page) => entryAt(login, page)),
  }));
  // Where a build or a server links the code to its page, the first page is the way in.
  const isLinkedElsewhere = isServer || build !== undefined || serve !== undefined || logins.length === 0;
  const hasNoWayIn = targets.every(({ entries }) => entries.length === 0);
  if (isLinkedElsewhere && hasNoWayIn) targets[0]!.entries.push(entryAt(targets[0]!.login));
  return targets;
}

/** The entry with no launch parameters and no frame, should those be what keeps the app from signing in. */
export function withoutGuesses(entry?: Entry): Entry[] {
  if (!entry || (!entry.login.isWidget && Object.keys(entry.login.parameters).length === 0)) return [];
  return [{ ...entry, login: { ...entry.login, parameters: {}, isWidget: false } }];
}

export const framingOf = ({ login }: Entry, { frame }: VerifySettings): Framing | undefined =>
  frame ?? (login.isWidget ? 'plain' : undefined);

/** The app as it is served for this entry, and the addresses of the other pages that may use its session. */
export async function openEntry(
  version: Version,
  { login, page, redirectUri }: Entry,
  { site, open }: VerifySettings,
): Promise<{ app: App; otherPages: string[] }> {
  const served = await version.serve();
  const launched = (app: App): App => ({ ...app, start: withLaunchParameters(app.start, login.parameters) });
  if (isWebUrl(served))
    return { app: launched(await openApp(served, site ?? redirectUri?.origin, open)), otherPages: [] };

  const { root, base } = site === undefined ? mountOf(served, page ?? '', redirectUri) : { root: '', base: '/' };
  const underRoot = (path: string): string => urlPathOf(root ? path.slice(root.length + 1) : path);
  // A first page is opened by its folder's name, unless the app names it in full.
  const keepsName = redirectUri?.pathname.endsWith('/index.html') || open?.includes('index.html');
  const path = page === undefined ? undefined : underRoot(page).replace(keepsName ? /^$/ : /(?<=^|\/)index\.html$/, '');
  const first = path === undefined ? open : path + (/[?#].*/.exec(open ?? '')?.[0] ?? '');
  const address = site ?? new URL(base, redirectUri ?? DEFAULT_SITE).href;
  const app = launched(await openApp(join(served, root), address, first, version.folder));
  const others = login.otherPages.flatMap((other) => servedPath(served, other) ?? []);
  const inRoot = others.filter((other) => other !== page && (!root || other.startsWith(`${root}/`)));
  return { app, otherPages: inRoot.map((other) => new URL(underRoot(other), app.site).href + app.start.search) };
}

/** The entry that matches the redirect URI which the app was seen to send, if that is news. */
export function followingRedirect(entry: Entry, { logins }: StandIn, { site }: VerifySettings): Entry | undefined {
  const uri = logins[0]?.params.redirect_uri ?? '';
  if (site !== undefined || !isWebUrl(uri) || !URL.canParse(uri)) return undefined;
  const redirectUri = new URL(uri);
  return isOffLimits(redirectUri) || redirectUri.href === entry.redirectUri?.href
    ? undefined
    : { ...entry, redirectUri };
}
