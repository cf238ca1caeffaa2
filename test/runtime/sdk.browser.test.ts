// The adapter, on the real SDK from npm.
import { describe, expect, test } from 'vitest';
import { json } from '../../src/verify/http.js';
import { eventually } from '../support/browser.js';
import {
  SITE,
  WAITING,
  html,
  isExchange,
  loadsOf,
  sdkApp,
  secretsOf,
  shown,
  storageOf,
  useApps,
} from '../support/browser-runtime.js';

const openApp = useApps();
const open = (pages, options) => openApp({ ...WAITING, ...pages }, options);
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
  const { page, genesys, uncaught, requests } = await signIn({ '/': app }, {}, '/?conversationId=c-1');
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
  expect(await secretsOf(page)).toEqual([]);
  expect(loadsOf(requests)).toBe(2);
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
    `Promise.allSettled([1, 2].map(() => login({ state: 'mine' }))).then((all) => show(all.map((one) => one.reason.message)))`,
  );
  const { page, go, genesys } = await open({ '/': app }, { fault: 'denial' });
  await go('/');
  await shown(page).toBe('[access_denied] The user declined,[access_denied] The user declined');
  expect(genesys.logins).toHaveLength(1);
  expect(await page.evaluate('JSON.parse(JSON.stringify(client.authData))')).toEqual({
    error: 'access_denied',
    error_description: 'The user declined',
    state: 'mine',
  });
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
    `localStorage.my_app_auth_data = '{"accessToken":"left by the old code"}'; localStorage.my_app_access_token = 'left by SDK 12'; localStorage.theme = 'dark'`,
  );
  await reload(page);
  expect((await storageOf(page)).local).toEqual({
    theme: 'dark',
    my_app_auth_data: expect.stringMatching(/^\{"pkceMark":"\w+"\}$/),
  });
  await reload(page);
  expect(genesys.logins).toHaveLength(2);

  genesys.tokens.clear();
  await reload(page);
  expect(genesys.logins).toHaveLength(3);

  await context.addInitScript('const now = Date.now; Date.now = () => now() + 25 * 3600_000');
  await reload(page);
  expect(genesys.logins).toHaveLength(4);
});

describe('with refresh tokens', () => {
  const EXPIRE = `sessionStorage.purecloud_auth_data = JSON.stringify({ ...JSON.parse(sessionStorage.purecloud_auth_data), tokenExpiryTime: 1 })`;
  const APP = sdkApp(`client.setEnvironment(sessionStorage.region);
    pkce.persistInSession(client); Promise.all([login(), login()]).then(greet, fail)`);

  /** The first refresh is granted, once `gate` has resolved, and later ones are refused. */
  async function signInWithRefresh(gate) {
    const refreshes = [];
    async function before(request, genesys) {
      if (!isExchange(request)) return undefined;
      const form = Object.fromEntries(new URLSearchParams(String(request.body)));
      if (form.grant_type !== 'refresh_token') {
        return json(200, { ...JSON.parse(genesys.answer(request).body), refresh_token: 'first' });
      }
      if (refreshes.push(form) > 1) return json(400, { error: 'invalid_grant' });
      await gate;
      genesys.tokens.set('refreshed', 'mypurecloud.com');
      return json(200, { access_token: 'refreshed', expires_in: 3600, refresh_token: 'second' });
    }
    return { refreshes, ...(await signIn({ '/': APP }, { before })) };
  }

  test('an expired token is refreshed once for all callers, and a refusal leads to a new login', async () => {
    const { page, genesys, refreshes } = await signInWithRefresh();
    for (const logins of [1, 2]) {
      await page.evaluate(EXPIRE);
      await reload(page);
      expect(genesys.logins).toHaveLength(logins);
    }
    expect(refreshes).toEqual(
      ['first', 'second'].map((token) => ({
        grant_type: 'refresh_token',
        refresh_token: token,
        client_id: 'client-1',
      })),
    );
  });

  test("a revoked token is not revived, and one region's refresh token does not go to another", async () => {
    const { page, genesys, refreshes } = await signInWithRefresh();
    genesys.tokens.clear();
    await reload(page);
    await page.evaluate(`${EXPIRE}; sessionStorage.region = 'mypurecloud.ie'`);
    await reload(page);
    expect(genesys.logins.map(({ host }) => host.split('.').at(-1))).toEqual(['com', 'com', 'ie']);
    expect(refreshes).toEqual([]);
  });

  test.each(['client.clearAccessToken()', 'localStorage.clear()'])('a refresh does not undo %s', async (signOut) => {
    let release;
    const { page, genesys, refreshes } = await signInWithRefresh(new Promise((resolve) => (release = resolve)));
    await page.evaluate(EXPIRE);
    await page.reload({ waitUntil: 'commit' });
    await eventually(() => refreshes.length).toBe(1);
    await page.evaluate(signOut);
    release();
    await eventually(() => genesys.logins.length).toBe(2);
  });
});

test('each way of signing out ends the session, in both tabs', async () => {
  const { page, genesys, context, go } = await signIn({ '/': PERSISTED });
  const other = await context.newPage();
  await go('/', other);
  await shown(other).toBe(USER);
  await reload(page);
  expect(genesys.logins).toHaveLength(2);
  for (const signOut of ['client.clearAccessToken()', 'client.clearAuthData()', 'client.setAccessToken(null)']) {
    await page.evaluate(signOut);
    expect(await secretsOf(page), signOut).toEqual([]);
    await eventually(() => secretsOf(other)).toEqual([]);
    const count = genesys.logins.length;
    await reload(page);
    await reload(other);
    expect(genesys.logins, signOut).toHaveLength(count + 2);
    genesys.logins.length = 0;
  }
});

test('a page without the helper signs out by clearing localStorage', async () => {
  const bye = '<script>localStorage.clear()</script><p id="out">bye</p>';
  const { page, genesys, go } = await signIn({ '/': PERSISTED, '/bye': bye });
  await go('/bye');
  await shown(page).toBe('bye');
  await go('/');
  await shown(page).toBe(USER);
  expect(genesys.logins).toHaveLength(2);
});

test.each(['pkce.logoutWithPkce(client, ', 'client.logout('])(
  '%suri) names the client and removes the token',
  async (call) => {
    const { page, requests } = await signIn({ '/': PERSISTED, '/bye': html(`show('bye')`) });
    expect(await secretsOf(page)).toEqual(['my_app_auth_data']);
    await page.evaluate(`${call}'${SITE}/bye')`);
    await shown(page).toBe('bye');
    expect(requests.find(({ url }) => url.pathname === '/logout').url.searchParams.get('client_id')).toBe('client-1');
    expect(await secretsOf(page)).toEqual([]);
    expect((await storageOf(page)).local).toEqual({});
  },
);
