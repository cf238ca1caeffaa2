import js from '@eslint/js';
import { Linter } from 'eslint';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';
import { renderHelper } from '../../src/rewrite/helper/render.js';
import * as runtime from '../../src/runtime/index.js';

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
