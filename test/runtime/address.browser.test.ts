import { expect, test } from 'vitest';
import { SITE, html, sdkApp, shown, useApps } from '../support/browser-runtime.js';

const open = useApps();
const FRAGMENT = '#access_token=([\\w-]+)&expires_in=\\d+&token_type=bearer&state=a%20b%26c';

/** Signs in with a state that needs encoding, then runs the script. */
const afterLogin = (script) =>
  html(`if (pkce.hasLoginReply()) { ${script} } else pkce.redirectWithPkce(authorize({ state: 'a b&c' }));`);

async function signedIn(address = '/?id=1') {
  const app = await open({ '/': afterLogin(`show('in')`) });
  await app.go(address);
  await shown(app.page).toBe('in');
  return app.page;
}

test('a hash, an address and a location get the fragment that the implicit grant gave, until it is cleared', async () => {
  const page = await signedIn();
  const read = `[pkce.withLoginReply(location.hash), pkce.withLoginReply(location.href), pkce.withLoginReply(location).hash,
    String(pkce.withLoginReply(location)), pkce.withLoginReply(location).search, pkce.withLoginReply(null, { bare: true })]`;
  const [hash, href, ...rest] = await page.evaluate(read);
  expect(hash).toMatch(new RegExp(`^${FRAGMENT}$`));
  expect([href, ...rest]).toEqual([`${SITE}/?id=1${hash}`, hash, href, '?id=1', decodeURIComponent(hash.slice(1))]);

  await page.evaluate('pkce.clearLoginReply()');
  expect(await page.evaluate(read)).toEqual(['', `${SITE}/?id=1`, '', `${SITE}/?id=1`, '?id=1', null]);
});

test("a router's snapshot keeps its reply, and its next one has none", async () => {
  const page = await signedIn();
  const hashes = await page.evaluate(`const first = { key: 'default', hash: '' };
    const seen = pkce.withLoginReply(first);
    pkce.clearLoginReply();
    [pkce.withLoginReply(first) === seen, seen.hash.slice(0, 13), pkce.withLoginReply({ key: 'k2', hash: '' }).hash]`);
  expect(hashes).toEqual([true, '#access_token', '']);
});

test('the reply comes out of an address again, however it was spelt, and all else stays', async () => {
  const page = await signedIn('/?state=own');
  const cleaned = await page.evaluate(`const href = pkce.withLoginReply(location.href);
    const pairs = new URLSearchParams(href.split('#')[1]);
    pairs.set('tab', '2');
    pkce.clearLoginReply();
    [href, decodeURIComponent(href), new URL(href), '#' + pairs, '#/route', href.split('#')[1]].map((text) => String(pkce.withoutLoginReply(text)))`);
  expect(cleaned).toEqual([...Array(3).fill(`${SITE}/?state=own`), '#tab=2', '#/route', 'state=a%20b%26c']);
});

test('the reply outlives a new query and a forwarded route, but not another route', async () => {
  const page = await signedIn();
  const move = (url) => page.evaluate(`history.replaceState(null, '', ${url}), pkce.hasLoginReply()`);
  expect(await move(`'?id=2'`)).toBe(true);
  expect(await move(`pkce.forwardLoginReply('/desk' + pkce.withLoginReply(location.hash))`)).toBe(true);
  expect(page.url()).toBe(`${SITE}/desk`);
  expect(await move(`'/other'`)).toBe(false);
});

test('a reply that was read is forwarded to the next page, and is in no address', async () => {
  const { page, go, genesys, requests } = await open({
    '/': afterLogin(`location.replace(pkce.forwardLoginReply('/desk' + pkce.withLoginReply(location.hash)))`),
    '/desk': html(`show(pkce.withLoginReply(location.hash))`),
  });
  await go('/');
  await shown(page).toMatch(new RegExp(`^${FRAGMENT}$`));
  expect([page.url(), genesys.logins.length]).toEqual([`${SITE}/desk`, 1]);
  expect(requests.filter(({ url }) => url.href.includes('access_token'))).toEqual([]);
});

test('going to the same address loads nothing, as it did with a fragment', async () => {
  const page = await signedIn();
  await page.evaluate(`show('same page'); location.replace(pkce.forwardLoginReply(location.href))`);
  expect(await page.evaluate(`[location.href, out.textContent, pkce.hasLoginReply()]`)).toEqual([
    `${SITE}/?id=1#`,
    'same page',
    true,
  ]);
});

test('clearing can be followed by the hashchange event', async () => {
  const page = await signedIn();
  await page.evaluate(`onhashchange = () => show('changed'); pkce.clearLoginReply({ hashchange: true })`);
  await shown(page).toBe('changed');
});

test("the SDK's login wipes a token at once", async () => {
  const { page, go } = await open({
    '/': sdkApp(`const hash = () => pkce.withLoginReply(location.hash).slice(0, 13);
      const [before, result, after] = [hash(), login(), hash()];
      result.then(() => show(JSON.stringify([before, after])));`),
  });
  await go('/');
  await shown(page).toBe('["#access_token",""]');
});
