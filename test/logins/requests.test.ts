import { expect, it } from 'vitest';
import { audit } from '../../src/index.js';
import { LOGIN, changesTo, changesToScript, pageWith } from '../support/changes.js';
import { fixed, projectOf } from '../support/project.js';

const READER = "use(new URLSearchParams(location.hash.slice(1)).get('access_token'));";

/** The changes to a request, without those to the reader that goes with it. */
async function requesting(request, options?) {
  const lines = (await changesToScript(`${request}\n${READER}`, options)).split('\n');
  return lines.filter((line) => !/^. use\(/.test(line)).join('\n');
}

it('rewrites pairs given to URLSearchParams', async () => {
  expect(
    await requesting(`const query = new URLSearchParams([['client_id', 'a'], ['response_type', 'token']]);
self.location = \`${LOGIN}?\${query}\`;`),
  ).toMatchInlineSnapshot(`
  "- const query = new URLSearchParams([['client_id', 'a'], ['response_type', 'token']]);
  - self.location = \`https://login.mypurecloud.com/oauth/authorize?\${query}\`;
  + const query = new URLSearchParams([['client_id', 'a'], ['response_type', 'code']]);
  + redirectWithPkce(\`https://login.mypurecloud.com/oauth/authorize?\${query}\`);"
`);
});

it("rewrites a URL's search", async () => {
  expect(
    await requesting(`const url = new URL('${LOGIN}');
url.search = new URLSearchParams({ client_id: 'a', response_type: 'token' }).toString();
location.href = url.href;`),
  ).toMatchInlineSnapshot(`
  "- url.search = new URLSearchParams({ client_id: 'a', response_type: 'token' }).toString();
  - location.href = url.href;
  + url.search = new URLSearchParams({ client_id: 'a', response_type: 'code' }).toString();
  + redirectWithPkce(url.href);"
`);
});

it("follows the app's own serialiser", async () => {
  expect(
    await requesting(`function build(base, fields) {
  var parts = [];
  for (var key in fields) if (fields.hasOwnProperty(key)) parts.push(key + '=' + encodeURIComponent(fields[key]));
  return base + '?' + parts.join('&');
}
fetch(build('/api', { page: 1 }));
location.replace(build('${LOGIN}', { client_id: 'a', response_type: 'token' }));`),
  ).toMatchInlineSnapshot(`
  "- location.replace(build('https://login.mypurecloud.com/oauth/authorize', { client_id: 'a', response_type: 'token' }));
  + redirectWithPkce(build('https://login.mypurecloud.com/oauth/authorize', { client_id: 'a', response_type: 'code' }), { replace: true });"
`);
});

it('follows fields copied into searchParams', async () => {
  expect(
    await requesting(`const url = new URL('${LOGIN}');
const fields = { client_id: 'a', response_type: 'token' };
Object.keys(fields).forEach((key) => url.searchParams.append(key, fields[key]));
location.assign(url.toString());`),
  ).toMatchInlineSnapshot(`
  "- const fields = { client_id: 'a', response_type: 'token' };
  + const fields = { client_id: 'a', response_type: 'code' };
  - location.assign(url.toString());
  + redirectWithPkce(url.toString());"
`);
});

it('follows a form that script builds', async () => {
  expect(
    await requesting(`const form = document.createElement('form');
form.action = '${LOGIN}';
const fields = { client_id: 'a', response_type: 'token' };
for (const name in fields) {
  const input = document.createElement('input');
  input.name = name;
  input.value = fields[name];
  form.append(input);
}
form.submit();`),
  ).toMatchInlineSnapshot(`
  "- const fields = { client_id: 'a', response_type: 'token' };
  + const fields = { client_id: 'a', response_type: 'code' };
  - form.submit();
  + submitWithPkce(form);"
`);
});

it('changes a shorthand property, and not a constant with other uses', async () => {
  expect(
    await requesting(`const response_type = 'token';
show(response_type);
location.href = '${LOGIN}?' + $.param({ client_id: 'a', response_type });`),
  ).toMatchInlineSnapshot(`
  "- location.href = 'https://login.mypurecloud.com/oauth/authorize?' + $.param({ client_id: 'a', response_type });
  + redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?' + $.param({ client_id: 'a', response_type: 'code' }));"
`);
});

it('changes a setting that only the request reads', async () => {
  expect(
    await requesting(`const settings = { responseType: 'token', clientId: 'a' };
location.href = \`${LOGIN}?client_id=\${settings.clientId}&response_type=\${settings.responseType}\`;`),
  ).toMatchInlineSnapshot(`
  "- const settings = { responseType: 'token', clientId: 'a' };
  - location.href = \`https://login.mypurecloud.com/oauth/authorize?client_id=\${settings.clientId}&response_type=\${settings.responseType}\`;
  + const settings = { responseType: 'code', clientId: 'a' };
  + redirectWithPkce(\`https://login.mypurecloud.com/oauth/authorize?client_id=\${settings.clientId}&response_type=\${settings.responseType}\`);"
`);
});

it('navigates the top window', async () => {
  expect(await requesting(`window.top.location.href = '${LOGIN}?client_id=a&response_type=token';`))
    .toMatchInlineSnapshot(`
    "- window.top.location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
    + redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code', { target: window.top });"
  `);
});

it('rewrites a link in a string of HTML', async () => {
  expect(
    await requesting(`const url = '${LOGIN}?client_id=a&response_type=token';
box.innerHTML = \`<a href="\${url}">Sign in</a>\`;`),
  ).toMatchInlineSnapshot(`
  "- const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  - box.innerHTML = \`<a href="\${url}">Sign in</a>\`;
  + const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code';
  + box.innerHTML = \`<a href="\${linkWithPkce(url)}">Sign in</a>\`;"
`);
});

it('follows a delayed navigation through a promise', async () => {
  expect(
    await requesting(`const url = async () => '${LOGIN}?client_id=a&response_type=token';
url().then((address) => { location.href = address; });`),
  ).toMatchInlineSnapshot(`
  "- const url = async () => 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  - url().then((address) => { location.href = address; });
  + const url = async () => 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code';
  + url().then((address) => { redirectWithPkce(address); });"
`);
});

it('asks for a popup in a frame', async () => {
  expect(await requesting(`location.href = '${LOGIN}?client_id=a&response_type=token';`, { framedLogin: 'popup' }))
    .toMatchInlineSnapshot(`
    "- location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
    + redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code', { popupInFrame: true });"
  `);
});

it('takes a token endpoint for an unknown provider', async () => {
  expect(
    await requesting(`location.href = 'https://id.example.org/authorize?client_id=a&response_type=token';`, {
      tokenEndpoint: 'https://id.example.org/token',
    }),
  ).toMatchInlineSnapshot(`
    "- location.href = 'https://id.example.org/authorize?client_id=a&response_type=token';
    + redirectWithPkce('https://id.example.org/authorize?client_id=a&response_type=code', { tokenEndpoint: 'https://id.example.org/token' });"
  `);
});

it('declines an unknown provider', async () => {
  expect(
    await requesting(`location.href = 'https://id.example.org/authorize?client_id=a&response_type=token';`),
  ).toMatchInlineSnapshot(
    `"left: it is not known whether id.example.org lets a browser exchange a code; if it does, run fix with --token-endpoint url, which may be https://id.example.org/token."`,
  );
});

it('declines Google, even with a token endpoint', async () => {
  expect(
    await requesting(
      `location.href = 'https://accounts.google.com/o/oauth2/v2/auth?client_id=a&response_type=token';`,
      { tokenEndpoint: 'https://id.example.org/token' },
    ),
  ).toMatchInlineSnapshot(
    `"left: google does not let a browser exchange a code; use the code client of google identity services, and exchange the code on your server."`,
  );
});

it('declines when the URL also goes to a hidden frame', async () => {
  expect(
    await requesting(`const url = '${LOGIN}?client_id=a&response_type=token';
location.href = url;
frame.src = url;`),
  ).toMatchInlineSnapshot(
    `"left: the authorize url is used in a way that fix cannot follow; if the page is to go there, write location.assign(url) in place of this use, then run fix again; else ask for response_type=code and call redirectwithpkce(url) from the helper that "pkce-migrate helper" writes."`,
  );
});

it('declines a URL inside another URL', async () => {
  expect(
    await requesting(
      `location.href = '/logout?next=' + encodeURIComponent('${LOGIN}?client_id=a&response_type=token');`,
    ),
  ).toMatchInlineSnapshot(
    `"left: the authorize url is used in a way that fix cannot follow; if the page is to go there, write location.assign(…) in place of this use, then run fix again; else ask for response_type=code and call redirectwithpkce(url) from the helper that "pkce-migrate helper" writes."`,
  );
});

it('declines a link that script clicks', async () => {
  expect(
    await requesting(`const link = document.createElement('a');
link.href = '${LOGIN}?client_id=a&response_type=token';
link.click();`),
  ).toMatchInlineSnapshot(
    `"left: the authorize url is used in a way that fix cannot follow; if the page is to go there, write location.assign(…) in place of this use, then run fix again; else ask for response_type=code and call redirectwithpkce(url) from the helper that "pkce-migrate helper" writes."`,
  );
});

it('declines a flow whose ID token is used', async () => {
  expect(
    await requesting(`location.href = '${LOGIN}?client_id=a&response_type=id_token%20token';
show(new URLSearchParams(location.hash.slice(1)).get('id_token'));`),
  ).toMatchInlineSnapshot(
    `"left: the app also uses an id token from the fragment, and the exchange may not give the same; move to an openid connect library such as oidc-client-ts."`,
  );
});

it('declines a redirect URI on plain HTTP', async () => {
  expect(
    await requesting(
      `location.href = '${LOGIN}?client_id=a&response_type=token&redirect_uri=http://intranet.example/';`,
    ),
  ).toMatchInlineSnapshot(`
    "left: the redirect uri is plain http, where browsers offer no web crypto; serve the app at https://intranet.example/ and use that, then run fix again.
    left: use https. plain http is safe on localhost only."
  `);
});

it('leaves the whole flow when one of its rules is skipped', async () => {
  expect(
    await requesting(`location.href = '${LOGIN}?client_id=a&response_type=token';`, { skip: ['fragment-token'] }),
  ).toMatchInlineSnapshot(`"left: left out by --skip."`);
});

it('takes the whole flow when one of its rules is asked for', async () => {
  expect(
    await changesTo(
      {
        'index.html': `<script>
location.href = '${LOGIN}?client_id=a&response_type=token';
localStorage.token = new URLSearchParams(location.hash.slice(1)).get('access_token');
</script>\n`,
      },
      { only: ['implicit-request'] },
    ),
  ).toMatchInlineSnapshot(`
  "+ <script src="pkce-login.js"></script>
  - location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  - localStorage.token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  + redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code');
  + localStorage.token = loginParams().get('access_token');
  new pkce-login.js
  left: left out by --only."
`);
});

it('rewrites a Svelte link', async () => {
  expect(
    await changesTo({
      'src/App.svelte': `<script>
  const url = '${LOGIN}?client_id=a&response_type=token';
  const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
</script>

{#if !token}<a href={url}>Sign in</a>{/if}\n`,
    }),
  ).toMatchInlineSnapshot(`
  "-   const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  -   const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  +   import { loginParams } from './pkce-login.js';
  +
  +   const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code';
  +   const token = loginParams().get('access_token');
  - {#if !token}<a href={url}>Sign in</a>{/if}
  + {#if !token}<a href={url} data-pkce-login>Sign in</a>{/if}
  new src/pkce-login.js"
`);
});

it("rewrites a link in an Angular component's template", async () => {
  expect(
    await changesTo({
      'package.json': `{ "dependencies": { "@angular/cli": "17" } }\n`,
      'src/login.component.ts': `import { Component } from '@angular/core';

@Component({ templateUrl: './login.component.html' })
export class LoginComponent {
  authUrl = '${LOGIN}?client_id=a&response_type=token';
  token = new URLSearchParams(location.hash.slice(1)).get('access_token');
}\n`,
      'src/login.component.html': `<a *ngIf="!token" [href]="authUrl">Sign in</a>\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ import { loginParams } from './pkce-login';
  -   authUrl = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  -   token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  +   authUrl = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code';
  +   token = loginParams().get('access_token');
  - <a *ngIf="!token" [href]="authUrl">Sign in</a>
  + <a *ngIf="!token" [href]="authUrl" data-pkce-login>Sign in</a>
  new src/pkce-login.ts"
`);
});

it('follows a URL into a React prop', async () => {
  expect(
    await changesTo({
      'src/App.jsx': `import { Button } from './Button';

const url = '${LOGIN}?client_id=a&response_type=token';
const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
export const App = () => token ? null : <Button address={url} />;\n`,
      'src/Button.jsx': `export const Button = ({ address }) => <button onClick={() => location.assign(address)} />;\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ import { loginParams } from './pkce-login';
  - const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=token';
  - const token = new URLSearchParams(location.hash.slice(1)).get('access_token');
  + const url = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=code';
  + const token = loginParams().get('access_token');
  - export const Button = ({ address }) => <button onClick={() => location.assign(address)} />;
  + import { redirectWithPkce } from './pkce-login';
  +
  + export const Button = ({ address }) => <button onClick={() => redirectWithPkce(address)} />;
  new src/pkce-login.js"
`);
});

it('rewrites an event-handler attribute', async () => {
  expect(
    await changesTo({
      'index.html': `<button onclick="location.href = '${LOGIN}?client_id=a&amp;response_type=token'">In</button>
<script>use(new URLSearchParams(location.hash.slice(1)).get('access_token'));</script>\n`,
    }),
  ).toMatchInlineSnapshot(`
  "- <button onclick="location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=a&amp;response_type=token'">In</button>
  - <script>use(new URLSearchParams(location.hash.slice(1)).get('access_token'));</script>
  + <button onclick="redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=a&amp;response_type=code')">In</button>
  + <script src="pkce-login.js"></script>
  + <script>use(loginParams().get('access_token'));</script>
  new pkce-login.js"
`);
});

it('does not join a request to the reader of another app', async () => {
  expect(
    await changesTo({
      'a/index.html': `<script>location.href = '${LOGIN}?client_id=a&response_type=token';</script>\n`,
      'b/index.html': `<script>
location.href = '${LOGIN}?client_id=b&response_type=token';
use(new URLSearchParams(location.hash.slice(1)).get('access_token'));
</script>\n`,
    }),
  ).toMatchInlineSnapshot(`
  "+ <script src="pkce-login.js"></script>
  - location.href = 'https://login.mypurecloud.com/oauth/authorize?client_id=b&response_type=token';
  - use(new URLSearchParams(location.hash.slice(1)).get('access_token'));
  + redirectWithPkce('https://login.mypurecloud.com/oauth/authorize?client_id=b&response_type=code');
  + use(loginParams().get('access_token'));
  new b/pkce-login.js
  left: fix finds no read of the fragment to go with this request; run fix on a folder that also holds the code that reads the token."
`);
});

it('rewrites a form in the markup that script submits', async () => {
  const page = `<form action="${LOGIN}"><input name="response_type" value="token"></form>
<script>
${READER}
document.forms[0].submit();
</script>
`;
  expect(await changesTo({ 'index.html': page })).toMatchInlineSnapshot(`
    "- <form action="https://login.mypurecloud.com/oauth/authorize"><input name="response_type" value="token"></form>
    + <form action="https://login.mypurecloud.com/oauth/authorize" data-pkce-login><input name="response_type" value="code"></form>
    + <script src="pkce-login.js"></script>
    - use(new URLSearchParams(location.hash.slice(1)).get('access_token'));
    - document.forms[0].submit();
    + use(loginParams().get('access_token'));
    + submitWithPkce(document.forms[0]);
    new pkce-login.js"
  `);
});

it('leaves evidence for the whole checklist in an app that only opens a window', async () => {
  const { texts } = await fixed(pageWith(`open('${LOGIN}?client_id=a&response_type=token');\n${READER}`));
  const { checklist } = await audit(projectOf(texts));
  expect(checklist.map(({ status }) => status)).toEqual(Array(8).fill('pass'));
});
