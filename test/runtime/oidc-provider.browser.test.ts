// The helper against an authorization server that we did not write.
import Provider from 'oidc-provider';
import { expect, test } from 'vitest';
import { loopbackServer } from '../support/browser.js';
import { SHOW_REPLY, SITE, html, shown, useApps } from '../support/browser-runtime.js';

const open = useApps();

async function atLoginPage() {
  const { server, origin } = await loopbackServer();
  const redirectUri = `${SITE}/?tenant=7`;
  const provider = new Provider(origin, {
    clients: [{ client_id: 'client-1', token_endpoint_auth_method: 'none', redirect_uris: [redirectUri] }],
    clientBasedCORS: (_context, from) => from === SITE,
    pkce: { required: () => true },
  });
  server.on('request', provider.callback());

  const query = new URLSearchParams({
    response_type: 'code',
    client_id: 'client-1',
    scope: 'openid',
    state: 'mine',
    redirect_uri: redirectUri,
  });
  const app = html(`if (pkce.hasLoginReply()) { ${SHOW_REPLY} }
    else pkce.redirectWithPkce('${origin}/auth?${query}', { tokenEndpoint: './token' });`);
  const visit = await open({ '/': app }, { before: ({ url }) => url.origin === origin && url });
  await visit.go(redirectUri);
  return { ...visit, origin, redirectUri };
}

test('signs in, and gets a token that the server accepts', async () => {
  const { page, origin, redirectUri } = await atLoginPage();
  await page.fill('[name=login]', 'ada');
  await page.fill('[name=password]', 'any');
  await page.click('button:text("Sign-in")');
  await page.click('button:text("Continue")');
  await shown(page).toBe('token mine');
  expect(page.url()).toBe(redirectUri);

  const authorization = `Bearer ${await page.evaluate('pkce.loginReply().access_token')}`;
  expect(await (await fetch(`${origin}/me`, { headers: { authorization } })).json()).toEqual({ sub: 'ada' });
});

test('passes a cancelled login on', async () => {
  const { page, redirectUri } = await atLoginPage();
  await page.click('a:text("Cancel")');
  await shown(page).toBe('access_denied mine');
  expect(page.url()).toBe(redirectUri);
});
