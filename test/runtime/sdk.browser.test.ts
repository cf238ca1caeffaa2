// The adapter, on the real SDK from npm.
import { expect, test } from 'vitest';
import { json } from '../../src/verify/http.js';
import { SITE, html, isExchange, sdkApp, shown, storageOf, useApps } from '../support/browser-runtime.js';

const open = useApps();
const USER = 'Stand-in User';
const PERSISTED = sdkApp(`pkce.persistInSession(client, 'my app'); login().then(greet, fail)`);

async function signIn(pages, options = {}, address = '/') {
  const app = await open(pages, options);
  await app.go(address);
  await shown(app.page).toBe(USER);
  return app;
}

async function reload(page) {
  await page.evaluate(`show('old')`);
  await page.reload({ waitUntil: 'commit' });
  await shown(page).toBe(USER);
}

test("uses the client's region and options, and resolves as the SDK does", async () => {
  const options = { state: 'mine', org: 'acme', provider: 'okta', login_hint: 'a@example.com' };
  const app = sdkApp(`client.setEnvironment('usw2.pure.cloud');
    login(${JSON.stringify(options)}).then((data) => greet(window.result = data), fail)`);
  const { page, genesys, uncaught } = await signIn({ '/': app }, {}, '/?conversationId=c-1');
  expect(page.url()).toBe(`${SITE}/?conversationId=c-1`);
  expect(genesys.logins).toMatchObject([
    { host: 'login.usw2.pure.cloud', params: { ...options, state: expect.any(String) } },
  ]);
  expect(await page.evaluate('result')).toEqual({
    accessToken: genesys.exchanges[0].token,
    state: 'mine',
    tokenExpiryTime: expect.any(Number),
    tokenExpiryTimeString: expect.stringMatching(/GMT$/),
  });
  expect(await page.evaluate('result === client.authData')).toBe(true);
  expect(await storageOf(page)).toEqual({ local: {}, session: {}, cookie: '' });
  expect(uncaught).toEqual([]);
});

test('serves an old client that has only an environment and setAccessToken', async () => {
  const app = html(
    `pkce.loginWithPkce({ environment: 'mypurecloud.ie', setAccessToken: show }, 'client-1', location.href)`,
  );
  const { page, go, genesys } = await open({ '/': app });
  await go('/');
  await shown(page).toMatch(/^[\w-]{32}$/);
  expect(genesys.logins).toMatchObject([{ host: 'login.mypurecloud.ie' }]);
});

test('calls made at the same time share one login and one exchange', async () => {
  const { genesys } = await signIn({ '/': sdkApp('Promise.all([login(), login(), login()]).then(greet, fail)') });
  expect([genesys.logins.length, genesys.exchanges.length]).toEqual([1, 1]);
});

test("a denial rejects every caller with the SDK's message", async () => {
  const app = sdkApp(
    `Promise.allSettled([login(), login()]).then((all) => show(all.map((one) => one.reason.message)))`,
  );
  const { page, go, genesys } = await open({ '/': app }, { fault: 'denial' });
  await go('/');
  await shown(page).toBe('[access_denied] The user declined,[access_denied] The user declined');
  expect(genesys.logins).toHaveLength(1);
});

test('an insecure origin rejects with a code', async () => {
  const app = sdkApp('login().catch((error) => show(error.code))');
  const { page, go } = await open({ '/': app }, { origin: 'http://app.example.com' });
  await go('/');
  await shown(page).toBe('insecure_origin');
});

test('a persisted token survives a reload; a revoked or expired one leads to a new login', async () => {
  const { page, genesys, context } = await signIn({ '/': PERSISTED });
  await page.evaluate(
    `localStorage.my_app_auth_data = '{"accessToken":"left by the old code"}'; localStorage.theme = 'dark'`,
  );
  await reload(page);
  expect(genesys.logins).toHaveLength(1);
  expect((await storageOf(page)).local).toEqual({ theme: 'dark' });

  genesys.tokens.clear();
  await reload(page);
  expect(genesys.logins).toHaveLength(2);

  await context.addInitScript('const now = Date.now; Date.now = () => now() + 25 * 3600_000');
  await reload(page);
  expect(genesys.logins).toHaveLength(3);
});

test('a refresh token is used once for all callers, and a refused one leads to a new login', async () => {
  const refreshes = [];
  function before(request, genesys) {
    if (!isExchange(request)) return undefined;
    const form = Object.fromEntries(new URLSearchParams(String(request.body)));
    if (form.grant_type !== 'refresh_token') {
      return json(200, { ...JSON.parse(genesys.answer(request).body), refresh_token: 'first' });
    }
    if (refreshes.push(form) > 1) return json(400, { error: 'invalid_grant' });
    genesys.tokens.set('refreshed', 'mypurecloud.com');
    return json(200, { access_token: 'refreshed', expires_in: 3600, refresh_token: 'second' });
  }
  const app = sdkApp('pkce.persistInSession(client); Promise.all([login(), login()]).then(greet, fail)');
  const { page, genesys } = await signIn({ '/': app }, { before });
  for (const logins of [1, 2]) {
    genesys.tokens.clear();
    await reload(page);
    expect(genesys.logins).toHaveLength(logins);
  }
  expect(refreshes).toEqual(
    ['first', 'second'].map((token) => ({ grant_type: 'refresh_token', refresh_token: token, client_id: 'client-1' })),
  );
});

test('logout names the client and removes the token', async () => {
  const { page, requests } = await signIn({ '/': PERSISTED, '/bye': html(`show('bye')`) });
  expect(Object.keys((await storageOf(page)).session)).toEqual(['my_app_auth_data']);
  await page.evaluate(`pkce.logoutWithPkce(client, '${SITE}/bye')`);
  await shown(page).toBe('bye');
  expect(requests.find(({ url }) => url.pathname === '/logout').url.searchParams.get('client_id')).toBe('client-1');
  expect(await storageOf(page)).toEqual({ local: {}, session: {}, cookie: '' });
});
