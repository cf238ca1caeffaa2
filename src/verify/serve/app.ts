// The app under test: a folder or a running server, shown to the browser at its public address.
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { basename, dirname, extname } from 'node:path';
import { urlToHttpOptions } from 'node:url';
import { UserError } from '../../model/errors.js';
import { fileAt, fileReply } from './folder.js';
import { isOffLimits } from '../hosts.js';
import { declaredHeaders } from './host-files.js';
import { redirect, text, withHeaders, type BrowserRequest, type Outcome } from '../http.js';
import { unbuiltModuleOf } from './unbuilt.js';

export interface App {
  /** The public address of the app's root. It ends in a slash. */
  site: URL;
  /** The first address that the browser opens. */
  start: URL;
  /** Where the app really runs, unless it is a folder. */
  server?: URL;
  serve(request: BrowserRequest): Outcome;
  warnings: Set<string>;
  filesSent: Set<string>;
}

/** The folder is there, but holds no page that a browser can start from. */
export class UnservableError extends UserError {}

export const BUILD_HINT = 'Give --build COMMAND, or --start COMMAND with --url URL.';
export const DEFAULT_SITE = 'https://localhost/';

export const isWebUrl = (value: string): boolean => /^https?:\/\//i.test(value);

export function webUrl(value: string, what: string): URL {
  if (isWebUrl(value) && URL.canParse(value)) return new URL(value);
  throw new UserError(`${what} must be a URL that starts with http:// or https://, not "${value}"`);
}

function appUrl(value: string, what: string): URL {
  const url = webUrl(value, what);
  if (isOffLimits(url)) throw new UserError(`${what} must be the app's own address, and ${url.host} is a provider's`);
  return url;
}

/** Takes the address of a page, too, as people paste their redirect URI. */
export function siteUrl(value: string): URL {
  const { origin, pathname } = appUrl(value, '--site');
  return new URL(origin + pathname.replace(/\/([^/]+\.html?)?$/i, '') + '/');
}

function startUrl(site: URL, open: string): URL {
  if (isWebUrl(open)) throw new UserError('--open takes a path in the app, such as /index.html?lang=en');
  return new URL(site.href + open.replace(/^\/+/, ''));
}

function folderApp(root: string, site: URL, open: string, project = root): App {
  const pathIn = (url: URL): string | undefined =>
    `${url.pathname}/`.startsWith(site.pathname) ? url.pathname.slice(site.pathname.length) : undefined;
  const fileFor = (path = ''): string | undefined =>
    fileAt(root, path) ?? (extname(path) ? undefined : fileAt(root, ''));

  const start = startUrl(site, open);
  const firstPage = fileFor(pathIn(start));
  if (!firstPage) {
    const pages = readdirSync(root).filter((name) => /\.html?$/i.test(name));
    const choices = pages.length ? `: ${pages.slice(0, 5).join(', ')}` : ', or build the app with --build';
    throw new UnservableError(
      `The app has no ${pathIn(start) || 'index.html'}. Name the first page with --open${choices}.`,
    );
  }
  const unbuilt = unbuiltModuleOf(root, firstPage);
  if (unbuilt) {
    throw new UnservableError(
      `${basename(firstPage)} loads ${unbuilt}, which a browser cannot run as it is. ${BUILD_HINT}`,
    );
  }

  const warnings = new Set<string>();
  const filesSent = new Set<string>();
  const headersFor = declaredHeaders(root, project, warnings);
  return {
    site,
    start,
    warnings,
    filesSent,
    serve({ url, headers }) {
      const path = pathIn(url);
      const isPage = headers.accept?.startsWith('text/html');
      const exact = path === undefined ? undefined : fileAt(root, path);
      const file = exact ?? (isPage && path ? fileFor(path) : undefined);
      if (!file) return text(404, `${url.pathname} is not in the app's folder.`);
      if (!exact) warnings.add(`${url.pathname} is no file, so index.html was sent. The real host must do the same.`);
      else if (basename(file) === 'index.html' && !/\/(index(\.html)?)?$/.test(url.pathname)) {
        return redirect(new URL(`${url.origin}${url.pathname}/${url.search}`));
      }
      filesSent.add(file);
      return withHeaders(fileReply(file), headersFor(`/${path}`));
    },
  };
}

export function isListening(server: URL): Promise<boolean> {
  const port = Number(server.port) || (server.protocol === 'https:' ? 443 : 80);
  const socket = connect({ host: urlToHttpOptions(server).hostname ?? '', port });
  return once(socket, 'connect', { signal: AbortSignal.timeout(10_000) })
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

async function serverApp(server: URL, site: URL, open?: string): Promise<App> {
  if (!(await isListening(server))) throw new UserError(`Cannot reach ${server.origin}. Is the server running?`);

  // A site with a path stands for the folder of the server's URL. With none, paths stay as they are.
  const base = site.pathname === '/' ? '/' : new URL('.', server).pathname;
  return {
    site,
    server,
    start: startUrl(site, open ?? server.pathname.slice(base.length) + server.search + server.hash),
    warnings: new Set(),
    filesSent: new Set(),
    serve({ url: { pathname, search } }) {
      const path = pathname.startsWith(site.pathname) ? base + pathname.slice(site.pathname.length) : pathname;
      return new URL(server.origin + path + search);
    },
  };
}

/** `project` is the folder of the app's source, up to which the host's files are looked for. */
export async function openApp(target: string, site?: string, open?: string, project?: string): Promise<App> {
  if (isWebUrl(target)) {
    const server = appUrl(target, 'The app to verify');
    return serverApp(server, siteUrl(site ?? server.origin), open);
  }
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`Cannot verify ${target}: no such folder, and it does not start with http://`);
  const address = siteUrl(site ?? DEFAULT_SITE);
  if (stats.isDirectory()) return folderApp(target, address, open ?? '', project);
  if (!/\.html?$/i.test(target)) throw new UserError(`Cannot verify ${target}: give a folder, an HTML page or a URL`);
  return folderApp(dirname(target), address, open ?? encodeURIComponent(basename(target)), project);
}
