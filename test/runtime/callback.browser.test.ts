// What happens to the app's own code while a code is exchanged.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { json, reply, withHeaders } from '../../src/verify/http.js';
import {
  SHOW_REPLY,
  SITE,
  WAITING,
  bundle,
  html,
  isExchange,
  loadsOf,
  ownApp,
  secretsOf,
  shown,
  useApps,
} from '../support/browser-runtime.js';

const open = useApps();

const FIRST_RELEASE = readFileSync(new URL('first-release.txt', import.meta.url), 'utf8');
const WAITS = `pkce.loginWithPkce({ setAccessToken() {} }, 'client-1', '${SITE}/')
  .then(() => show('token'), (error) => show(error.code))`;
/** Logs each timer and skips it. */
const SKIP_WAITS = `<script>const wait = setTimeout;
  window.setTimeout = (resume, ms) => (console.log('wait ' + ms), wait(resume))</script>`;
const failing = (...faults) => ({ before: (request) => isExchange(request) && faults.shift() });

describe('code that needs the token at once', () => {
  test.each([
    ['at the first attempt', []],
    ['after a 503', [reply(503, 'text/html', 'Busy')]],
  ])('gets it in a module %s, and sees no code, no error and no second load', async (_name, faults) => {
    const pages = {
      '/': html('', '<script type="module" src="/main.js"></script>').replace('<script src="/pkce.js"></script>', ''),
      '/helper.js': bundle(`export * from './index.js'`, { format: 'esm' }),
      '/main.js': `import './helper.js';
        sessionStorage.seen = (sessionStorage.seen || '') + '[' + location.search + ']';
        import('./session.js').catch(() => show('chunk error'));`,
      '/session.js': `import { loginReply, redirectWithPkce } from './helper.js';
        if (loginReply().access_token) show(sessionStorage.seen); else redirectWithPkce(authorize());`,
    };
    const { page, go, requests, uncaught } = await open(pages, failing(...faults));
    await go('/?a=1');
    await shown(page).toBe('[?a=1][?a=1]');
    expect([loadsOf(requests), uncaught]).toEqual([2, []]);
  });

  test("gets it from the SDK's client as soon as the login is called", async () => {
    const app =
      html(`pkce.loginWithPkce({ setAccessToken: (token) => (window.token = token) }, 'client-1', location.href);
      show(window.token ? 'token' : 'none')`);
    const { page, go } = await open({ '/': app });
    await go('/');
    await shown(page).toBe('token');
  });

  test.each([
    ['a long Retry-After', '', failing(withHeaders(json(429, {}), { 'retry-after': '2' }))],
    ['a ban on synchronous requests', '<script>XMLHttpRequest.prototype.send = null</script>', {}],
  ])('gets it after a reload, given %s', async (_name, first, options) => {
    const { page, go, requests, genesys, uncaught } = await open({ '/': first + ownApp({ state: 'mine' }) }, options);
    await go('/');
    await shown(page).toBe('token mine');
    expect([loadsOf(requests), genesys.logins.length, uncaught]).toEqual([3, 1, []]);
  });

  test('gets an error once the attempts are used up', async () => {
    const { page, go, requests } = await open({ '/': ownApp() }, failing(...Array(9).fill(json(502, {}))));
    await go('/');
    await shown(page).toBe('exchange_failed');
    expect(requests.filter(isExchange)).toHaveLength(4);
  });
});

describe('an exchange in the background', () => {
  const pages = { ...WAITING, '/': html(WAITS).replace('<script>', `${SKIP_WAITS}<script>`) };

  test('is retried after a lost connection, a 503 and a 429, as late as Retry-After asks', async () => {
    const faults = ['block', reply(503, 'text/html', 'Busy'), withHeaders(json(429, {}), { 'retry-after': '7' })];
    const { page, go, genesys, said } = await open(pages, failing(...faults));
    await go('/');
    await shown(page).toBe('token');
    expect(said.filter((line) => line.startsWith('wait'))).toEqual(['wait 500', 'wait 1000', 'wait 7000']);
    expect(genesys.logins).toHaveLength(1);
  });

  test.each([
    ['network_error', 'block', 4],
    ['exchange_failed', reply(502, 'text/html', 'Bad gateway'), 4],
    ['exchange_failed', reply(200, 'text/html', 'A captive portal'), 1],
  ])('ends in %s', async (code, fault, attempts) => {
    const { page, go, requests } = await open(pages, { before: (request) => isExchange(request) && fault });
    await go('/');
    await shown(page).toBe(code);
    expect(requests.filter(isExchange)).toHaveLength(attempts);
  });
});

test.each([
  ['waits', WAITING],
  ['is held', {}],
])('a page that only forwards hands the login on to one that %s', async (_name, helper) => {
  const pages = { ...helper, '/': html(`location.replace('/app' + location.hash)`), '/app': html(WAITS) };
  const { page, go, genesys } = await open(pages);
  await go('/app');
  await shown(page).toBe('token');
  expect([genesys.logins.length, genesys.exchanges.length]).toEqual([1, 1]);
  expect(await secretsOf(page)).toEqual([]);
});

test('a reply that the app has read does not follow it to another page', async () => {
  const { page, go } = await open({ '/': ownApp(), '/next': html(SHOW_REPLY) });
  await go('/');
  await shown(page).toBe('token');
  await page.evaluate(`location.href = '/next'`);
  await shown(page).toBe('signed out');
  expect(await secretsOf(page)).toEqual([]);
});

describe('beside a copy of the first release', () => {
  const OLD = '<script src="/old.js"></script>';
  const OLD_CODE = `loginReply().access_token ? show('token') : redirectWithPkce(authorize())`;

  test.each([
    ['the old copy first', {}, OLD + html(WAITS)],
    ['a new copy that holds the page first', {}, html(OLD_CODE, OLD)],
    ['a new copy that waits first', WAITING, html(OLD_CODE, OLD)],
  ])('one login is enough, with %s', async (_name, helper, app) => {
    const { page, go, genesys } = await open({ ...helper, '/': app, '/old.js': FIRST_RELEASE });
    await go('/');
    await shown(page).toBe('token');
    expect([genesys.logins.length, genesys.exchanges.length]).toEqual([1, 1]);
  });
});
