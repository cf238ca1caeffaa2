import { createHash } from 'node:crypto';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { MAX_FILE_BYTES, MAX_NESTING } from '../../src/source/limits.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { APP, LOGIN, REQUEST } from './support.js';

const nested = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);

/** The reason for skipping `file`, if any. The app beside it must be audited either way. */
function reasonFor(file, content) {
  const { findings, skipped } = scanSync(projectOf({ ...APP, [file]: content }));
  expect(findings).toContainEqual(expect.objectContaining({ file: 'js/login.js', ruleId: 'implicit-sdk-login' }));
  return skipped.find((entry) => entry.file === file)?.reason;
}

describe('limits', () => {
  it('reads a file of the largest size, and skips a larger one', () => {
    const largest = LOGIN.padEnd(MAX_FILE_BYTES, '\n');
    expect(findingsIn({ 'a.js': largest })).toHaveLength(1);
    expect(reasonFor('other/a.js', `${largest}\n`)).toContain('limit of 10 MB');
  });

  it('fixes code just short of the nesting limit', async () => {
    const { plan } = await fixed({ 'a.js': nested(MAX_NESTING - 20, '{\n', LOGIN, '}\n') });
    expect(plan).toMatchObject({ fixed: [{ ruleId: 'implicit-sdk-login' }], left: [], skipped: [] });
  });

  it.each([MAX_NESTING + 1, 100_000])('skips code nested %i deep', (depth) => {
    expect(reasonFor('other/a.js', nested(depth, '{\n', LOGIN, '}\n'))).toContain('nested too deeply');
  });
});

describe('files that are not source', () => {
  const noise = createHash('shake256', { outputLength: 100_000 }).digest();

  it.each(['a.js', 'a.ts', 'a.html', 'a.svelte', 'a.cs', 'a.tf', 'package.json', 'tsconfig.json', '.gitignore'])(
    'passes over binary data in %s',
    (file) => expect(reasonFor(file, noise)).toBeUndefined(),
  );

  it.each(['null', '[]', '"a"', '{"dependencies": 1, "compilerOptions": {"paths": {"*": 1}, "baseUrl": {}}}', '{"a":'])(
    'takes %s for a manifest',
    async (json) => {
      const files = { 'package.json': json, 'tsconfig.json': json, 'a.js': `import 'b/c';\n${LOGIN}` };
      expect((await fixed(files)).plan.fixed).toHaveLength(1);
    },
  );

  it('lists a broken file only if it might hold a finding', () => {
    expect(reasonFor('other/a.js', 'let = = 1;')).toBeUndefined();
    expect(reasonFor('other/a.js', `${LOGIN}let = = 1;`)).toContain('Syntax error at line 5, column 7');
  });

  it('lists a file and a folder that cannot be read', () => {
    const root = projectOf({ 'a.js': LOGIN, 'b.js': LOGIN, 'c/a.js': LOGIN });
    const isRoot = process.geteuid() === 0;
    chmodSync(root, 0o755);
    for (const path of ['b.js', 'c']) chmodSync(join(root, path), 0);
    // Permissions do not bind root.
    if (isRoot) process.seteuid(65_534);
    try {
      const reason = expect.stringContaining('permission denied');
      expect(scanSync(root).skipped).toEqual([
        { file: 'b.js', reason },
        { file: 'c/', reason },
      ]);
    } finally {
      if (isRoot) process.seteuid(0);
      chmodSync(join(root, 'c'), 0o755);
    }
  });
});

// A search that is quadratic in a line of a million characters would not end.
describe.each([' ', 'a', 'a.', '"', '{{', '<a ', '<!--', '<%', '<script ', 'import ', 'response_type='])(
  'a long line of %j',
  (unit) => {
    it('is searched in every kind of file', () => {
      const line = unit.repeat(1_000_000 / unit.length);
      const words = 'response_type access_token genesyscloud_oauth_client';
      const files = Object.fromEntries(['min.js', 'cs', 'tf', 'env'].map((end) => [`b/a.${end}`, `${words} ${line}`]));
      for (const end of ['html', 'svelte']) files[`a.${end}`] = `<script>${REQUEST}</script>${line}`;
      const found = findingsIn(files, 'implicit-request').map(({ file }) => file);
      expect(found).toEqual(expect.arrayContaining(['a.html', 'a.svelte']));
    });
  },
);

describe('cycles', () => {
  const withClient = (expression) => REQUEST.replace('=abc', `=' + ${expression} + '`);

  it.each([
    ['constants', { 'a.js': `var a = b + a, b = a;\n${withClient('a')}` }],
    ['objects', { 'a.js': `var a = { ...b, c: a.c }, b = { ...a };\n${withClient('a.c')}` }],
    [
      'functions',
      { 'a.js': `function f(x) { return g(x + x); }\nfunction g(x) { return f(x); }\n${withClient('f(1)')}` },
    ],
    ['classes', { 'a.js': `class A extends B { m() { ${withClient('this.c')} } }\nclass B extends A {}` }],
    [
      'imports',
      { 'a.js': `import { c } from './b';\nexport { c };\n${withClient('c')}`, 'b.js': "export { c } from './a';" },
    ],
    [
      'star exports',
      { 'a.js': `import { c } from './b';\nexport * from './b';\n${withClient('c')}`, 'b.js': "export * from './a';" },
    ],
    ['requires', { 'a.js': `module.exports = require('./a');\n${withClient("require('./a').c")}` }],
    ['partials', { 'a.ejs': `<%- include('b') %><script>${withClient('c')}</script>`, 'b.ejs': "<%- include('a') %>" }],
  ])('of %s end', async (_, files) => {
    const { plan } = await fixed(files);
    expect([...plan.fixed, ...plan.left].filter(({ ruleId }) => ruleId === 'implicit-request')).toHaveLength(1);
  });
});
