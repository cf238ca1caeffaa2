// Apps on the real SDK, visited with the implicit grant and again after fix without it.
import { expect, test } from 'vitest';
import { SITE, isLogin, shown, storageOf, textOf, useApps } from '../support/browser-runtime.js';
import { SDK_URL, eventually } from '../support/browser.js';
import { fixed } from '../support/project.js';

const open = useApps();

const appWith = (script) => ({
  'index.html': `<!doctype html><script src="${SDK_URL}"></script><p id="out"></p><script src="app.js"></script>`,
  'app.js': `const sdk = require('platformClient');
const client = sdk.ApiClient.instance;
const show = (text) => (document.getElementById('out').textContent = text);
const ticket = ${script.includes('ticket') ? "new URLSearchParams(location.search).get('ticket')" : 'null'};
${script}
  .then((auth) => new sdk.UsersApi().getUsersMe().then((me) => show([me.name, auth.state].join())))
  .catch((error) => show(error.message));
`,
});

async function visit(files, { address = '/', isDenied = false } = {}) {
  const pages = Object.fromEntries(Object.entries(files).map(([path, text]) => [`/${path}`, text]));
  const app = await open(
    { ...pages, '/': files['index.html'] },
    { beforeDeadline: true, fault: isDenied ? 'denial' : undefined },
  );
  const { page, requests, uncaught } = app;
  await app.go(address);
  await shown(page).toBeTruthy();
  const first = { text: await textOf(page), address: isDenied ? '' : page.url() };
  await page.evaluate(`show('')`);
  await page.reload({ waitUntil: 'commit' });
  await shown(page).toBeTruthy();
  const logins = requests.filter(isLogin).map(({ url }) => url);
  const seen = { first, reloaded: await textOf(page), logins: logins.map(({ host }) => host), uncaught };
  return { seen, page, grants: new Set(logins.map((url) => url.searchParams.get('response_type'))) };
}

test.each([
  ['a region', `client.setEnvironment('mypurecloud.ie');\nclient.loginImplicitGrant('id', '${SITE}/')`, {}],
  ['its own state', `client.loginImplicitGrant('id', '${SITE}/', { state: ticket })`, { address: '/?ticket=T+7%267' }],
  [
    'a stored token',
    `client.setPersistSettings(true);\nclient.loginImplicitGrant('id', location.origin + location.pathname)`,
    {},
  ],
  ['a denied login', `client.loginImplicitGrant('id', '${SITE}/')`, { isDenied: true }],
])('--strategy sdk keeps the behaviour of an app with %s', async (_, script, options) => {
  const files = appWith(script);
  const { texts } = await fixed(files, { strategy: 'sdk' });
  const [before, after] = [await visit(files, options), await visit(texts, options)];
  expect(before.seen.first.text).toMatch(options.isDenied ? '[access_denied] The user' : 'Stand-in User');
  expect([before.grants, after.grants]).toEqual([new Set(['token']), new Set(['code'])]);
  expect(after.seen).toEqual(before.seen);
});

test('an app on loginPKCEGrant behaves as before once its token has left localStorage', async () => {
  const files = appWith(`client.setPersistSettings(true);\nclient.loginPKCEGrant('id', '${SITE}/')`);
  const [before, after] = [await visit(files), await visit((await fixed(files)).texts)];
  const lasting = async ({ page }) => JSON.stringify((await storageOf(page)).local);
  expect(after.seen).toEqual(before.seen);
  expect(await lasting(before)).toContain('accessToken');
  await eventually(() => lasting(after)).not.toContain('accessToken');
});
