// Sample apps, the ways in which people save them, and what is on disk afterwards.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REQUEST = `location.assign('https://login.mypurecloud.com/oauth/authorize?response_type=token&client_id=abc&redirect_uri=https://app.example.com/');`;

export const READER = `var token = new URLSearchParams(location.hash.slice(1)).get('access_token');`;

export const LOGIN = `var client = require('platformClient').ApiClient.instance;
client.loginImplicitGrant('abc', 'https://app.example.com/').then(function () {
  document.title = 'Signed in';
});
`;

export const pageLoading = (url) => `<!doctype html>
<html>
  <body>
    <script src="https://sdk-cdn.mypurecloud.com/javascript/200.0.0/purecloud-platform-client-v2.min.js"></script>
    <script src="${url}"></script>
  </body>
</html>
`;

/** `fix` changes both files and adds js/pkce-login.js. */
export const APP = { 'index.html': pageLoading('js/login.js'), 'js/login.js': LOGIN };

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** The bytes of every regular file, outside .git. */
export function filesIn(root) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => relative(root, join(parentPath, name)).replaceAll(sep, '/'));
  const own = paths.filter((path) => !path.startsWith('.git/')).sort();
  return Object.fromEntries(own.map((path) => [path, readFileSync(join(root, path))]));
}

export const textsIn = (root) => mapValues(filesIn(root), String);

const FIXTURE_FOLDER = fileURLToPath(new URL('../../fixtures', import.meta.url));

/** The texts of each fixture before `fix`, by its name. */
export const FIXTURES = Object.fromEntries(
  readdirSync(FIXTURE_FOLDER)
    .filter((name) => existsSync(join(FIXTURE_FOLDER, name, 'before')))
    .sort()
    .map((name) => [name, textsIn(join(FIXTURE_FOLDER, name, 'before'))]),
);

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** From text to bytes, written without the product's encoder. */
export const SAVES = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16 BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 LE with no mark': utf16,
  'UTF-16 BE with no mark': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80').replaceAll('œ', '\x9c'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16 with CRLF': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
};

/** Puts letters beyond ASCII in each source file, so that a wrong decoding shows. */
export const accented = (files) =>
  mapValues(files, (text, path) => {
    if (/\.[cm]?[jt]sx?$/.test(path)) return `// Café, 5 €\nvar cœur;\n${text}`;
    return /\.(html|vue|svelte)$/.test(path) ? `${text}<!-- Café, 5 € -->\n` : text;
  });

export const placesOf = (findings) => findings.map(({ file, line, column }) => `${file}:${line}:${column}`);

export const verdictsOf = (findings) =>
  findings.map(({ file, line, column, ruleId, fix }) => `${file}:${line}:${column} ${ruleId} ${fix}`);
