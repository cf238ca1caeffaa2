import js from '@eslint/js';
import { Linter } from 'eslint';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';
import { renderHelper } from '../../../src/rewrite/helper/render.js';
import * as runtime from '../../../src/runtime/index.js';
import { CALL, MODULE, manifest, migrated, pageLoading } from './support.js';

const NAMES = Object.keys(runtime);

// An app's own lint runs on the migration, and a helper that is edited to pass it no longer gets updates.
it.each([
  ['classic', 'a.js', 'script'],
  ['module', 'a.js', 'module'],
  ['commonjs', 'a.js', 'commonjs'],
  ['typescript', 'a.ts', 'module'],
])("the %s helper passes ESLint's recommended rules, whole or in part", (form, file, sourceType) => {
  const config = [
    js.configs.recommended,
    ...(form === 'typescript' ? tseslint.configs.recommended : []),
    { files: [file], languageOptions: { sourceType, globals: globals.browser } },
  ];
  for (const names of [NAMES, ['loginWithPkce'], ['redirectWithPkce', 'loginReply']]) {
    const helper = renderHelper(form, new Map(names.map((name) => [name, name])));
    expect(new Linter().verify(helper, config, file)).toEqual([]);
  }
});

it.each([
  ['rules that it breaks', { 'no-var': 'error', 'func-style': 'error' }],
  ['rules that it keeps', {}],
])('in an app with ESLint, the helper passes %s, with no unused directive', async (_, rules) => {
  const { texts } = await migrated({ 'package.json': manifest({ eslint: '9' }), 'login.js': MODULE });
  const config = [{ rules, linterOptions: { reportUnusedDisableDirectives: 'error' } }];
  expect(new Linter().verify(texts['pkce-login.js'], config)).toEqual([]);
});

it('names the globals that a linter must know', async () => {
  const { plan } = await migrated({ '.eslintrc': '{}', 'index.html': pageLoading('app.js'), 'app.js': CALL });
  expect(plan.reminders.map(({ text }) => text).join()).toContain('add these to its globals: loginWithPkce.');
});

it('has nothing that a server template would take for its own tag', () => {
  expect(renderHelper('classic', new Map(NAMES.map((name) => [name, name])))).not.toMatch(/\{[!{%#]|<[%?]|<\/script/);
});
