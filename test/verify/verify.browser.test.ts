import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_COLORS } from '../../src/report/colors.js';
import { printVerification } from '../../src/verify/print.js';
import { verify } from '../../src/verify/verify.js';
import { LIBRARIES, folderOf, loopbackServer } from '../support/browser.js';
import { HELPER, SITE, html, sdkApp } from '../support/browser-runtime.js';

const run = (target, options = {}) =>
  verify(target, { offline: true, map: LIBRARIES, timeout: 60, screenshot: join(folderOf({}), 'a/b.png'), ...options });

const appOf = (page) => folderOf({ 'index.html': page, 'pkce.js': HELPER });

const failures = ({ steps }) =>
  Object.fromEntries(steps.filter((step) => step.status === 'fail').map((step) => [step.id, step.message]));

test('a running server is shown at the address of its redirect URI, and its controls are clicked in order', async () => {
  const page = html(
    `const token = pkce.loginReply().access_token;
    const list = () => fetch('https://api.mypurecloud.com/api/v2/queues', { headers: { authorization: 'Bearer ' + token } });
    if (token) document.body.insertAdjacentHTML('beforeend', '<button id="list" onclick="list()">List</button>');`,
    `<button id="in" onclick="pkce.redirectWithPkce(authorize({ redirect_uri: '${SITE}/app' }))">In</button>`,
  );
  const { origin } = await loopbackServer(({ url }, response) =>
    response
      .setHeader('content-type', url === '/pkce.js' ? 'text/javascript' : 'text/html')
      .end(url === '/pkce.js' ? HELPER : page),
  );
  const result = await run(`${origin}/app`, { click: ['#in', '#list'] });
  expect(failures(result)).toEqual({});
  expect(result).toMatchObject({ passed: true, url: `${SITE}/app`, warnings: [] });
  expect(result.screenshot).toBeUndefined();
  expect(result.steps.map(({ status }) => status)).toEqual(Array(9).fill('pass'));
});

test('a strict frame refuses a login in the frame, and passes one in a popup', async () => {
  const framed = await run(
    appOf(html(`location.href = authorize({ code_challenge: 'a'.repeat(43), code_challenge_method: 'S256' })`)),
    { frame: 'strict' },
  );
  expect(failures(framed)).toEqual({ request: expect.stringContaining('--framed-login popup') });
  const popup = await run(appOf(sdkApp()), { frame: 'strict', site: SITE });
  expect(failures(popup)).toEqual({});
});

test('a careless PKCE login fails each step that it should', async () => {
  const page = html(`(async () => {
    const code = new URLSearchParams(location.search).get('code');
    const redirect_uri = location.origin + '/';
    if (!code) {
      localStorage.verifier = sessionStorage.verifier = pkce.createVerifier().slice(0, 43);
      const code_challenge = await pkce.createChallenge(localStorage.verifier);
      return location.assign(authorize({ redirect_uri, state: 'fixed', code_challenge, code_challenge_method: 'S256' }));
    }
    const form = { grant_type: 'authorization_code', client_id: 'client-1', code, redirect_uri, code_verifier: localStorage.verifier };
    localStorage.clear();
    const reply = await fetch('https://login.mypurecloud.com/oauth/token', { method: 'POST', body: new URLSearchParams(form) });
    const { access_token } = await reply.json();
    console.log((document.cookie = 'token=' + access_token));
    fetch('https://api.mypurecloud.com/api/v2/users/me', { headers: { authorization: 'Bearer ' + access_token } });
  })()`);
  const result = await run(appOf(page));
  expect(failures(result)).toEqual({
    storage:
      'The token is put in a cookie. The verifier is put in localStorage. The verifier is still stored after the exchange.',
    'wrong-state': 'The app exchanged the code from a callback with the wrong state.',
    'missing-state': 'The app exchanged the code from a callback with no state.',
    denial: 'A denied login makes the app loop through the login page.',
    busy: 'The app did not sign in after one 503 from the token endpoint.',
  });
  expect(result.warnings).toEqual(
    [/fewer than 64/, /console/, /code stays in the address/].map((text) => expect.stringMatching(text)),
  );
});

test("the SDK's own PKCE login, given location.href, fails at the exchange", async () => {
  const result = await run(appOf(sdkApp(`client.loginPKCEGrant('client-1', location.href).then(greet, fail)`)));
  expect(failures(result)).toEqual({ exchange: expect.stringContaining('redirect_uri is not the one') });
});

test('an app that cannot start says what is missing, with a screenshot and inert text', async () => {
  const page = `<script src="https://cdn.example.com/lib.js"></script><script>throw new Error('no \\x1b[2J lib')</script>`;
  const result = await run(appOf(page));
  expect(result.steps.map(({ status }) => status)).toEqual(['fail', ...Array(8).fill('skipped')]);
  expect(String(readFileSync(result.screenshot).subarray(1, 4))).toBe('PNG');
  const text = printVerification(result, NO_COLORS);
  expect(text).toContain('Did not load https://cdn.example.com/lib.js. --map');
  expect(text).toContain('Error in the page: no ␛[2J lib');
  expect(text).toContain('The real OAuth client was not checked');
});

test('a server that drops the query, or never answers, is named as the cause', async () => {
  const page = html(`pkce.redirectWithPkce(authorize({ redirect_uri: location.origin + '/back' }))`);
  const { origin } = await loopbackServer(({ url }, response) => {
    if (url.startsWith('/back')) response.writeHead(307, { location: '/home' }).end();
    else if (url !== '/slow') response.end(url === '/pkce.js' ? HELPER : url === '/' ? page : '');
  });
  expect(failures(await run(origin))).toEqual({
    callback: `The 307 redirect from ${origin}/back to ${origin}/home drops the query, and with it the code.`,
  });
  const { request } = failures(await run(`${origin}/slow`, { timeout: 1 }));
  expect(request).toContain('--timeout');
  expect(request).not.toContain('--click');
});

test.each([
  [{ timeout: NaN }, /--timeout/],
  [{ map: { 'https://cdn.example.com/a.js': 'gone.js' } }, /no such file: gone.js/],
  [{ click: ['a[['] }, /not a valid selector/],
])('%o is refused', async (options, message) => {
  await expect(run(appOf('<p>'), options)).rejects.toThrow(message);
});
