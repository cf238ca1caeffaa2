// A Vue app is built with its real compiler, before and after fix, and signed in to in a browser.
import { cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { build } from 'vite';
import { expect, it } from 'vitest';
import { apply, plan, verify } from '../../src/index.js';
import { projectOf } from '../support/project.js';

async function buildAndVerify(root) {
  await build({ root, plugins: [vue()], logLevel: 'silent', configFile: false, build: { outDir: 'node_modules/out' } });
  const options = { offline: true, click: ['a.sign-in'], screenshot: join(root, 'node_modules/failure.png') };
  return verify(join(root, 'node_modules/out'), options);
}

it('a Vue single-file-component app builds and signs in after fix', { timeout: 300_000 }, async () => {
  const root = projectOf({ 'node_modules/.keep': '' });
  cpSync('fixtures/vue-component/before', root, { recursive: true });
  symlinkSync(resolve('node_modules/vue'), join(root, 'node_modules/vue'), 'junction');
  expect((await buildAndVerify(root)).steps[0]).toMatchObject({ id: 'request', status: 'fail' });

  await apply(await plan(root));
  expect((await buildAndVerify(root)).steps.filter(({ status }) => status !== 'pass')).toEqual([]);
});
