import { describe, expect, it } from 'vitest';
import { findingsIn } from '../support/project.js';

const placesIn = (source: string, path = 'app.js') =>
  findingsIn({ [path]: source }, 'token-in-local-storage').map(({ line, column }) => `${line}:${column}`);

describe('token-in-local-storage', () => {
  it.each([
    ['sessionStorage', "sessionStorage.setItem('access_token', token);", 'app.js'],
    ['a read and a removal', "localStorage.getItem('token');\nlocalStorage.removeItem('token');", 'app.js'],
    ['a token being cleared', "localStorage.setItem('token', '');", 'app.js'],
    [
      "a token's expiry",
      "localStorage.setItem('token_expiry', at);\nlocalStorage.setItem('expiresToken', at);",
      'app.js',
    ],
    ["a token's type", "localStorage.setItem('tokenType', reply.token_type);", 'app.js'],
    ['a flag', "localStorage.setItem('signedIn', !!token);", 'app.js'],
    ['decoded claims', "localStorage.setItem('user', JSON.stringify(jwtDecode(token)));", 'app.js'],
    ['counts of tokens', "localStorage.setItem('maxTokens', JSON.stringify({ total_tokens: 5 }));", 'app.js'],
    ['a CSRF token', "localStorage.setItem('csrfToken', value);", 'app.js'],
    [
      'the reply of another endpoint',
      "const response = await fetch('/oauth/userinfo');\nlocalStorage.setItem('me', JSON.stringify(await response.json()));",
      'app.js',
    ],
    ['persistence switched off', 'client.setPersistSettings(false);', 'app.js'],
    [
      'persistence in a Node script',
      'client.setPersistSettings(true);\nclient.loginClientCredentialsGrant(id, secret);',
      'app.js',
    ],
  ])('is silent on %s', (_, source, path) => {
    expect(placesIn(source, path)).toEqual([]);
  });

  it.each([
    ['a key that names a token', "localStorage.setItem('access_token', value);", '1:1', 'app.js'],
    ['a key that names a token and its provider', "localStorage.setItem('TOKEN_GENESYS', value);", '1:1', 'app.js'],
    ['an assignment', 'window.localStorage.jwt = value;', '1:1', 'app.js'],
    [
      'a token inside an object',
      "const session = { name, accessToken };\nlocalStorage.setItem('session', JSON.stringify(session));",
      '2:1',
      'app.js',
    ],
    [
      'storage that may be local',
      "const store = remember ? localStorage : sessionStorage;\nstore.setItem('token', value);",
      '2:1',
      'app.js',
    ],
    [
      'the one call of a wrapper that stores a token',
      "const put = (key, value) => localStorage.setItem(key, value);\nput('theme', theme);\nput('token', value);",
      '3:1',
      'app.js',
    ],
    [
      "the SDK's auth data",
      "client.loginImplicitGrant(id, uri).then((data) => {\n  localStorage.setItem('login', JSON.stringify(data));\n});",
      '2:3',
      'app.js',
    ],
    [
      "a token endpoint's awaited reply",
      "const response = await fetch(host + '/oauth/token', init);\nlocalStorage.setItem('login', JSON.stringify(await response.json()));",
      '2:1',
      'app.js',
    ],
    [
      "a token endpoint's reply in a chain",
      "fetch(host + '/oauth/token', init)\n  .then((response) => response.json())\n  .then((body) => localStorage.setItem('login', JSON.stringify(body)));",
      '3:19',
      'app.js',
    ],
    ["the SDK's persistence", "client.setPersistSettings(true, 'app');", '1:1', 'app.js'],
    ["the SDK's persistence, minified", 'client.setPersistSettings(!0);', '1:1', 'app.js'],
  ])('finds %s', (_, source, place, path) => {
    expect(placesIn(source, path)).toEqual([place]);
  });
});

it.each([
  ["const [token] = useLocalStorage('access_token', null);", 1],
  ['$localStorage.token = value;', 1],
  ["this.localStorageService.set('jwt', value);", 1],
  ["const [theme] = useLocalStorage('theme', token);", 0],
])('judges a wrapper from a package by its key: %s', (code, count) => {
  expect(findingsIn({ 'app.js': code }, 'token-in-local-storage')).toHaveLength(count);
});

it.each([
  ["useStorage('gc-token', '');", 1],
  ["useStorage('account', { access_token: '' });", 1],
  ["const session = useStorage('session', null, localStorage);\nsession.value = reply.access_token;", 1],
  ["useStorage('token', '', sessionStorage);", 0],
  ["const theme = useStorage('theme', 'dark');\ntheme.value = auth.theme;", 0],
])("knows VueUse's useStorage: %s", (code, count) => {
  const imported = `import { useStorage } from '@vueuse/core';\n${code}`;
  expect(findingsIn({ 'app.js': imported }, 'token-in-local-storage')).toHaveLength(count);
  expect(findingsIn({ 'app.js': code }, 'token-in-local-storage')).toEqual([]);
});
