import { describe, expect, it } from 'vitest';
import { audit } from '../../src/audit/audit.js';
import { HELPER_MARK } from '../../src/source/helper-mark.js';
import { renderHelper } from '../../src/rewrite/helper/render.js';
import * as runtime from '../../src/runtime/index.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { AUTHORIZE, DIGEST, REPLY, URL_SAFE, exchange, request } from './snippets.js';

const SOUND = `const encode = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes)))${URL_SAFE};
async function start() {
  const verifier = encode(crypto.getRandomValues(new Uint8Array(64)));
  const state = crypto.randomUUID();
  sessionStorage.setItem('verifier', verifier);
  sessionStorage.setItem('state', state);
  ${request(`state, code_challenge: encode(${DIGEST}), code_challenge_method: 'S256'`)}
}
async function finish() {
  ${REPLY}
  const state = query.get('state');
  if (!state || state !== sessionStorage.getItem('state')) throw new Error('Wrong state');
  const verifier = sessionStorage.getItem('verifier');
  sessionStorage.removeItem('verifier');
  for (let attempt = 0; attempt < 3; attempt++) {
    const response = await ${exchange()}.catch(() => undefined);
    if (response?.ok) return response.json();
    await new Promise((resume) => setTimeout(resume, 500));
  }
}`;

async function itemsOf(files, status) {
  const { checklist } = await audit(projectOf(files));
  return checklist.filter((entry) => entry.status === status).map(({ item }) => item);
}
const ALL = [1, 2, 3, 4, 5, 6, 7, 8];

describe('the checklist', () => {
  it('passes a sound login, and points at the code that shows it', async () => {
    const { checklist, findings } = await audit(projectOf({ 'app.js': SOUND }));
    expect(findings).toEqual([]);
    expect(checklist.map(({ status, evidence }) => `${status} ${evidence?.line}`)).toEqual(
      [3, 7, 15, 7, 13, 7, 17, 17].map((line) => `pass ${line}`),
    );
  });

  it.each([
    [1, 'a size that is not known', 'Uint8Array(64)', 'Uint8Array(size)'],
    [1, 'a source that is not known', 'crypto.getRandomValues(', 'fill('],
    [2, 'a hash that is not known', `encode(${DIGEST})`, 'hash(verifier)'],
    [2, 'an encoding that is not known', `encode(${DIGEST})`, `format(${DIGEST})`],
    [3, 'a removal of a key that is not known', `removeItem('verifier')`, 'removeItem(key)'],
    [5, 'a state that is not known', 'crypto.randomUUID()', 'makeState()'],
    [6, 'an endpoint that is not known', `'${AUTHORIZE}?'`, `endpoint + '?'`],
    [7, 'a token that may go into a cookie', 'return response.json()', 'document.cookie = await response.text()'],
    [8, 'no retry', 'await new Promise((resume) => setTimeout(resume, 500));', 'return;'],
  ])('does not pass item %i with %s', async (item, _, shown, hidden) => {
    expect(await itemsOf({ 'app.js': SOUND.replace(shown, hidden) }, 'unknown')).toEqual([item]);
  });

  it('does not pass item 7 when another module puts the token in a cookie', async () => {
    const main = `import { finish } from './app.js';\ndocument.cookie = 'session=' + JSON.stringify(await finish());`;
    expect(await itemsOf({ 'app.js': `${SOUND}\nexport { finish };`, 'main.js': main }, 'unknown')).toEqual([7]);
  });

  it('takes no evidence from a unit test or a comment', async () => {
    expect(await itemsOf({ 'app.test.js': SOUND, 'app.js': `/* ${SOUND.replaceAll('*/', '')} */` }, 'pass')).toEqual(
      [],
    );
  });

  it('passes nothing about PKCE for an implicit login', async () => {
    expect(await itemsOf({ 'app.js': `client.loginImplicitGrant('id', uri);` }, 'pass')).toEqual([6]);
  });

  it("does not pass state for the SDK's PKCE login, which never checks it", async () => {
    expect(await itemsOf({ 'app.js': `client.loginPKCEGrant('id', uri, { state });` }, 'pass')).toEqual([2, 4, 6]);
  });

  it.each([
    [
      'an SDK login',
      `const client = platformClient.ApiClient.instance;\nclient.loginImplicitGrant('id', 'https://app.example.com/');`,
    ],
    [
      'a hand-built login',
      `const token = new URLSearchParams(location.hash.slice(1)).get('access_token');\nif (token) show(token);\nelse ${request(`redirect_uri: 'https://app.example.com/'`, 'token')}`,
    ],
  ])('passes every item for %s after fix', async (_, code) => {
    const { texts } = await fixed({ 'index.html': '<script src="app.js"></script>', 'app.js': code });
    expect(await itemsOf(texts, 'pass')).toEqual(ALL);
  });
});

describe.each([
  ['typescript', 'ts'],
  ['module', 'mjs'],
  ['commonjs', 'cjs'],
  ['classic', 'js'],
])('the helper as %s', (form, extension) => {
  const names = Object.keys(runtime);
  const copyOf = (offered) => renderHelper(form, new Map(offered.map((name) => [name, name])));
  const allButOne = names.map((left) => names.filter((name) => name !== left));

  it('has no finding, with its mark taken off, for each function, all but one, and all', () => {
    const sets = [...names.map((name) => [name]), ...allButOne, names];
    for (const offered of sets) {
      const files = { [`auth.${extension}`]: copyOf(offered).replaceAll(HELPER_MARK, '') };
      expect(findingsIn(files), offered.join()).toEqual([]);
    }
  });

  it('has no finding as fix writes it', () => {
    expect(findingsIn({ [`pkce-login.${extension}`]: copyOf(names) })).toEqual([]);
  });

  it('is not exempt: a fault put into it is found', () => {
    const findings = findingsIn({ [`pkce-login.${extension}`]: copyOf(names).replace(`'S256'`, `'plain'`) });
    expect(findings.map(({ ruleId }) => ruleId)).toEqual(['plain-challenge']);
  });
});
