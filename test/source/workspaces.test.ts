import { expect, it } from 'vitest';
import { openProject } from '../../src/engine/target.js';
import { importersOf } from '../../src/source/graph.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { READER, REQUEST } from './support.js';

const workspace = (specifier, fields, file, top = { 'package.json': '{ "workspaces": ["packages/*"] }' }) => ({
  ...top,
  'packages/web/package.json': '{ "dependencies": { "@acme/settings": "^1.0.0" } }',
  'packages/web/login.js': `import { KIND } from '${specifier}';\n${READER}\n${REQUEST.replace('=token', "=' + KIND + '")}`,
  'packages/shared/package.json': JSON.stringify({ name: '@acme/settings', ...fields }),
  [`packages/shared/${file}`]: "export const KIND = 'token';",
});

it.each([
  ['@acme/settings', {}, 'index.js'],
  ['@acme/settings', { main: 'dist/main.js' }, 'src/main.ts'],
  ['@acme/settings', { exports: { types: './a.d.ts', import: './a.mjs' } }, 'a.mjs'],
  ['@acme/settings/auth', { exports: { './*': { default: './code/*.js' } } }, 'code/auth.js'],
  ['@acme/settings/auth', {}, 'auth.js'],
])('follows a value from %s with %j', (specifier, fields, file) => {
  const files = workspace(specifier, fields, file);
  expect(findingsIn(files, 'implicit-request')).toMatchObject([{ file: 'packages/web/login.js' }]);
  const { project } = openProject(projectOf(files), {});
  expect(importersOf(project, `packages/shared/${file}`)).toEqual(['packages/web/login.js']);
});

it.each([
  [{ 'pnpm-workspace.yaml': 'packages: []' }, 1],
  [{}, 0],
])('links packages only in a workspace: %j', (top, count) => {
  const { project } = openProject(projectOf(workspace('@acme/settings', {}, 'index.js', top)), {});
  expect(importersOf(project, 'packages/shared/index.js')).toHaveLength(count);
});

it('migrates a login whose response type is in another package', async () => {
  const { plan, texts } = await fixed(workspace('@acme/settings', {}, 'index.js'));
  expect(plan.left).toEqual([]);
  expect(texts['packages/web/login.js']).toContain("from './pkce-login.js'");
});
