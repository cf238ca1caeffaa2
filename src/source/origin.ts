import { isHelperFile } from './helper-mark.js';
import { baseName, kindOf } from './kinds.js';

/** Who wrote a script: the app's authors, a library's, or the app's build. */
export type Origin = 'app' | 'vendored' | 'bundle';

const VERSION_AND_FLAVOUR = String.raw`([.-](v?\d[\w.]*|min|slim|umd|bundle|browser|all|prod|production|global|esm))*`;
const LIBRARY_NAMES = [
  'jquery([.-]ui|[.-]mobile)?',
  'angular(-(route|animate|resource|ui-router|sanitize|material))?',
  'react(-dom)?|vue|bootstrap|lodash|underscore|moment|axios|d3|three|prism|handlebars|popper|socket\\.io',
  'purecloud-(platform-client-v2|client-app-sdk|api)|genesys-cloud-client-auth',
  'oidc-client(-ts)?|msal(-browser)?|adal(-angular)?|okta-(auth-js|sign-in)|auth0(-spa-js)?|keycloak|hello|jso',
];
const LIBRARY_FILE = new RegExp(`^(${LIBRARY_NAMES.join('|')})${VERSION_AND_FLAVOUR}\\.js$`, 'i');
const VENDOR_FOLDER = /(^|\/)(vendors?|third[_-]?party|site-packages|wwwroot\/lib)\//i;
/** An app's own keycloak.js or auth0.js, which only sets the library up, is far smaller than the library. */
const SMALLEST_LIBRARY = 12_000;
const BUNDLER_MARK =
  /__webpack_require__|webpackJsonp|webpackChunk|parcelRequire|["']MODULE_NOT_FOUND["']|__commonJS\b/;
const MINIFIED_LINE = 400;

/** A file's text, or its bytes in an encoding that extends ASCII. */
type Data = string | Buffer;

const headOf = (data: Data, length: number): string =>
  typeof data === 'string' ? data.slice(0, length) : data.toString('latin1', 0, length);

const definesGenesysSdk = (data: Data): boolean =>
  data.includes('_setValuesFromUrlHash') || data.includes('function PureCloudSession');

const hasHashedName = (path: string): boolean => /[.-][\da-f]{8,}\./.test(baseName(path));

/** Judges by the mean line, so that one embedded image does not turn source into a bundle. */
function isMinified(path: string, data: Data): boolean {
  // A short file on one line may be written by hand, unless a build has put a hash in its name.
  if (data.length < (hasHashedName(path) ? MINIFIED_LINE : 2000)) return false;
  const mostLines = data.length / MINIFIED_LINE;
  let lines = 1;
  const lineEnd = data.includes('\n') ? '\n' : '\r';
  for (let at = data.indexOf(lineEnd); at >= 0; at = data.indexOf(lineEnd, at + 1))
    if (++lines > mostLines) return false;
  const head = headOf(data, 100_000);
  const mark = /[;{}]/g;
  for (let count = 1; mark.test(head); count++) if (count > head.length / 200) return true;
  return false;
}

/** True where the path alone shows a library, so that the file need not be read. */
export const isVendoredPath = (path: string): boolean =>
  VENDOR_FOLDER.test(path) || (LIBRARY_FILE.test(baseName(path)) && /[.-](min|\d+)\./i.test(baseName(path)));

const BUILT_PATH = /(^|\/)(dist|build|out|target|bin|\.\w+)\//i;
const LICENCE_BANNER = /\/\*!|@licen[cs]e|\bMIT\b|define\.amd/;
const ABOUT_LOGIN = /oauth|token|client_?id|login/i;

/** For a script that only a page's loading it brings in. Most are built or a library's, and those are only searched. */
export function originOfExcluded(path: string, text: string): Origin {
  if (isHelperFile({ text })) return 'app';
  if (BUILT_PATH.test(path) || text.includes('//# sourceMappingURL=')) return 'bundle';
  if (LICENCE_BANNER.test(headOf(text, 1500)) || !ABOUT_LOGIN.test(text)) return 'vendored';
  return text.length > SMALLEST_LIBRARY ? 'bundle' : 'app';
}

export function originOf(path: string, data: Data): Origin {
  if (kindOf(path) !== 'script') return 'app';
  if (data.length > SMALLEST_LIBRARY && LIBRARY_FILE.test(baseName(path))) return 'vendored';
  const built =
    /\.min\.js$/i.test(path) ||
    (data.length > 4000 && BUNDLER_MARK.test(headOf(data, 3000))) ||
    isMinified(path, data) ||
    (hasHashedName(path) && data.includes('//# sourceMappingURL='));
  if (built && /\.[cm]?js$/i.test(path)) return 'bundle';
  return data.length > 2000 && definesGenesysSdk(data) ? 'vendored' : 'app';
}
