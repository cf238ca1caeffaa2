import { describe, expect, it } from 'vitest';
import { expectAdviceToWork } from '../support/advice.js';
import { LOGIN, pageWith } from '../support/changes.js';
import { findingsIn, fixed } from '../support/project.js';

const READER = "use(new URLSearchParams(location.hash.slice(1)).get('access_token'));";
const app = (address) => pageWith(`location.href = ${address} + '?client_id=a&response_type=token';\n${READER}`);
const providerOf = (files) => findingsIn(files, 'implicit-request')[0].provider;

describe('a request whose host is filled in at run time', () => {
  it.each([
    ["host + '/oauth/authorize'", { 'api.js': "fetch(base + '/api/v2/conversations');" }, 'genesys'],
    ["host + '/authorize'", { 'regions.json': '["usw2.pure.cloud"]' }, 'genesys'],
    ['settings.loginUrl', { 'package.json': '{"dependencies":{"purecloud-client-app-sdk":"2"}}' }, 'genesys'],
    ['settings.loginUrl', { 'settings.sample': 'https://accounts.spotify.com/authorize' }, 'spotify'],
    ['settings.loginUrl', { 'a.env': 'API=api.mypurecloud.com\nID=https://id.corp/connect/authorize' }, undefined],
    ["host + '/oauth/authorize'", { 'api.js': "fetch('/api/v2/tickets');" }, undefined],
    ["host + '/oauth/authorize'", { 'README.md': 'Like mypurecloud.com' }, undefined],
    ["'https://id.corp/oauth/authorize'", { 'regions.json': '["usw2.pure.cloud"]' }, 'id.corp'],
  ])('%s with %j goes to %s', (address, files, provider) => {
    expect(providerOf({ ...app(address), ...files })).toBe(provider);
  });
});

it('knows Genesys Cloud where one string holds the path and the query', () => {
  const code = `location.href = 'https://login.' + env + '/oauth/authorize?response_type=token';\n${READER}`;
  expect(providerOf(pageWith(code))).toBe('genesys');
});

it('declines one request that serves two providers', async () => {
  const { plan } = await fixed(app(`(music ? 'https://accounts.spotify.com/authorize' : '${LOGIN}')`));
  expect(plan.changes).toEqual([]);
  expect(plan.left[0].reason).toContain('serves Spotify and Genesys Cloud');
});

describe('a second provider', () => {
  const GENESYS = "client.loginImplicitGrant('a', location.href);";
  const GOOGLE =
    "const toGoogle = () => (location.href = 'https://accounts.google.com/o/oauth2/auth?response_type=token');";

  it.each([
    [GOOGLE, 'implicit-request'],
    ['new Msal.UserAgentApplication(settings);', 'implicit-library-config'],
  ])('is left as it is: %s', async (other, ruleId) => {
    const { plan, texts } = await fixed(pageWith(`${other}\n${GENESYS}`));
    expect(texts['app.js']).toContain(`${other}\nloginWithPkce(client,`);
    expect(plan.left.map((finding) => finding.ruleId)).toEqual([ruleId]);
    expect((await fixed(texts)).plan.changes).toEqual([]);
  });

  it('still gets its reply from the fragment', async () => {
    const { texts } = await fixed(pageWith(`${GOOGLE}\n${GENESYS}\n${READER}`));
    expect(texts['app.js']).toContain('loginWithPkce(client,');
    expect(texts['app.js']).toContain('withLoginReply(location.hash)');
  });

  it('holds up a login with which it shares its response type', async () => {
    const send = (url) => `location.href = '${url}?response_type=' + TYPE;`;
    const code = `const TYPE = 'token';\n${send(LOGIN)}\n${send('https://accounts.google.com/o/oauth2/auth')}\n${READER}`;
    expect((await fixed(pageWith(code))).plan.changes).toEqual([]);
  });

  it('is no second provider if it has the same client', async () => {
    const { plan } = await fixed(pageWith(`frame.src = host + '?client_id=a&response_type=token';\n${GENESYS}`));
    expect(plan.changes).toEqual([]);
  });
});

it('keeps an ID token that the exchange gives too', async () => {
  const url = 'https://a.auth0.com/authorize?response_type=id_token%20token&scope=openid';
  const code = `location.href = '${url}';\n${READER}\n${READER.replace('access', 'id')}`;
  expect((await fixed(pageWith(code))).plan.left).toEqual([]);
  expect((await fixed(pageWith(`${code}\ncheck(claims.at_hash);`))).plan.changes).toEqual([]);
});

describe('the advice on a request', () => {
  const url = `const url = '${LOGIN}?client_id=a&response_type=token';`;
  it.each([
    [`${url}\n«navigator2.go→location.assign»(url);`, 'write location.assign(url)'],
    [`${url}«→\nlocation.assign(url);»`, 'pass it to location.assign'],
    [`${url}\nwindow.open(url, 'login', 'width=9«,noopener→»');`, 'drop noopener'],
    [
      `${url}\nbox.innerHTML = \`<a href="\${url}">\`;\n«location.href = box.firstChild.href→box.firstChild.click()»;`,
      'click()',
    ],
    [
      `location = '${LOGIN}?response_type=' + «(a ? 'token' : kind)→'token'»;`,
      "write 'token' in place of a ? 'token' : kind",
    ],
  ])('works for %s', (code, advice) => expectAdviceToWork(pageWith(`${code}\n${READER}`), advice));

  it.each([
    [' method="«post→get»"', '', 'method="get"'],
    ['', 'form().«submit→requestSubmit»();', 'form().requestSubmit()'],
  ])('works for a form: %s%s', (attribute, code, advice) => {
    const form = `<form action="${LOGIN}"${attribute}><input name="response_type" value="token"></form>`;
    return expectAdviceToWork({ 'index.html': `${form}\n<script>${READER}${code}</script>` }, advice);
  });

  it('names a --token-endpoint that works', async () => {
    const files = app("'https://id.corp/connect/authorize'");
    const [, tokenEndpoint] = /may be (\S+)\.$/.exec((await fixed(files)).plan.left[0].reason);
    const { plan, texts } = await fixed(files, { tokenEndpoint });
    expect(plan.left).toEqual([]);
    expect(texts['app.js']).toContain("tokenEndpoint: 'https://id.corp/connect/token'");
  });
});
