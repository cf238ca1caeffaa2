import { describe, expect, it } from 'vitest';
import yargs from 'yargs';
import { fixChoicesFrom, fixOptionsFrom, withFixFlags } from '../../src/cli/fix-flags.js';
import { redact } from '../../src/repos/redact.js';
import { retryAfter } from '../../src/repos/retry.js';
import { sandbox, write } from '../repos/support.js';

const parse = (line) => withFixFlags(yargs(line.split(' ')).fail(false)).parseSync();

describe('fix flags', () => {
  it('takes repeated and comma-separated rules, and leaves the path', async () => {
    const args = parse('--only weak-random,implicit-request --only fragment-token app --client-config other');
    expect(args._).toEqual(['app', 'other']);
    expect(await fixChoicesFrom(args)).toEqual({
      only: ['weak-random', 'implicit-request', 'fragment-token'],
      clientConfig: true,
    });
  });

  it.each(['https://id.example.com/token', 'http://localhost:3000/token', 'http://[::1]/token'])(
    'accepts the token endpoint %s',
    async (url) => expect((await fixChoicesFrom(parse(`--token-endpoint ${url}`))).tokenEndpoint).toBe(url),
  );

  it.each([
    ['--token-endpoint http://id.example.com/token', /must use https/],
    ['--token-endpoint http://localhost.example.com/token', /must use https/],
    ['--token-endpoint /oauth/token', /whole URL/],
    ['--token-endpoint https://a:b@id.example.com/token', /user name or password/],
    ['--skip weak-randon', /weak-random/],
    ['--only ,', /needs a rule id/],
    ['--framed-login tab', /Invalid values/],
  ])('refuses %s', async (line, message) => {
    await expect((async () => fixChoicesFrom(parse(line)))()).rejects.toThrow(message);
  });

  it('adds what the config file silences', async () => {
    const folder = write(sandbox(), {
      'pkce-migrate.config.json': '{ "version": 1, "rules": { "weak-random": "off" } }',
    });
    const { isSilenced, framedLogin } = await fixOptionsFrom(parse('--framed-login popup'), folder);
    expect(framedLogin).toBe('popup');
    expect(isSilenced({ ruleId: 'weak-random', file: 'a.js', line: 1, column: 1 }, '')).toBe(true);
    expect(isSilenced({ ruleId: 'fragment-token', file: 'a.js', line: 1, column: 1 }, '')).toBe(false);
  });
});

it('reads Retry-After as seconds or a date', () => {
  expect([null, '0', '7', 'soon', 'Wed, 21 Oct 2015 07:28:00 GMT'].map(retryAfter)).toEqual([
    undefined,
    0,
    7,
    undefined,
    0,
  ]);
});

it('redacts credentials', () => {
  expect(redact('https://a:p@ss@example.com/x said s3cret', 's3cret')).toBe('https://example.com/x said ***');
});
