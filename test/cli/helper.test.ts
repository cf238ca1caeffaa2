import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { planFix } from '../../src/engine/plan.js';
import { scanSync } from '../../src/engine/scan.js';
import { writeHelper } from '../../src/fix/helper.js';
import { projectOf } from '../support/project.js';
import { shell } from './support.js';

const DECLINED = `import { client } from 'sdk';\nclient?.loginImplicitGrant('a', location.href);\n`;

it('does what the advice of a decline says', async () => {
  const root = projectOf({ 'login.js': DECLINED });
  const [, name, command] = /call (\w+) from the helper that "pkce-migrate (.*)" writes/.exec(
    scanSync(root).findings[0].reason,
  );
  const { status, stdout } = shell(root, `cli ${command}`);
  expect([status, stdout.split('\n')[0]]).toEqual([0, 'Wrote pkce-login.js.']);
  expect(stdout).toContain(name);

  const byHand = DECLINED.replace('client?.loginImplicitGrant(', `${name}(client, `);
  writeFileSync(join(root, 'login.js'), `import { ${name} } from './pkce-login.js';\n${byHand}`);
  expect(scanSync(root).findings).toEqual([]);
  expect((await planFix(root)).changes).toEqual([]);
  expect(await import(join(root, 'pkce-login.js'))).toHaveProperty(name);
});

it.each([
  ['typescript', 'pkce-login.ts', { 'package.json': '{}', 'a.ts': 'export {};', 'b.js': 'export {};' }],
  ['commonjs', 'pkce-login.js', { 'package.json': '{}', 'a.js': "require('./b');" }],
  ['classic', 'pkce-login.js', { 'index.html': '<script>draw();</script>' }],
])('takes the %s form from the code around a new folder', async (form, name, files) => {
  const folder = join(projectOf(files), 'lib/auth');
  expect(await writeHelper(folder)).toMatchObject({ form, isChanged: true });
  expect(readdirSync(folder)).toEqual([name]);
  expect(await writeHelper(folder)).toMatchObject({ form, isChanged: false });
});

it("overwrites neither a user's file nor an edited copy", async () => {
  const root = projectOf({ 'pkce-login.js': 'mine();\n' });
  const { path } = await writeHelper(root, { form: 'module' });
  expect(path).toBe(join(root, 'pkce-login-2.js'));
  const edited = readFileSync(path, 'utf8').replace('sessionStorage', 'ourStorage');
  writeFileSync(path, edited);
  await expect(writeHelper(root)).rejects.toThrow('pkce-login-2.js has been edited');
  expect(readFileSync(path, 'utf8')).toBe(edited);
});

it('refuses a file for a folder', () =>
  expect(writeHelper(join(projectOf({ 'a.js': '' }), 'a.js'))).rejects.toThrow('a.js is a file'));
