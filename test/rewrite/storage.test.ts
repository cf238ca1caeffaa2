import { expect, it } from 'vitest';
import { changesTo, changesToScript, pageWith } from '../support/changes.js';

it('moves every kind of access to the key, and no other key', async () => {
  expect(
    await changesToScript(`localStorage['token'] = reply.token;
if ('token' in localStorage) use(localStorage.token, localStorage.tokenColour);
delete window.localStorage.token;`),
  ).toMatchInlineSnapshot(`
    "- localStorage['token'] = reply.token;
    - if ('token' in localStorage) use(localStorage.token, localStorage.tokenColour);
    - delete window.localStorage.token;
    + tokenStorage['token'] = reply.token;
    + if ('token' in tokenStorage) use(tokenStorage.token, localStorage.tokenColour);
    + delete tokenStorage.token;"
  `);
});

it('moves a key with a part that varies', async () => {
  expect(
    await changesToScript(`localStorage.setItem(\`token_\${region}\`, accessToken);
use(localStorage.getItem('token_' + region), localStorage.getItem('region'));`),
  ).toMatchInlineSnapshot(`
  "- localStorage.setItem(\`token_\${region}\`, accessToken);
  - use(localStorage.getItem('token_' + region), localStorage.getItem('region'));
  + localStorage.removeItem(\`token_\${region}\`); // Left by an earlier version.
  + sessionStorage.setItem(\`token_\${region}\`, accessToken);
  + use(sessionStorage.getItem('token_' + region), localStorage.getItem('region'));"
`);
});

it('moves an access through an alias', async () => {
  expect(
    await changesToScript(`const store = window.localStorage;
store.setItem('jwt', value);
use(store.getItem('jwt'));`),
  ).toMatchInlineSnapshot(`
  "- const store = window.localStorage;
  - store.setItem('jwt', value);
  - use(store.getItem('jwt'));
  + window.localStorage.removeItem('jwt'); // Left by an earlier version.
  + window.sessionStorage.setItem('jwt', value);
  + use(window.sessionStorage.getItem('jwt'));"
`);
});

it('gives a lone body braces', async () => {
  expect(
    await changesToScript(`const save = (token) => localStorage.setItem('token', token);
if (fresh) localStorage.setItem('token', fresh);`),
  ).toMatchInlineSnapshot(`
  "- const save = (token) => localStorage.setItem('token', token);
  - if (fresh) localStorage.setItem('token', fresh);
  + const save = (token) => { localStorage.removeItem('token'); return sessionStorage.setItem('token', token); };
  + if (fresh) sessionStorage.setItem('token', fresh);"
`);
});

it('moves two tokens that share a wrapper', async () => {
  expect(
    await changesToScript(`function put(key, value) {
  localStorage.setItem(key, value);
}
put('access_token', a);
put('refresh_token', b);
put('theme', c);`),
  ).toMatchInlineSnapshot(`
  "-   localStorage.setItem(key, value);
  +   localStorage.removeItem('access_token'); // Left by an earlier version.
  +   window.localStorage.removeItem('refresh_token'); // Left by an earlier version.
  +   (key === 'access_token' || key === 'refresh_token' ? sessionStorage : localStorage).setItem(key, value);"
`);
});

it('declines when a popup leaves the token for its opener', async () => {
  expect(
    await changesToScript(`localStorage.setItem('token', token);
window.close();`),
  ).toMatchInlineSnapshot(
    `"left: a popup hands the token to its opener through localstorage; call opener.postmessage(token, location.origin) here, and keep it in sessionstorage there."`,
  );
});

it('declines when other tabs listen', async () => {
  expect(
    await changesToScript(`localStorage.setItem('token', token);
addEventListener('storage', refresh);`),
  ).toMatchInlineSnapshot(
    `"left: app.js listens for storage events from other tabs, which sessionstorage does not send; use a broadcastchannel for that, then run fix again."`,
  );
});

it('declines when a flag beside the token says signed in', async () => {
  expect(
    await changesToScript(`function save(token) {
  localStorage.setItem('token', token);
  localStorage.setItem('loggedIn', 'yes');
}
const canEnter = () => localStorage.getItem('loggedIn');`),
  ).toMatchInlineSnapshot(
    `"left: the app takes "loggedin" in localstorage to mean that it has a token; write sessionstorage for localstorage at app.js:3, app.js:5, then run fix again."`,
  );
});

it('declines when a library reads the key', async () => {
  expect(
    await changesTo({
      'save.js': `export const save = (token) => localStorage.setItem('token', token);\n`,
      'use.js': `import { useLocalStorage } from 'hooks';
export const useToken = () => useLocalStorage('token');\n`,
    }),
  ).toMatchInlineSnapshot(
    `
    "left: the key is also used through a library or wrapper that fix cannot follow; have uselocalstorage use sessionstorage, and write sessionstorage for localstorage at save.js:1.
    left: use the library's sessionstorage counterpart."
  `,
  );
});

it('declines when a page with no login is opened in a new tab', async () => {
  const files = {
    'index.html': `<a href="stats.html" target="_blank">Stats</a>\n<script>localStorage.token = token;</script>\n`,
    'stats.html': '<script>use(localStorage.token);</script>\n',
  };
  expect(await changesTo(files)).toMatchInlineSnapshot(
    `"left: index.html opens stats.html in a new tab, which would find no token; give that link rel="opener" and no noopener, so that the tab starts with a copy of sessionstorage, then run fix again."`,
  );
});

const SAVES = { ...pageWith("localStorage.setItem('gc_token', token);"), '.gitignore': 'local.js\ndist/\n' };
const READS = "use(localStorage.getItem('gc_token'));";

it.each([
  ['vendor/report.js', READS],
  ['report.min.js', 'var k="gc_token";use(localStorage[k])'],
  ['local.js', READS],
  ['report.tpl', '<script>use(localStorage.gc_token)</script>'],
  ['widget/main.js', READS],
  ['menu.js', `menu.innerHTML = '<a onclick="localStorage.removeItem(\\'gc_token\\')">';`],
])('keeps a key that %s still uses in localStorage', async (path, text) => {
  const changes = await changesTo({ ...SAVES, 'widget/package.json': '{}', [path]: text });
  expect(changes).toMatch(new RegExp(`^left: ${path} uses this key .* at app.js:1`));
});

it.each([
  ['dist/app.js', READS],
  ['README.md', READS],
  ['docs/app.min.js', `localStorage.setItem("gc_token",t);${READS}`],
  ['vendor/theme.js', "localStorage.getItem('theme');"],
])('moves a key in spite of %s', async (path, text) => {
  expect(await changesTo({ ...SAVES, [path]: text })).toContain("+ sessionStorage.setItem('gc_token', token);");
});

it.each([
  ['bye.html', '<script>localStorage.clear();</script>'],
  ['bye.tpl', '<script>Object.keys(localStorage).forEach(drop);</script>'],
  ['out.js', "export const out = () => localStorage.setItem('gc_token', '');"],
])('keeps a sign-out in %s working for every tab', async (path, text) => {
  expect(await changesTo({ ...SAVES, [path]: text })).toContain("+ tokenStorage.setItem('gc_token', token);");
});
