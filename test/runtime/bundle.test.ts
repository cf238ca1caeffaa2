import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { renderHelper } from '../../src/rewrite/helper/render.js';

const copyWith = (names, form = 'module') => renderHelper(form, new Map(names.map((name) => [name, name])));

test.each([
  ['an SDK app', ['loginWithPkce', 'persistInSession']],

  ['a hand-built app', ['redirectWithPkce', 'openWithPkce', 'loginParams', 'hasLoginReply']],
  ['an app with a sign-in link', ['linkWithPkce', 'loginParams', 'hasLoginReply']],
])('what %s needs fits in 6 KiB, minified and gzipped', (_name, names) => {
  // The app's bundler leaves out what only its tests call.
  const stdin = { contents: copyWith(names).replace(/fakeLogin, (?=.*\};)/, '') };
  const code = buildSync({ stdin, bundle: true, write: false, minify: true, format: 'esm' }).outputFiles[0].text;
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(6144);
});

test.each([
  [[], true, false],
  [['loginWithPkce', 'persistInSession'], true, false],
  [['loginWithPkce', 'holdPage'], true, true],
  [['loginReply'], true, true],
  [['createVerifier', 'createChallenge'], false, false],
])('a copy with %j: takes callbacks %s, holds the page %s', (names, takesCallbacks, holds) => {
  const copy = copyWith(names);
  expect([copy.includes('handleCallback()'), copy.includes('XMLHttpRequest')]).toEqual([takesCallbacks, holds]);
});

test('the helper can be imported where there is no window, as in server-side rendering', async () => {
  const { hasLoginReply, linkWithPkce } = await import('../../src/runtime/index.js');
  expect([hasLoginReply(), linkWithPkce('/login')]).toEqual([false, '/login']);
});

test('the JavaScript copy of the whole helper is ES2015', async () => {
  const names = Object.keys(await import('../../src/runtime/index.js'));
  const config = { languageOptions: { ecmaVersion: 2015 }, rules: { 'no-unused-vars': 'error' } };
  expect(new Linter().verify(copyWith(names), config)).toEqual([]);
});
