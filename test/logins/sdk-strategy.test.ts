import { describe, expect, it } from 'vitest';
import { fixed } from '../support/project.js';

const sdkUrl = (version = 'latest') =>
  `https://sdk-cdn.mypurecloud.com/javascript/${version}/purecloud-platform-client-v2.min.js`;
const URI = "'https://app.example.com/'";
const login = (rest = URI, id = "'id'") =>
  `client.loginImplicitGrant(${id}, ${rest}).then(() => new sdk.UsersApi().getUsersMe())`;
const app = (script, more = {}, url = sdkUrl()) => ({
  'index.html': `<script src="${url}"></script>\n<script src="app.js"></script>\n`,
  'app.js': `const sdk = require('platformClient');\nconst client = sdk.ApiClient.instance;\n${script};\n`,
  ...more,
});
const bundled = (dependencies, script = login()) => ({
  'package.json': JSON.stringify({ dependencies: { 'purecloud-platform-client-v2': '^262.0.0', ...dependencies } }),
  'app.js': `import sdk from 'purecloud-platform-client-v2';\nconst client = sdk.ApiClient.instance;\n${script};\n`,
});
const query = (name) => `new URLSearchParams(location.search).get('${name}')`;
const withSdk = (files, options) => fixed(files, { strategy: 'sdk', ...options });
const leftInApp = (plan) => plan.left.filter(({ file }) => file === 'app.js');
const remindersOf = (plan) => plan.reminders.map(({ text }) => text).join('\n');

describe('--strategy sdk renames the call, and changes nothing else, with', () => {
  it.each(
    Object.entries({
      'a fixed redirect URI': app(login()),
      "the page's own path": app(login('location.origin + location.pathname')),
      'an address cut at its query': app(login("location.href.split('?')[0]")),
      'a field of the query, read first and sent as state': app(
        `const ticket = ${query('ticket')};\n${login(`${URI}, { state: ticket }`)}`,
      ),
      'a start on load, and a second by a click': app(
        `function start() { ${login()}; }\nwindow.onload = start;\nbutton.onclick = () => start()`,
      ),
      'an old build from the CDN': app(login(), {}, sdkUrl('187.0.0')),
      'a package': bundled({}),
    }),
  )('%s', async (_, files) => {
    const { texts } = await withSdk(files);
    expect(texts).toEqual({ ...files, 'app.js': files['app.js'].replace('loginImplicitGrant', 'loginPKCEGrant') });
    expect((await withSdk(texts)).plan).toMatchObject({ changes: [], left: [] });
    expect(remindersOf((await fixed(files)).plan)).toContain('--strategy sdk');
  });
});

describe('--strategy sdk leaves alone', () => {
  it.each([
    ['an SDK without it', app(login(), {}, sdkUrl('133.0.0')), 'version 133'],
    ['a package that needs Buffer', bundled({ 'purecloud-platform-client-v2': '^200.0.0' }), 'version 200'],
    ['an SDK of unknown version', app(login(), {}, 'lib/purecloud-platform-client-v2.min.js'), 'which version'],
    ['the address as redirect URI', app(login('location.href')), 'holds the code'],
    ['a redirect URI with a query', app(login("'https://app.example.com/?tab=2'")), 'own query'],
    ['a query read afterwards', app(`${login()}.then(() => show(${query('tab')}))`), 'erases'],
    [
      'a query beside a stored token',
      app(`const tab = ${query('tab')};\nclient.setPersistSettings(true);\n${login()}`),
      'erases the query',
    ],
    ['a test of the whole query', app(`if (location.search) remember();\n${login()}`), 'reads the address'],
    ['a client id from the query', app(`const id = ${query('id')};\n${login(URI, 'id')}`), 'may differ'],
    ['a client id from a form', app(login(URI, "document.getElementById('id').value")), 'may differ'],
    ['a test of the fragment', app(`if (location.hash.includes('access_token')) ${login()}`), 'fragment'],
    ['a router', bundled({ 'vue-router': '4' }), 'router'],
    ['an escaped state', app(login(`${URI}, { state: encodeURIComponent(name) }`)), 'decodes the state once'],
    ['the details of a denial', app(`${login()}.catch(() => show(client.authData.error))`), 'denied login'],
    ['a login for each request', app(`const load = () => ${login()};\nload().then(a);\nb(load())`), 'called again'],
    ['a login on a timer', app(`setInterval(() => ${login()}, 100)`), 'called again'],
    ['a login by click alone', app(`button.onclick = () => ${login()}`), 'only a click'],
    ['a token used at once', app(`${login()};\nnew sdk.RoutingApi().getRoutingQueues()`), 'not shown to wait'],
    ['a wiped sessionStorage', app(`sessionStorage.clear();\n${login()}`), 'erase its verifier'],
    ['a frame', app(login(), { 'host.html': '<iframe src="index.html"></iframe>' }), 'in a frame'],
    [
      'another page at the redirect URI',
      app(login("'https://app.example.com/done.html'"), { 'done.html': '<p>Done</p>' }),
      'done.html',
    ],
    [
      'a request built by hand',
      app(`location.href = 'https://login.mypurecloud.com/oauth/authorize?response_type=token&client_id=id';
const token = new URLSearchParams(location.hash.slice(1)).get('access_token')`),
      'does not make all of this login',
    ],
  ])('%s', async (_, files, reason) => {
    const { plan } = await withSdk(files);
    expect(plan.changes).toEqual([]);
    expect(plan.left.find(({ ruleId }) => ruleId.startsWith('implicit-')).reason).toContain(reason);
  });

  it('a login that the default then migrates, as its advice says, with no word of the choice', async () => {
    const files = app(login('location.href'));
    expect((await withSdk(files)).plan.left[0].reason).toContain('Run fix without --strategy sdk');
    const { plan } = await fixed(files);
    expect([leftInApp(plan), remindersOf(plan)]).toEqual([[], expect.not.stringContaining('--strategy')]);
  });

  it('a login that is to use a popup', async () => {
    expect((await withSdk(app(login()), { framedLogin: 'popup' })).plan.changes).toEqual([]);
  });
});

it('--strategy sdk adds no helper for the stored token, and says which items stay open', async () => {
  const files = app(`client.setPersistSettings(true);\n${login()}`);
  const { plan, texts } = await withSdk(files);
  expect(Object.keys(texts)).toEqual(Object.keys(files));
  expect(plan.left).toMatchObject([
    { ruleId: 'token-in-local-storage', reason: expect.stringContaining('--strategy') },
  ]);
  expect(remindersOf(plan)).toMatch(/items open: 5, .*; 7, .*; 8, /);
  expect(leftInApp((await fixed(texts)).plan)).toEqual([]);
});

describe('an app on loginPKCEGrant', () => {
  const onPkce = (script) => app(script.replace('Implicit', 'PKCE'));
  const persisted = (script = login()) => onPkce(`client.setPersistSettings(true, 'desk');\n${script}`);

  it('stays as it is while nothing is wrong', async () => {
    expect((await fixed(onPkce(login()))).plan.changes).toEqual([]);
  });

  it('has its token moved out of localStorage, and needs no other client', async () => {
    const { plan, texts } = await fixed(persisted(`const tab = ${query('tab')};\n${login()}`));
    expect(texts['app.js']).toMatch(/persistInSession\(client, 'desk'\);\n.*\nloginWithPkce\(client, 'id', /);
    expect([leftInApp(plan), plan.migrated]).toEqual([[], []]);
  });

  it.each([onPkce(login()), persisted()])('is moved to a popup (%#)', async (files) => {
    const { plan, texts } = await fixed(files, { framedLogin: 'popup' });
    expect(texts['app.js']).toContain(`\nloginWithPkce(client, 'id', ${URI}, { popupInFrame: true }).then`);
    expect(leftInApp(plan)).toEqual([]);
  });

  it.each([
    ['reads the state from the query', `const state = ${query('state')};\n${login()}`, 'from the query'],
    ['tests for a query', `const isBack = location.search !== '';\n${login()}`, 'from the query'],
    ['escapes its state', login(`${URI}, { state: encodeURIComponent(name) }`), 'once more'],
    ['brings its own verifier', login(`${URI}, {}, sessionStorage.verifier`), 'handles the code or the verifier'],
  ])('is left when it %s', async (_, script, reason) => {
    const { plan } = await fixed(persisted(script));
    expect(plan.changes).toEqual([]);
    expect(plan.left.find(({ ruleId }) => ruleId === 'token-in-local-storage').reason).toContain(reason);
  });
});
