import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from 'vitest';
import { frameOf } from '../../src/audit/frame.js';
import { colorsFor } from '../../src/report/colors.js';
import { frameLines } from '../../src/report/frame.js';
import { render } from '../../src/report/index.js';
import { nextCommands } from '../../src/report/next.js';
import { estate, finding, report, stored } from './samples.js';

const app = report({ findings: [stored(), finding()] });

it('says whether, when, where and what next', async () => {
  expect(await render(app, 'pretty', { path: 'my widget' })).toMatchInlineSnapshot(`
    "✖ This app stops signing in to Genesys Cloud on 24 May 2027, in 154 days.
      2 errors. The fix command can rewrite 1, leaving 1 for you.

    Genesys Cloud: implicit grant ends 24 May 2027, in 154 days

      js/login.js:9:12  error  implicit-sdk-login
        This call signs in with the implicit grant.
         8 │ function start() {
         9 │   client.loginImplicitGrant(id, uri);
           │          ^^^^^^^^^^^^^^^^^^
        10 │ }
        Automatic: fix rewrites this.

    Security findings, with no deadline

      js/login.js:9:12  error  token-in-local-storage
        The token is kept in localStorage.
        By hand: The key is computed. Use sessionStorage for it.

    PKCE checklist
      1 Strong, fresh verifier  ? unknown
      2 SHA-256 challenge       ? unknown
      3 Short-lived verifier    ? unknown
      4 S256 method             ? unknown
      5 Random, checked state   ? unknown
      6 HTTPS throughout        ? unknown
      7 Safe token storage      ? unknown
      8 Safe error handling     ? unknown

    4 files scanned on 21 December 2026.

    Next
      pkce-migrate fix "my widget" --dry-run       # preview the rewrite
      pkce-migrate fix "my widget"                 # apply it
      pkce-migrate explain token-in-local-storage  # how to change it
    "
  `);
});

it.each([app, estate()])('adds nothing but colour in a terminal, case %#', async (input) => {
  const colored = await render(input, 'pretty', { colors: colorsFor({ isTTY: true }, {}) });
  expect(colored).toContain('\x1b[31m');
  expect(stripVTControlCharacters(colored)).toBe(await render(input, 'pretty'));
});

it.each([
  [true, {}, true],
  [undefined, {}, false],
  [undefined, { CI: 'true' }, false],
  [true, { NO_COLOR: '1' }, false],
  [true, { NO_COLOR: '' }, true],
  [true, { TERM: 'dumb' }, false],
  [true, { FORCE_COLOR: '0' }, false],
  [undefined, { FORCE_COLOR: '1' }, true],
  [true, { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
])('with isTTY %s and %j, colour is %s', (isTTY, env, expected) => {
  expect(colorsFor({ isTTY }, env).isColorSupported).toBe(expected);
});

it.each([
  ['apps/widget', 'apps/widget'],
  ['my app', '"my app"'],
  ['C:\\apps\\widget', '"C:\\apps\\widget"'],
  ["$HOME's", `'$HOME'\\''s'`],
  ['-old', './-old'],
  [undefined, 'PATH'],
])('suggests a command that takes the path %s as one word', (path, word) => {
  expect(nextCommands(app, { path })[0].command).toBe(`pkce-migrate fix ${word} --dry-run`);
});

describe('code frames', () => {
  const framed = (text) => {
    const column = text.indexOf('login') + 1;
    const place = finding({ line: 2, endLine: 2, column, endColumn: column + 'login'.length });
    return frameLines({ ...place, frame: frameOf(['', text, ''], place) }, 60);
  };

  it('keep the mark in place after tabs', () => {
    expect(framed('\t\tgo(\tlogin);')).toEqual([{ number: 2, before: 'go(  ', marked: 'login', after: ');' }]);
  });

  it.each([0, 54, 55, 56, 150, 230, 5000])('keep the mark in view %i columns into a long line', (offset) => {
    const [{ before, marked, after }] = framed(`${'x'.repeat(offset)}login${'y'.repeat(5000)}`);
    expect(marked).toBe('login');
    expect((before + marked + after).length).toBe(60);
  });

  it('are empty for blank lines', () => {
    expect(frameLines(finding({ frame: { firstLine: 9, lines: [''] } }), 60)).toEqual([]);
  });
});
