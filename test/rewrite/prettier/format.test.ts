import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { check } from 'prettier';
import { describe, expect, it } from 'vitest';
import { fixed } from '../../support/project.js';
import { manifest, migrated } from '../helper/support.js';

const NARROW = { semi: false, singleQuote: true, printWidth: 60 };
const LOGIN = `import { client } from 'sdk'

client.loginImplicitGrant(
  'a-long-client-id-of-ours',
  returns,
)
const next = 1
`;
const APP = { 'package.json': manifest({ vite: '6' }), 'src/login.js': LOGIN };
const isClean = (text, options) => check(text, { parser: 'babel', ...options });

describe('a file that was clean stays so, and the helper is clean', () => {
  it.each([
    [{ '.prettierrc': JSON.stringify(NARROW) }],
    [{ '.prettierrc.yml': '# Ours\nsemi: false\nsingleQuote: true\nprintWidth: 60\n' }],
    [{ '.prettierrc.json': JSON.stringify({ overrides: [{ files: '*.js', options: NARROW }] }) }],
    [{ 'package.json': manifest({ vite: '6' }, { prettier: NARROW }) }],
    [{ '.prettierrc': '{ "semi": false, "singleQuote": true }', '.editorconfig': '[*]\nmax_line_length = 60\n' }],
  ])('with %o', async (config) => {
    expect(await isClean(LOGIN, NARROW)).toBe(true);
    const { texts } = await migrated({ ...APP, ...config });
    expect(texts['src/login.js']).toContain("loginWithPkce(client, 'a-long-client-id-of-ours', returns)");
    expect(await isClean(texts['src/login.js'], NARROW)).toBe(true);
    expect(await isClean(texts['src/pkce-login.js'], NARROW)).toBe(true);
  });
});

it.each([
  ['was not clean', { 'src/login.js': LOGIN.replace('next = 1', 'next=1') }],
  ['is ignored', { '.prettierignore': 'src\n' }],
])('leaves the layout of a file that %s', async (_, more) => {
  const { texts } = await fixed({ ...APP, '.prettierrc': JSON.stringify(NARROW), ...more });
  expect(texts['src/login.js']).toContain('loginWithPkce(\n  client,');
});

describe('code in a config is never run', () => {
  const CODE = `require('fs').writeFileSync(__dirname + '/ran', '');\nmodule.exports = {};\n`;
  it.each([
    [{ 'prettier.config.cjs': CODE }, 'src/pkce-login.js\n'],
    [{ '.prettierrc': '"./shared.cjs" # a: b\n' }, 'src/pkce-login.js\n'],
    [{ 'package.json': manifest({ vite: '6' }, { prettier: './shared.cjs' }) }, 'src/pkce-login.js\n'],
    [{ '.prettierrc': '{ "plugins": ["./shared.cjs"] }' }, undefined],
  ])('with %o', async (config, ignored) => {
    const { plan, texts } = await fixed({ ...APP, 'shared.cjs': CODE, ...config });
    expect(existsSync(join(plan.root, 'ran'))).toBe(false);
    expect(texts['src/login.js']).toContain('loginWithPkce');
    expect(texts['.prettierignore']).toBe(ignored);
    expect(plan.reminders.some(({ text }) => text.startsWith('Run Prettier'))).toBe(Boolean(ignored));
  });
});
