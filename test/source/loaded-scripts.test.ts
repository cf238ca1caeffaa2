import { expect, it } from 'vitest';
import { apply } from '../../src/fix/apply.js';
import { scanSync } from '../../src/engine/scan.js';
import { planFix } from '../../src/engine/plan.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { APP, LOGIN, pageLoading } from './support.js';

it('migrates a script among the libraries that a page loads', async () => {
  const root = projectOf({ 'index.html': pageLoading('vendor/acme/auth.js'), 'vendor/acme/auth.js': LOGIN });
  const plan = await planFix(root);
  await apply(plan);
  expect(plan).toMatchObject({ fixed: [{ file: 'vendor/acme/auth.js' }], left: [] });
  expect(scanSync(root).findings).toEqual([]);
  expect((await planFix(root)).changes).toEqual([]);
});

it.each([
  ['local.js', 'local.js', LOGIN, 'Git ignores'],
  ['private/', 'private/js/a.js', LOGIN, 'Git ignores'],
  ['dist', 'dist/a.js', LOGIN, 'rebuild'],
  ['', 'vendor/a.js', `/*! Acme widget, MIT */\n${LOGIN}`, 'does not edit'],
])('reports, and leaves alone, a loaded script with %j ignored: %s', (rule, file, text, reason) => {
  expect(findingsIn({ '.gitignore': rule, 'index.html': pageLoading(`/${file}`), [file]: text })).toMatchObject([
    { file, ruleId: 'implicit-sdk-login', fix: 'manual', reason: expect.stringContaining(reason) },
  ]);
});

it('follows the imports of what a page loads', () => {
  const files = { 'index.html': pageLoading('main.js'), 'main.js': "import './vendor/a.js';", 'vendor/a.js': LOGIN };
  expect(findingsIn(files, 'implicit-sdk-login')).toMatchObject([{ file: 'vendor/a.js' }]);
});

it('takes values from an ignored file, and puts no helper beside it', async () => {
  const { plan } = await fixed({
    '.gitignore': 'local/',
    'local/config.js': "var CLIENT_ID = 'abc';",
    'views/a.ejs': `<script src="/local/config.js"></script>\n<script>\n${LOGIN.replace("'abc'", 'CLIENT_ID')}</script>`,
  });
  expect(plan).toMatchObject({ migrated: [{ clientIds: ['abc'] }], changes: [{ file: 'views/a.ejs' }] });
});

it('prefers a committed script to its ignored copy', async () => {
  const files = { ...APP, 'index.html': pageLoading('/js/login.js'), '.gitignore': 'bin', 'bin/js/login.js': LOGIN };
  expect((await fixed(files)).plan.fixed).toMatchObject([{ file: 'js/login.js' }]);
});
