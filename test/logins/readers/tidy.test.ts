import { expect, it } from 'vitest';
import { LOGIN, changesTo, changesToScript } from '../../support/changes.js';

const REQUEST = `function login() { location.assign('${LOGIN}?client_id=a&response_type=token'); }`;

/** The changes to a reader, without those to the request that goes with it. */
async function reading(reader) {
  const lines = (await changesToScript(`${REQUEST}\n${reader}`)).split('\n');
  return lines.filter((line) => !line.includes('function login()')).join('\n');
}

it('wraps a match that is destructured', async () => {
  expect(
    await reading(`const [, token] = location.hash.match(/access_token=([^&]+)/) || [];
use(token);`),
  ).toMatchInlineSnapshot(`
    "- const [, token] = location.hash.match(/access_token=([^&]+)/) || [];
    + const [, token] = withLoginReply(location.hash).match(/access_token=([^&]+)/) || [];"
  `);
});

it('rewrites optional chaining', async () => {
  expect(
    await reading(`const token = /access_token=([^&]+)/.exec(location.hash)?.[1] ?? null;
use(token);`),
  ).toMatchInlineSnapshot(`
  "- const token = /access_token=([^&]+)/.exec(location.hash)?.[1] ?? null;
  + const token = loginParams().get('access_token');"
`);
});

it('rewrites a named group', async () => {
  expect(
    await reading(`const found = location.hash.match(/access_token=(?<token>[^&]+)/);
if (found) use(found.groups.token);`),
  ).toMatchInlineSnapshot(`
    "- const found = location.hash.match(/access_token=(?<token>[^&]+)/);
    - if (found) use(found.groups.token);
    + if (loginParams().has('access_token')) use(loginReply().access_token);"
  `);
});

it('wraps a search of the whole address', async () => {
  expect(
    await reading(`var url = window.location.toString();
if (url.indexOf('access_token') != -1) {
  var token = url.substring(url.indexOf('=') + 1, url.indexOf('&'));
  use(token);
}`),
  ).toMatchInlineSnapshot(`
    "- var url = window.location.toString();
    + var url = withLoginReply(window.location.toString());"
  `);
});

it('rewrites a reduce that guards against empty items', async () => {
  expect(
    await reading(`const hash = location.hash.substring(1).split('&').reduce(function (all, item) {
  if (item) {
    var parts = item.split('=');
    all[parts[0]] = decodeURIComponent(parts[1]);
  }
  return all;
}, {});
location.hash = '';
use(hash.access_token);`),
  ).toMatchInlineSnapshot(`
  "- const hash = location.hash.substring(1).split('&').reduce(function (all, item) {
  -   if (item) {
  -     var parts = item.split('=');
  -     all[parts[0]] = decodeURIComponent(parts[1]);
  -   }
  -   return all;
  - }, {});
  - location.hash = '';
  + const hash = loginReply();
  + clearLoginReply();"
`);
});

it('wraps a destructured hash', async () => {
  expect(
    await reading(`const { hash } = window.location;
if (hash) use(new URLSearchParams(hash.slice(1)).get('access_token'));`),
  ).toMatchInlineSnapshot(`
    "- const { hash } = window.location;
    + const { hash } = withLoginReply(window.location);"
  `);
});

it('rewrites a key that includes the hash sign', async () => {
  expect(
    await reading(`const params = new URLSearchParams(location.hash);
use(params.get('#access_token'), params.get('expires_in'));`),
  ).toMatchInlineSnapshot(`
  "- const params = new URLSearchParams(location.hash);
  - use(params.get('#access_token'), params.get('expires_in'));
  + use(loginParams().get('access_token'), loginParams().get('expires_in'));"
`);
});

it('keeps a URL object that also serves the query', async () => {
  expect(
    await reading(`const url = new URL(location.href);
const id = url.searchParams.get('id');
use(id, new URLSearchParams(url.hash.slice(1)).get('access_token'));`),
  ).toMatchInlineSnapshot(`
    "- const url = new URL(location.href);
    + const url = new URL(withLoginReply(location.href));"
  `);
});

it("keeps parsing the app's own keys in the fragment", async () => {
  expect(
    await reading(`const params = new URLSearchParams(location.hash.slice(1));
use(params.get('access_token'), params.get('tab'));`),
  ).toMatchInlineSnapshot(`
  "- use(params.get('access_token'), params.get('tab'));
  + use(loginParams().get('access_token'), params.get('tab'));"
`);
});

it('keeps a helper that also reads the query', async () => {
  expect(
    await reading(`function param(name) {
  const found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(location.href);
  return found && found[1];
}
use(param('access_token'), param('conversation'));`),
  ).toMatchInlineSnapshot(`
    "-   const found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(location.href);
    +   const found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(withLoginReply(location.href));"
  `);
});

it('wraps the read where the fragment is cleared before its use', async () => {
  expect(
    await reading(`const hash = location.hash;
location.hash = '';
if (hash) use(hash.split('&')[0].split('=')[1], hash.includes('access_token'));`),
  ).toMatchInlineSnapshot(`
    "- const hash = location.hash;
    + const hash = withLoginReply(location.hash);
    + clearLoginReply();"
  `);
});

it('keeps a test that also guards a route', async () => {
  expect(
    await reading(`if (location.hash) {
  const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  if (token) use(token);
  else show(location.hash.slice(1));
}`),
  ).toMatchInlineSnapshot(`
    "- if (location.hash) {
    -   const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
    + if (withLoginReply(location.hash)) {
    +   const token = loginParams().get('access_token');
    -   else show(location.hash.slice(1));
    +   else show(withLoginReply(location.hash).slice(1));"
  `);
});

it('gives a router what it saw before', async () => {
  expect(
    await reading(`use(new URLSearchParams(location.hash.slice(1)).get('access_token'));
function route() {
  if (location.hash) show(location.hash.slice(2));
}`),
  ).toMatchInlineSnapshot(`
    "- use(new URLSearchParams(location.hash.slice(1)).get('access_token'));
    + use(loginParams().get('access_token'));
    -   if (location.hash) show(location.hash.slice(2));
    +   if (withLoginReply(location.hash)) show(withLoginReply(location.hash).slice(2));"
  `);
});

it('does not fold a test for another word into the test for a token', async () => {
  expect(await reading(`if (location.hash.includes('access_token') || location.hash.includes('shared')) start();`))
    .toMatchInlineSnapshot(`
    "- if (location.hash.includes('access_token') || location.hash.includes('shared')) start();
    + if (loginParams().has('access_token') || location.hash.includes('shared')) start();"
  `);
});

it('does not fold the path or the query into a test', async () => {
  expect(
    await reading(
      `if (location.pathname === '/done' && location.hash) use(location.hash.match(/access_token=(\\w+)/)[1]);`,
    ),
  ).toMatchInlineSnapshot(`
    "- if (location.pathname === '/done' && location.hash) use(location.hash.match(/access_token=(\\w+)/)[1]);
    + if (location.pathname === '/done' && withLoginReply(location.hash)) use(withLoginReply(location.hash).match(/access_token=(\\w+)/)[1]);"
  `);
});

it('wraps a loop that fills an object', async () => {
  expect(
    await reading(`const fields = {};
location.hash.slice(1).split('&').forEach((pair) => { fields[pair.split('=')[0]] = pair.split('=')[1]; });
use(fields.access_token, decodeURIComponent(fields.state));`),
  ).toMatchInlineSnapshot(`
    "- location.hash.slice(1).split('&').forEach((pair) => { fields[pair.split('=')[0]] = pair.split('=')[1]; });
    + withLoginReply(location.hash).slice(1).split('&').forEach((pair) => { fields[pair.split('=')[0]] = pair.split('=')[1]; });"
  `);
});

it('rewrites a function that returns its own shape', async () => {
  expect(
    await reading(`function auth() {
  const params = new URLSearchParams(location.hash.slice(1));
  return { token: params.get('access_token'), seconds: Number(params.get('expires_in')) };
}
use(auth());`),
  ).toMatchInlineSnapshot(`
  "-   const params = new URLSearchParams(location.hash.slice(1));
  +   const params = loginParams();"
`);
});

it('rewrites a function that only returns the text of the fragment', async () => {
  expect(
    await reading(`const fragment = () => location.hash.slice(1);
use(new URLSearchParams(fragment()).get('access_token'));`),
  ).toMatchInlineSnapshot(`
  "- const fragment = () => location.hash.slice(1);
  - use(new URLSearchParams(fragment()).get('access_token'));
  + use(loginParams().get('access_token'));"
`);
});

it('wraps an assignment inside a test', async () => {
  expect(
    await reading(`var found;
if ((found = /access_token=([^&]+)/.exec(location.hash))) use(found[1]);`),
  ).toMatchInlineSnapshot(`
    "- if ((found = /access_token=([^&]+)/.exec(location.hash))) use(found[1]);
    + if ((found = /access_token=([^&]+)/.exec(withLoginReply(location.hash)))) use(found[1]);"
  `);
});

it('wraps a loop that does more than parse', async () => {
  expect(
    await reading(`location.hash.slice(1).split('&').forEach((pair) => {
  const [key, value] = pair.split('=');
  if (key === 'access_token') use(value);
});`),
  ).toMatchInlineSnapshot(
    `
    "- location.hash.slice(1).split('&').forEach((pair) => {
    + withLoginReply(location.hash).slice(1).split('&').forEach((pair) => {"
  `,
  );
});

it('wraps a fragment that is posted to another window', async () => {
  expect(
    await reading(`if (location.hash.includes('access_token')) opener.postMessage(location.hash, location.origin);`),
  ).toMatchInlineSnapshot(
    `
    "- if (location.hash.includes('access_token')) opener.postMessage(location.hash, location.origin);
    + if (loginParams().has('access_token')) opener.postMessage(withLoginReply(location.hash), location.origin);"
  `,
  );
});

it('wraps a pattern that could backtrack badly', async () => {
  expect(await reading(`use(/((a+)+)*access_token=(.*)/.exec(location.hash)[3]);`)).toMatchInlineSnapshot(
    `
    "- use(/((a+)+)*access_token=(.*)/.exec(location.hash)[3]);
    + use(/((a+)+)*access_token=(.*)/.exec(withLoginReply(location.hash))[3]);"
  `,
  );
});

it('wraps code that never ends', async () => {
  expect(
    await reading(`let text = location.hash;
while (true) text = text.slice(0);
use(text.match(/access_token=(.*)/)[1]);`),
  ).toMatchInlineSnapshot(
    `
    "- let text = location.hash;
    + let text = withLoginReply(location.hash);"
  `,
  );
});

it('rewrites query-string, and drops its import', async () => {
  expect(
    await changesTo({
      'src/app.js': `import queryString from 'query-string';
import { use } from 'ui';

const { access_token } = queryString.parse(location.hash);
if (access_token) use(access_token);
else location.href = '${LOGIN}?client_id=a&response_type=token';\n`,
    }),
  ).toMatchInlineSnapshot(`
  "- import queryString from 'query-string';
  + import { loginReply, redirectWithPkce } from './pkce-login.js';
  - const { access_token } = queryString.parse(location.hash);
  + const { access_token } = loginReply();
  - else location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  + else redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code');
  new src/pkce-login.js"
`);
});

it("wraps React Router's location", async () => {
  expect(
    await changesTo({
      'src/Done.jsx': `import { useLocation, useNavigate } from 'react-router-dom';

export function Done() {
  const location = useLocation();
  const navigate = useNavigate();
  const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  return token ? <Home token={token} go={navigate} /> : <a href="${LOGIN}?client_id=a&response_type=token">In</a>;
}\n`,
    }),
  ).toMatchInlineSnapshot(`
    "+ import { linkWithPkce, withLoginReply } from './pkce-login.js';
    -   const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
    -   return token ? <Home token={token} go={navigate} /> : <a href="https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token">In</a>;
    +   const token = new URLSearchParams(withLoginReply(location).hash.slice(1)).get('access_token');
    +   return token ? <Home token={token} go={navigate} /> : <a href={linkWithPkce("https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code")}>In</a>;
    new src/pkce-login.js"
  `);
});

it('wraps a lifetime that is converted and kept for later', async () => {
  expect(
    await reading(`const tokenMatch = location.href.match(/access_token=([^&]*)/);
const lifeMatch = location.href.match(/expires_in=([^&]*)/);
if (tokenMatch && lifeMatch) {
  const seconds = Number(lifeMatch[1]);
  setTimeout(() => forget(seconds), seconds * 1000);
  history.pushState(null, '', '/');
  use(tokenMatch[1]);
}`),
  ).toMatchInlineSnapshot(`
    "- const tokenMatch = location.href.match(/access_token=([^&]*)/);
    - const lifeMatch = location.href.match(/expires_in=([^&]*)/);
    + const tokenMatch = withLoginReply(location.href).match(/access_token=([^&]*)/);
    + const lifeMatch = withLoginReply(location.href).match(/expires_in=([^&]*)/);
    +   clearLoginReply();"
  `);
});

it('rewrites a private getter that holds the pattern', async () => {
  expect(
    await reading(`function token() {
  const found = location.hash.match(/access_token=([^&]+)/);
  return found ? found[1] : null;
}
use(token());`),
  ).toMatchInlineSnapshot(`
    "-   const found = location.hash.match(/access_token=([^&]+)/);
    -   return found ? found[1] : null;
    +   return loginParams().get('access_token');"
  `);
});

it("wraps such a loop when it also serves the app's own keys", async () => {
  expect(
    await reading(`location.hash.slice(1).split('&').forEach((pair) => {
  const [key, value] = pair.split('=');
  if (key === 'access_token') use(value);
  if (key === 'tab') show(value);
});`),
  ).toMatchInlineSnapshot(
    `
    "- location.hash.slice(1).split('&').forEach((pair) => {
    + withLoginReply(location.hash).slice(1).split('&').forEach((pair) => {"
  `,
  );
});

it("wraps a parser that uses jQuery's each", async () => {
  expect(
    await reading(`var fields = {};
$.each(location.hash.slice(1).split('&'), function (index, pair) {
  fields[pair.split('=')[0]] = pair.split('=')[1];
});
use(fields.access_token);`),
  ).toMatchInlineSnapshot(`
    "- $.each(location.hash.slice(1).split('&'), function (index, pair) {
    + $.each(withLoginReply(location.hash).slice(1).split('&'), function (index, pair) {"
  `);
});

it('wraps a helper that hangs on jQuery', async () => {
  expect(
    await reading(`$.urlParam = function (name) {
  var found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(location.href);
  return found ? found[1] : null;
};
use($.urlParam('access_token'));`),
  ).toMatchInlineSnapshot(`
    "-   var found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(location.href);
    +   var found = new RegExp('[?&#]' + name + '=([^&#]*)').exec(withLoginReply(location.href));"
  `);
});

it('only wraps when the app hands the token to its own page in the fragment', async () => {
  expect(
    await reading(`const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
frame.src = 'index.html?view=small#access_token=' + token;`),
  ).toMatchInlineSnapshot(
    `
    "- const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
    + const token = new URLSearchParams(withLoginReply(location.hash).slice(1)).get('access_token');"
  `,
  );
});

it.each(['location.hash.length > 60', '/[\\w-]{30,}/.test(location.hash)', 'looksSignedIn(location.hash)'])(
  'wraps a test that only a real token passes: %s',
  async (test) => {
    const reader = `if (${test}) use(new URLSearchParams(location.hash.slice(1)).get('access_token'));`;
    expect(await reading(reader)).toContain(
      `+ if (${test.replace('location.hash', 'withLoginReply(location.hash)')}) use(loginParams().get('access_token'));`,
    );
  },
);

it('keeps a test that saves the route when there is no token', async () => {
  const changes = await reading(`let route = '';
if (location.hash.includes('access_token')) use();
else if (location.hash) route = location.hash.slice(1);
remember(route);`);
  expect(changes).toBe(`- if (location.hash.includes('access_token')) use();
- else if (location.hash) route = location.hash.slice(1);
+ if (loginParams().has('access_token')) use();
+ else if (withLoginReply(location.hash)) route = withLoginReply(location.hash).slice(1);`);
});

it('rewrites a reader that runs only for an error', async () => {
  const changes =
    await reading(`if (location.hash.includes('error')) show(new URLSearchParams(location.hash.slice(1)).get('error'));
else if (location.hash.includes('access_token')) use();`);
  expect(changes).toContain("+ if (loginParams().has('error')) show(loginReply().error);");
});

it('gives encoded state to code that decodes it later', async () => {
  const changes =
    await reading(`const fields = Object.fromEntries(location.hash.slice(1).split('&').map((pair) => pair.split('=')));
use(fields.access_token, decodeURIComponent(fields.state));`);
  expect(changes).toContain('+ const fields = loginReply({ encoded: true });');
});
