import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { maskSecrets } from '../../src/report/mask.js';

const generated = (seed, encoding = 'base64url') => createHash('sha256').update(String(seed)).digest(encoding);
const UUID = '11111111-aaaa-3333-bbbb-555555555555';

describe('maskSecrets', () => {
  it.each([
    'const clientId = "%";'.replace('%', UUID),
    `const clientId = '${generated(1).slice(0, 32)}';`,
    `client_id: '${generated(1, 'hex').slice(0, 32)}',`,
    `url = '/authorize?client_id=${generated(1, 'hex').slice(0, 32)}&response_type=token';`,
    `client.loginImplicitGrant('${UUID}', redirectUri);`,
    `assets/app-${generated(1, 'hex').slice(0, 32)}.js`,
    "const TOKEN_KEY = 'my_app_session';",
    "const ACCESS_TOKEN = 'access_token';",
    "tokenEndpoint: 'https://login.example.com/oauth/token',",
    "params = { response_type: 'token', scope: 'users' };",
    "hash.split('access_token=')[1].split('&')[0];",
    "url = '?access_token=' + token + '&page=1';",
    "console.log('Access Token: ' + token, 'done');",
    `<script integrity="sha256-${generated(1, 'base64')}">`,
    `fetch('https://api.example.com/v1/artists/${generated(1).slice(0, 22)}');`,
    'hash.match(/#access_token=([^&]*)/);',
    'body = `client_secret=${secret}&code=${code}`;',
    "headers = { Authorization: 'Bearer ' + token };",
    'headers = { Authorization: `Bearer ${token}` };',
    "localStorage.setItem('access_token', reply.access_token);",
    "const token = params.get('access_token');",
    "token=getParameterByName('access_token');",
    "const token = getToken('session');",
    '  client_secret: process.env.CLIENT_SECRET',
    "if (typeof token === 'undefined') login();",
    "fetch(url, { credentials: 'include' });",
    "const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';",
    'getOAuth2AuthorizationCodeWithPkceFlowForTheCurrentUser();',
    `fetch('https://api.example.com/api/v2/Users/${UUID}/Presences');`,
    '// Uses Basic authentication and a Bearer token.',
    "redirectUri = 'http://localhost:8080/@me';",
  ])('leaves %s', (code) => {
    expect(maskSecrets(code)).toBe(code);
  });

  it.each([
    "const clientSecret = '§';",
    'const clientSecret: string = "§";',
    '{ "client_secret": "§" }',
    '"{\\"client_secret\\": \\"§"',
    'const CLIENT_SECRET_PROD = `§`;',
    "const secret =\n  '§';",
    "-  const secret =\r\n-    '§';",
    "const secret = process.env.SECRET || '§';",
    "log('token=' + a), secret = '§';",
    "const id = 'app', s = '§';\nsend({ client_id: id, client_secret: s });",
    "const keys = { id: 'app', s: '§' };\nbody = 'client_secret=' + encodeURIComponent(keys.s);",
    "const s: string = '§';\nbody = `client_secret=${s}`;",
    "const s = '§';\nbody.append('client_secret', s);",
    "settings['password'] = '§';",
    "body.append('client_secret', '§');",
    "localStorage.setItem('token', '§');",
    "client.setAccessToken('§');",
    "client.loginClientCredentialsGrant(clientId, '§');",
    "btoa('my-client:§');",
    "btoa(clientId + ':' + '§');",
    "url = '/token?client_secret=§&grant_type=x';",
    "body = 'client_secret=§';",
    '// https://app.example.com/#access_token=§&expires_in=1',
    'CLIENT_SECRET=§',
    '+export VITE_API_KEY=§',
    '# OLD_PASSWORD=§',
    'client_secret: §',
    'secret := "§"',
    "'client_secret' => '§',",
    'string ClientSecret = @"§";',
    'variable "client_secret" {\n  default = "§"\n}',
    '<input name="client_secret" type="hidden" value="§">',
    '<Login clientSecret={"§"} />',
    '<ClientSecret>§</ClientSecret>',
    "headers.Authorization = 'Bearer §';",
    'https://user:§@git.example.com/app.git',
  ])('masks the § in %j', (code) => {
    expect(maskSecrets(code.replace('§', 'hunter2-x'))).toBe(code.replace('§', '*********'));
  });

  it('masks a secret that starts like the rest of a line of code', () => {
    expect(maskSecrets("{ user: 'a', password: ')+x' }")).toBe("{ user: 'a', password: '***' }");
  });

  it('gets through a line of ten million characters', () => {
    expect(maskSecrets(`${'x'.repeat(1e7)} secret = 'abc'`).slice(-14)).toBe("secret = '***'");
  });

  it('masks generated keys whatever their name', () => {
    for (let seed = 0; seed < 500; seed++) {
      expect(maskSecrets(`f(a, '${generated(seed)}')`)).toBe(`f(a, '${'*'.repeat(43)}')`);
    }
    expect(maskSecrets(`s = '${generated(1, 'hex').slice(0, 32)}'`)).toBe(`s = '${'*'.repeat(32)}'`);
  });

  it('masks a JSON web token, a prefixed token and a private key', () => {
    const part = Buffer.from('{"alg":"none"}').toString('base64url');
    expect(maskSecrets(`${part}.${part}.c2ln`)).toMatch(/^\*+$/);
    expect(maskSecrets(`ghp_${'a'.repeat(20)}`)).toBe(`ghp_${'*'.repeat(20)}`);
    const key = (body) => `+-----BEGIN PRIVATE KEY-----\n+${body}\n+-----END PRIVATE KEY-----`;
    expect(maskSecrets(key('TUlJ'))).toBe(key('****'));
  });

  it('keeps every line its length', () => {
    const piece = fc.constantFrom(
      'secret',
      'token',
      '=',
      ': ',
      "'",
      '"',
      '`',
      '\n',
      '\r\n',
      '\\',
      'a1',
      '😀',
      '&',
      '(',
    );
    const lengths = (text) => text.split(/\r|\n/).map((line) => line.length);
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
        expect(lengths(maskSecrets(pieces.join('')))).toEqual(lengths(pieces.join('')));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
