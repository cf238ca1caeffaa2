import { describe, expect, test } from 'vitest';
import { json, redirect, reply, withHeaders } from '../../src/verify/http.js';
import { eventually } from '../support/browser.js';
import {
  HELPER,
  LOGIN,
  SHOW_REPLY,
  SITE,
  askUser,
  askUserOnce,
  callbackOf,
  html,
  isExchange,
  isLogin,
  ownApp,
  secretsOf,
  shown,
  storageOf,
  useApps,
} from '../support/browser-runtime.js';

const open = useApps();

/** Starts a login whenever it has no token, whatever the reason. */
const STUBBORN = html(`pkce.loginReply().access_token ? show('token') : pkce.redirectWithPkce(authorize());`);

describe('a login', () => {
  test('makes the challenge of RFC 7636, appendix B, from verifiers of 64 random bytes', async () => {
    const { page, go } = await open({ '/': html(`show('ready')`) });
    await go('/');
    await shown(page).toBe('ready');
    expect(await page.evaluate(`pkce.createChallenge('dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk')`)).toBe(
      'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM',
    );
    const verifiers = await page.evaluate('Array.from({ length: 50 }, pkce.createVerifier)');
    expect(new Set(verifiers).size).toBe(50);
    for (const verifier of verifiers) expect(verifier).toMatch(/^[\w-]{86}$/);
  });

  test('gives the app its address and its state back, and leaves nothing behind', async () => {
    const params = { state: 'a b&c=é', scope: 'users conversations', prompt: 'login' };
    const { page, go, genesys, requests, uncaught } = await open({ '/widget': ownApp(params) });
    await go('/widget?id=c%2042&flag');
    await shown(page).toBe('token a b&c=é');

    expect(page.url()).toBe(`${SITE}/widget?id=c%2042&flag`);
    expect(genesys.logins.map((login) => login.params)).toEqual([
      {
        ...params,
        response_type: 'code',
        client_id: 'client-1',
        redirect_uri: page.url(),
        state: expect.stringMatching(/[\da-f]{32}$/),
        code_challenge: expect.any(String),
        code_challenge_method: 'S256',
      },
    ]);
    const [{ token, params: form }] = genesys.exchanges;
    expect(await page.evaluate('pkce.loginParams().get("access_token")')).toBe(token);
    expect(await storageOf(page)).toMatchObject({ local: {}, cookie: '' });
    expect(await secretsOf(page)).toEqual([]);
    expect(await page.evaluate('history.state')).toBeNull();
    expect(requests.filter(({ url }) => url.href.includes(token) || url.href.includes(form.code_verifier))).toEqual([]);
    expect(uncaught).toEqual([]);
  });

  test.each(['?code=SUMMER', '?code=SUMMER&state=Texas', '?error=none', '?error=none&code=7'])(
    "leaves the app's own %s alone",
    async (query) => {
      const { page, go, genesys } = await open({ '/': ownApp() });
      await go(`/${query}`);
      await shown(page).toBe('token');
      expect(page.url()).toBe(`${SITE}/${query}`);
      expect(genesys.exchanges.map(({ params }) => params.code)).toEqual([genesys.logins[0].code]);
    },
  );

  test('never takes the token endpoint from the callback', async () => {
    const { page, go, genesys, requests } = await open({ '/': ownApp() }, { before: askUser });
    await go('/');
    await shown(page).toBe('login page');
    await go(`${callbackOf(genesys.logins[0])}&iss=https://other.example.com`);
    await shown(page).toBe('token');
    expect(requests.filter(isExchange).map(({ url }) => url.href)).toEqual([`${LOGIN}/oauth/token`]);
    expect(page.url()).toBe(`${SITE}/`);
  });

  test.each([
    ['with', ''],
    ['without', '<script>window.navigation = undefined</script>'],
  ])(
    'keeps the reply across a reload %s the Navigation API, until the app clears it or moves',
    async (_name, first) => {
      const { page, go, genesys } = await open({ '/': first + ownApp() });
      await go('/');
      await shown(page).toBe('token');
      for (const [step, logins] of [
        ['', 1],
        ['pkce.clearLoginReply()', 2],
        ['history.pushState(0, "", "?next")', 3],
      ]) {
        await page.evaluate(`show('old'); ${step}`);
        await page.reload({ waitUntil: 'commit' });
        await shown(page).toBe('token');
        expect(genesys.logins).toHaveLength(logins);
      }
    },
  );

  test('names the cause on an insecure origin', async () => {
    const { go, said, genesys } = await open({ '/': ownApp() }, { origin: 'http://app.example.com' });
    await go('/');
    await eventually(() => said.join()).toMatch(/\[insecure_origin\].*HTTPS/);
    expect(genesys.logins).toEqual([]);
  });
});

describe('a callback', () => {
  test.each(['wrong-state', 'missing-state'])('with a %s is refused', async (fault) => {
    const { page, go, genesys } = await open({ '/': ownApp() }, { fault });
    await go('/');
    await shown(page).toBe('state_mismatch');
    expect(genesys.exchanges).toEqual([]);
    expect(page.url()).toBe(`${SITE}/`);
  });

  test("with a denial gives the server's error and the app's state", async () => {
    const { page, go } = await open({ '/': ownApp({ state: 'mine' }) }, { fault: 'denial' });
    await go('/?code=SUMMER');
    await shown(page).toBe('access_denied mine');
    expect(await page.evaluate('pkce.loginReply().error_description')).toBe('The user declined');
    expect(page.url()).toBe(`${SITE}/?code=SUMMER`);
  });

  test('in a fresh tab gets one clean restart, and so does one that was used before', async () => {
    const { page, go, genesys, context } = await open({ '/': ownApp() });
    await go('/?id=7');
    await shown(page).toBe('token');
    for (const tab of [await context.newPage(), page]) {
      const count = genesys.logins.length;
      await go(callbackOf(genesys.logins[0]), tab);
      await shown(tab).toBe('token');
      expect(tab.url()).toBe(`${SITE}/?id=7`);
      expect(genesys.logins).toHaveLength(count + 1);
    }
    expect(genesys.exchanges.filter((exchange) => exchange.refusal)).toEqual([]);
  });

  test.each([
    ['code', {}, 'token mine', 2],
    ['denial', { fault: 'denial' }, 'access_denied mine', 1],
  ])("with a %s, in a fresh tab with no login call, keeps the app's state", async (_name, options, text, logins) => {
    const pages = { '/': ownApp({ state: 'mine', redirect_uri: `${SITE}/done` }), '/done': html(SHOW_REPLY) };
    const { page, go, genesys, context } = await open(pages, { before: askUserOnce, ...options });
    await go('/');
    await shown(page).toBe('login page');
    const tab = await context.newPage();
    await go(await page.evaluate('document.links[0].href'), tab);
    await shown(tab).toBe(text);
    expect(genesys.logins).toHaveLength(logins);
  });

  test('in a fresh tab is restarted though the app, finding no token, leaves for another page', async () => {
    const leaves = html(
      `if (pkce.hasLoginReply()) { ${SHOW_REPLY} } else setTimeout(() => location.replace('/welcome'), 300);`,
    );
    // In one script with the helper, as in a bundle, the app's code runs before the restart can leave.
    const done = leaves
      .replace('<script src="/pkce.js"></script>', '')
      .replace('if (pkce.has', () => `${HELPER}; if (pkce.has`);
    const pages = { '/': ownApp({ redirect_uri: `${SITE}/done` }), '/done': done, '/welcome': html(`show('welcome')`) };
    const { page, go, context } = await open(pages, {
      before: async (request, genesys) => {
        const isFirstRestart =
          isLogin(request) && genesys.logins.length === 1 && !context.pages()[1].url().endsWith('/welcome');
        return isFirstRestart ? reply(204, 'text/plain', '') : askUserOnce(request, genesys);
      },
    });
    await go('/');
    await shown(page).toBe('login page');
    const tab = await context.newPage();
    await go(await page.evaluate('document.links[0].href'), tab);
    await shown(tab).toBe('token');
  });

  test('that never finds its verifier is restarted once, and then names the cause', async () => {
    const app = `<script>sessionStorage.clear()</script>${STUBBORN}`;
    const { page, go, genesys } = await open({ '/': app });
    await go('/');
    await shown(page, '.pkce-error').toContain('[verifier_lost] sessionStorage was cleared');
    expect([genesys.logins.length, genesys.exchanges.length]).toEqual([2, 0]);
  });

  test('finds its verifier though the app cleared its storage on the way out', async () => {
    const app = `${ownApp()}<script>sessionStorage.clear(); onbeforeunload = () => sessionStorage.clear()</script>`;
    const { page, go, genesys } = await open({ '/': app });
    await go('/');
    await shown(page).toBe('token');
    expect(genesys.logins).toHaveLength(1);
  });

  test('after going back to the login page gets one clean restart', async () => {
    const { page, go, genesys, requests } = await open({ '/': ownApp() }, { before: askUserOnce });
    await go('/');
    await page.click('a');
    await shown(page).toBe('token');
    await page.evaluate(`show('old')`);
    // What Back does, once the login page has left the cache.
    await go(requests.find(isLogin).url);
    await shown(page).toBe('token');
    const [first, again, restart] = genesys.logins;
    expect(genesys.logins).toHaveLength(3);
    expect(again.params.state).toBe(first.params.state);
    expect(genesys.exchanges.map(({ params }) => params.code)).toEqual([first.code, restart.code]);
  });

  test('for an expired login is not exchanged', async () => {
    const { page, go, genesys, context } = await open({ '/': ownApp() }, { before: askUserOnce });
    await go('/');
    await shown(page).toBe('login page');
    await context.addInitScript('const now = Date.now; Date.now = () => now() + 31 * 60_000');
    await page.click('a');
    await shown(page).toBe('token');
    expect(genesys.exchanges.map(({ params }) => params.code)).toEqual([genesys.logins[1].code]);
    expect(await secretsOf(page)).toEqual([]);
  });

  test('finds its own login among overlapping ones', async () => {
    const pages = { '/a': ownApp({ state: 'A' }), '/b': ownApp({ state: 'B', client_id: 'client-2' }) };
    const { page, go, genesys } = await open(pages, { before: askUser });
    for (const path of ['/a', '/b']) {
      await go(path);
      await shown(page).toBe('login page');
    }
    await go(callbackOf(genesys.logins[0]));
    await shown(page).toBe('token A');
    await go(callbackOf(genesys.logins[1]));
    await shown(page).toBe('token B');
    expect(genesys.logins).toHaveLength(2);
  });

  test('reaches the right one of two frames that sign in at once', async () => {
    const app = html(
      `if (pkce.hasLoginReply()) { ${SHOW_REPLY} } else pkce.redirectWithPkce(authorize({ state: name }));`,
    );
    const host = '<iframe name="one" src="/app"></iframe><iframe name="two" src="/app"></iframe>';
    const { page, go, genesys } = await open({ '/': host, '/app': app });
    await go('/');
    await eventually(() => page.frames().length).toBe(3);
    await shown(page.frames()[1]).toBe('token one');
    await shown(page.frames()[2]).toBe('token two');
    expect(genesys.logins).toHaveLength(2);
  });
});

describe('the exchange', () => {
  test('is not retried on invalid_grant, whose description may hold secrets', async () => {
    const before = (request) =>
      isExchange(request) && json(400, { error: 'invalid_grant', error_description: `Bad: ${request.body}` });
    const { page, go, requests, said } = await open({ '/': ownApp() }, { before });
    await go('/');
    await shown(page).toBe('invalid_grant');
    const attempts = requests.filter(isExchange).map(({ body }) => new URLSearchParams(String(body)));
    const left = JSON.stringify([said, await page.evaluate('pkce.loginReply()'), await storageOf(page), page.url()]);
    expect(attempts).toHaveLength(1);
    expect(left).not.toContain(attempts[0].get('code_verifier'));
    expect(left).not.toContain(attempts[0].get('code'));
  });
});

const CAUSES = {
  invalid_grant: '[invalid_grant]',
  'a denial': '[access_denied]',
  'the wrong state': '[state_mismatch]',
  'a redirect that drops the query': 'may drop the query',
};

test.each([
  ['invalid_grant', { before: (request) => isExchange(request) && json(400, { error: 'invalid_grant' }) }],
  ['a denial', { fault: 'denial' }],
  ['the wrong state', { fault: 'wrong-state' }],
  ['a redirect that drops the query', { before: (request) => isLogin(request) && redirect(new URL(SITE)) }],
])('an app that retries after %s is stopped, and a reload tries again', async (name, options) => {
  const { page, go, said, requests } = await open({ '/': STUBBORN }, options);
  const stops = () => said.filter((line) => line.startsWith('[login_loop]')).length;
  await go('/');
  await eventually(stops).toBe(1);
  expect(requests.filter(isLogin)).toHaveLength(2);
  await shown(page, '.pkce-error').toContain(CAUSES[name]);
  await page.reload({ waitUntil: 'commit' });
  await eventually(stops).toBe(2);
  expect(requests.filter(isLogin)).toHaveLength(4);
});

test('a page that comes back from the back-forward cache signs in again, however often', async () => {
  // The driver loses sight of a restored page, so the pages act by themselves and report by request.
  const app = html(`onpageshow = ({ persisted }) => {
    sessionStorage.shows = (sessionStorage.shows || '') + (persisted ? 'c' : 'n');
    if (pkce.loginReply().access_token) fetch('/report?' + sessionStorage.shows);
    else setTimeout(() => pkce.redirectWithPkce(authorize()), 100);
  }`);
  const goesBack = withHeaders(
    reply(200, 'text/html', '<script>onload = () => setTimeout(() => history.back(), 100)</script>'),
    {
      'cache-control': 'no-cache',
    },
  );
  let asked = 0;
  const { go, requests } = await open(
    { '/': app },
    { before: (request) => isLogin(request) && ++asked <= 3 && goesBack },
  );
  await go('/');
  await eventually(() => requests.find(({ url }) => url.pathname === '/report')?.url.search).toBe('?ncccn');
});
