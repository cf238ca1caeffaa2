// Small apps on the runtime helper, and a Genesys Cloud that misbehaves to order.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { renderHelper } from '../../src/rewrite/helper/render.js';
import { isGenesysService } from '../../src/verify/hosts.js';
import { reply, withCors, withHeaders } from '../../src/verify/http.js';
import { StandIn } from '../../src/verify/stand-in.js';
import { SDK_URL, eventually, library } from './browser.js';
import { useEngine } from './engines.js';

export const SITE = 'https://app.example.com';
export const LOGIN = 'https://login.mypurecloud.com';

/** Bundles code that imports from './index.js', the helper. */
export const bundle = (contents, options = {}) =>
  buildSync({
    stdin: { contents, resolveDir: fileURLToPath(new URL('../../src/runtime', import.meta.url)) },
    bundle: true,
    write: false,
    target: 'es2015',
    ...options,
  }).outputFiles[0].text;

export const HELPER = bundle(`export * from './index.js'`, { globalName: 'pkce' });

/** The copy that `fix` writes for these functions, as `pkce`. */
export const copyWith = (...names) =>
  `{ const module = {}; (() => { ${renderHelper('commonjs', new Map(names.map((name) => [name, name])))}
  })(); window.pkce = module.exports; }`;

/** For `pages`: the copy of an app that waits for its login, which has no part that holds the page. */
export const WAITING = { '/pkce.js': copyWith('loginWithPkce', 'persistInSession', 'logoutWithPkce') };

/** A page that loads the helper first. Its script reports with `show`. */
export const html = (script, body = '') => `<!doctype html><meta charset="utf-8"><script src="/pkce.js"></script>
  <p id="out"></p>${body}
  <script>
    const show = (text) => void (document.getElementById('out').textContent = text);
    const authorize = (params) => '${LOGIN}/oauth/authorize?' + new URLSearchParams({
      response_type: 'code', client_id: 'client-1', redirect_uri: location.href, ...params });
  </script>
  <script>${script}</script>`;

export const SHOW_REPLY = `const { access_token, error, state } = pkce.loginReply();
  show([access_token ? 'token' : error || 'signed out', state].filter(Boolean).join(' '));`;

/** Signs in unless a login has just ended, as a hand-built app does. */
export const ownApp = (params = {}, options = {}) =>
  html(`if (pkce.hasLoginReply()) { ${SHOW_REPLY} }
    else pkce.redirectWithPkce(authorize(${JSON.stringify(params)}), ${JSON.stringify(options)});`);

/** An app on the real SDK. */
export const sdkApp = (script = 'login().then(greet, fail)') =>
  html(
    `const platformClient = require('platformClient');
    const client = platformClient.ApiClient.instance;
    const login = (options) => pkce.loginWithPkce(client, 'client-1', location.href, options);
    const greet = () => new platformClient.UsersApi().getUsersMe().then((me) => show(me.name));
    const fail = (error) => show(error.message);
    ${script}`,
    `<script src="${SDK_URL}"></script>`,
  );

export const textOf = (frame, selector = '#out') =>
  frame.evaluate((query) => document.querySelector(query)?.textContent, selector).catch(() => undefined);

export const shown = (frame, selector = '#out') => eventually(() => textOf(frame, selector));

export const storageOf = (frame) =>
  frame.evaluate(() => ({ local: { ...localStorage }, session: { ...sessionStorage }, cookie: document.cookie }));

/** The names of the stored entries that hold a token or a verifier. */
export async function secretsOf(frame) {
  const { local, session } = await storageOf(frame);
  const entries = [...Object.entries(local), ...Object.entries(session)];
  return entries.filter(([, value]) => /access_?token|verifier/i.test(value)).map(([key]) => key);
}

/**
 * `pages` are by path or by URL. `before(request, genesys)` may answer in the stand-in's place, or hold a request up.
 */
export function useApps(engineOptions = {}) {
  const openProfile = useEngine(engineOptions);
  return async (pages, { before = () => undefined, origin = SITE, headers = {}, ...standInOptions } = {}) => {
    const genesys = new StandIn({ origin, ...standInOptions });
    const requests = [];
    const context = await openProfile({
      tunnels: () => false,
      async route(request) {
        const { url, method } = request;
        requests.push(request);
        const early = method !== 'OPTIONS' && (await before(request, genesys));
        if (early) return early.status ? withCors(request, () => early) : early;
        const page = pages[url.origin + url.pathname] ?? (url.origin === origin && pages[url.pathname]);
        const type = url.pathname.endsWith('.js') ? 'text/javascript' : 'text/html';
        // The gateway's default, no-store, would keep the page out of the back-forward cache.
        if (page) return withHeaders(reply(200, type, page), { 'cache-control': 'no-cache', ...headers });
        if (url.pathname === '/pkce.js') return withHeaders(reply(200, type, HELPER), { 'cache-control': 'no-cache' });
        if (url.href === SDK_URL) return reply(200, 'text/javascript', library(SDK_URL));
        return isGenesysService(url) ? genesys.answer(request) : 'block';
      },
    });
    const said = [];
    const uncaught = [];
    context.on('console', (message) => said.push(message.text()));
    context.on('weberror', (event) => uncaught.push(event.error().message));
    const page = await context.newPage();
    const go = (address, tab = page) => tab.goto(new URL(address, origin).href, { waitUntil: 'commit' });
    return { genesys, requests, context, page, go, said, uncaught };
  };
}

export const isLogin = ({ url }) => url.pathname === '/oauth/authorize';
export const isExchange = ({ url }) => url.pathname === '/oauth/token';

/** Stops each login at a page with a link, as the real login page stops for a password. */
export function askUser(request, genesys) {
  if (!isLogin(request)) return undefined;
  const { location } = genesys.answer(request).headers;
  return reply(200, 'text/html', `<p id="out">login page</p><a href="${location}">Continue</a>`);
}

/** Stops the first login only. */
export const askUserOnce = (request, genesys) => genesys.logins.length === 0 && askUser(request, genesys);

export const loadsOf = (requests) =>
  requests.filter(({ url, headers }) => url.origin === SITE && headers['sec-fetch-mode'] === 'navigate').length;

export function callbackOf({ params, code }) {
  const url = new URL(params.redirect_uri);
  url.searchParams.append('code', code);
  url.searchParams.append('state', params.state);
  return url.href;
}
