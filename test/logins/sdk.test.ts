import { expect, it } from 'vitest';
import { changesTo, changesToScript } from '../support/changes.js';

it('rewrites a test for the hash that guards saving the query', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
if (!location.hash) sessionStorage.setItem('query', location.search);
client.loginImplicitGrant('a', location.origin);`),
  ).toMatchInlineSnapshot(`
    "- if (!location.hash) sessionStorage.setItem('query', location.search);
    - client.loginImplicitGrant('a', location.origin);
    + if (!withLoginReply(location.hash)) sessionStorage.setItem('query', location.search);
    + loginWithPkce(client, 'a', location.origin);"
  `);
});

it('rewrites a test for an error', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
if (location.hash.indexOf('error') >= 0) showRefusal();
else client.loginImplicitGrant('a', location.origin);`),
  ).toMatchInlineSnapshot(`
  "- if (location.hash.indexOf('error') >= 0) showRefusal();
  - else client.loginImplicitGrant('a', location.origin);
  + if (loginParams().has('error')) showRefusal();
  + else loginWithPkce(client, 'a', location.origin);"
`);
});

it('rewrites a test for a hash sign in the address', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
if (!location.href.includes('#')) remember();
client.loginImplicitGrant('a', location.origin);`),
  ).toMatchInlineSnapshot(`
    "- if (!location.href.includes('#')) remember();
    - client.loginImplicitGrant('a', location.origin);
    + if (!withLoginReply(location.href).includes('#')) remember();
    + loginWithPkce(client, 'a', location.origin);"
  `);
});

it('keeps such a test true for a route', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
if (!location.hash) remember();
client.loginImplicitGrant('a', location.origin);
addEventListener('hashchange', route);`),
  ).toMatchInlineSnapshot(`
    "- if (!location.hash) remember();
    - client.loginImplicitGrant('a', location.origin);
    + if (!withLoginReply(location.hash)) remember();
    + loginWithPkce(client, 'a', location.origin);"
  `);
});

it('rewrites a computed name', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
client['loginImplicitGrant']('a', location.origin);`),
  ).toMatchInlineSnapshot(`
  "- client['loginImplicitGrant']('a', location.origin);
  + loginWithPkce(client, 'a', location.origin);"
`);
});

it('moves a token that the app stores itself', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
client.loginImplicitGrant('a', location.origin).then((auth) => localStorage.setItem('auth', JSON.stringify(auth)));
use(localStorage.getItem('auth'), localStorage.getItem('theme'));`),
  ).toMatchInlineSnapshot(`
  "- client.loginImplicitGrant('a', location.origin).then((auth) => localStorage.setItem('auth', JSON.stringify(auth)));
  - use(localStorage.getItem('auth'), localStorage.getItem('theme'));
  + loginWithPkce(client, 'a', location.origin).then((auth) => { localStorage.removeItem('auth'); return sessionStorage.setItem('auth', JSON.stringify(auth)); });
  + use(sessionStorage.getItem('auth'), localStorage.getItem('theme'));"
`);
});

it("follows the SDK's entry, and a logout that clears storage", async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
client.setPersistSettings(true, 'desk');
client.loginImplicitGrant('a', location.origin);
use(localStorage.getItem('desk_auth_data'));
function leave() {
  localStorage.clear();
}`),
  ).toMatchInlineSnapshot(`
  "- client.setPersistSettings(true, 'desk');
  - client.loginImplicitGrant('a', location.origin);
  - use(localStorage.getItem('desk_auth_data'));
  + persistInSession(client, 'desk');
  + loginWithPkce(client, 'a', location.origin);
  + use(sessionStorage.getItem('desk_auth_data'));
  +   clearPersistedSession('desk');"
`);
});

it('adds the popup option to options of any shape', async () => {
  expect(
    await changesToScript(
      `const client = require('platformClient').ApiClient.instance;
client.loginImplicitGrant('a', uri);
client.loginImplicitGrant('a', uri, { state });
client.loginImplicitGrant('a', uri, options);`,
      { framedLogin: 'popup' },
    ),
  ).toMatchInlineSnapshot(`
  "- client.loginImplicitGrant('a', uri);
  - client.loginImplicitGrant('a', uri, { state });
  - client.loginImplicitGrant('a', uri, options);
  + loginWithPkce(client, 'a', uri, { popupInFrame: true });
  + loginWithPkce(client, 'a', uri, { state, popupInFrame: true });
  + loginWithPkce(client, 'a', uri, Object.assign({ popupInFrame: true }, options));"
`);
});

it('takes another name where the app has its own loginWithPkce', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
function loginWithPkce() {}
client.loginImplicitGrant('a', location.origin);`),
  ).toMatchInlineSnapshot(`
  "- client.loginImplicitGrant('a', location.origin);
  + pkceLoginWithPkce(client, 'a', location.origin);"
`);
});

it('declines an optional call', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
client?.loginImplicitGrant('a', location.origin);`),
  ).toMatchInlineSnapshot(
    `"left: this call is optional or cast; make it a plain call and run fix again, or call loginwithpkce from the helper that "pkce-migrate helper" writes."`,
  );
});

it("declines the SDK's own popup", async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
client.loginImplicitGrant('a', uri, { authPopupConfiguration: { usePopup: true } });`),
  ).toMatchInlineSnapshot(
    `"left: the app uses the sdk's own popup; remove authpopupconfiguration, then run fix with --framed-login popup."`,
  );
});

it('declines a method that is passed around', async () => {
  expect(
    await changesToScript(`const client = require('platformClient').ApiClient.instance;
const login = client.loginImplicitGrant.bind(client);
login('a', uri);`),
  ).toMatchInlineSnapshot(
    `"left: the method is passed around or called with spread arguments; call it directly, then run fix again."`,
  );
});

it('declines under a policy that would block the exchange', async () => {
  expect(
    await changesTo({
      'index.html': `<meta http-equiv="Content-Security-Policy" content="connect-src https://api.mypurecloud.com">
<script>client.loginImplicitGrant('a', location.origin);</script>\n`,
    }),
  ).toMatchInlineSnapshot(
    `"left: the content-security-policy in index.html would block the token request; add https://login.mypurecloud.com to its connect-src, then run fix again."`,
  );
});

it('mends a server that would not serve the callback', async () => {
  expect(
    await changesTo({
      'server.js': `require('http').createServer((req, res) => res.end(require('fs').readFileSync('.' + req.url))).listen(80);\n`,
      'index.html': `<script>client.loginImplicitGrant('a', location.origin);</script>\n`,
    }),
  ).toMatchInlineSnapshot(
    `
    "- require('http').createServer((req, res) => res.end(require('fs').readFileSync('.' + req.url))).listen(80);
    + require('http').createServer((req, res) => res.end(require('fs').readFileSync('.' + req.url.split('?')[0]))).listen(80);
    - <script>client.loginImplicitGrant('a', location.origin);</script>
    + <script src="pkce-login.js"></script>
    + <script>loginWithPkce(client, 'a', location.origin);</script>
    new pkce-login.js"
  `,
  );
});

it('loads the helper from the served folder of a template', async () => {
  expect(
    await changesTo({
      'views/home.ejs': `<script src="/js/ui.js"></script>
<script nonce="<%= nonce %>">
  client.loginImplicitGrant(<%- id %>, '<%= uri %>');
</script>\n`,
      'public/js/ui.js': `draw();\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ <script src="/js/pkce-login.js" nonce="<%= nonce %>"></script>
  -   client.loginImplicitGrant(<%- id %>, '<%= uri %>');
  +   loginWithPkce(client, <%- id %>, '<%= uri %>');
  new public/js/pkce-login.js"
`);
});

it('writes the helper into a page that a server sends by name', async () => {
  expect(
    await changesTo({
      'server.js': `const app = require('express')();
app.get('/', (_, res) => res.sendFile(__dirname + '/home.html'));\n`,
      'home.html': `<script>client.loginImplicitGrant('a', location.origin);</script>\n`,
    }),
  ).toMatchInlineSnapshot(`
  "- <script>client.loginImplicitGrant('a', location.origin);</script>
  + <script>
  +   // The runtime helper goes here, in its classic form.
  + </script>
  + <script>loginWithPkce(client, 'a', location.origin);</script>"
`);
});

it('keeps the helper out of a folder of routes', async () => {
  expect(
    await changesTo({
      'package.json': `{ "dependencies": { "next": "14" } }\n`,
      'pages/index.js': `'use client';
import { client } from 'sdk';

export default () => client.loginImplicitGrant('a', uri);\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ import { loginWithPkce } from '../pkce-login';
  - export default () => client.loginImplicitGrant('a', uri);
  + export default () => loginWithPkce(client, 'a', uri);
  new pages/_app.js
  new pkce-login.js"
`);
});

it("never takes the name of a user's file", async () => {
  expect(
    await changesTo({
      'pkce-login.js': `mine();\n`,
      'index.html': `<script>client.loginImplicitGrant('a', location.origin);</script>\n`,
    }),
  ).toMatchInlineSnapshot(`
    "- <script>client.loginImplicitGrant('a', location.origin);</script>
    + <script src="pkce-login-2.js"></script>
    + <script>loginWithPkce(client, 'a', location.origin);</script>
    new pkce-login-2.js"
  `);
});

it('declines a rewrite that would add a type error', async () => {
  expect(
    await changesTo({
      'tsconfig.json': `{ "compilerOptions": { "strict": true } }\n`,
      'app.ts': `declare const client: { loginImplicitGrant(id: number, uri: string): void };
client.loginImplicitGrant(1, 'u');
export {};\n`,
    }),
  ).toMatchInlineSnapshot(
    `"left: the rewrite would add a type error to app.ts (ts2345: argument of type '{ loginimplicitgrant(id: number, uri: string): void; }' is not assignable to parameter of type 'sdkclient'.   property 'setaccesstoken' is missing in type '{ loginimplicitgrant(id: number, uri: string): void; }' but required in type 'sdkclient'); make this change by hand."`,
  );
});

it('keeps an untyped client unchecked', async () => {
  expect(
    await changesTo({
      'tsconfig.json': `{ "compilerOptions": { "strict": true } }\n`,
      'app.ts': `declare const client: any;
declare const id: string | undefined;
client.loginImplicitGrant(id, 'u').then((auth: { state: string }) => JSON.parse(auth.state));
export {};\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ import { loginWithPkce } from './pkce-login';
  +
  - client.loginImplicitGrant(id, 'u').then((auth: { state: string }) => JSON.parse(auth.state));
  + loginWithPkce(client, id, 'u').then((auth: { state: string }) => JSON.parse(auth.state));
  new pkce-login.ts"
`);
});

it('leaves a route that travels in state, and finds nothing in the helper that it passes through', async () => {
  const module = `import { client } from 'sdk';\nclient.loginImplicitGrant('a', uri, { state: location.hash });\n`;
  expect(await changesTo({ 'app.js': module })).toMatchInlineSnapshot(`
    "+ import { loginWithPkce } from './pkce-login.js';
    - client.loginImplicitGrant('a', uri, { state: location.hash });
    + loginWithPkce(client, 'a', uri, { state: location.hash });
    new pkce-login.js"
  `);
});
