import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CHECKOUT } from '../audit/project.js';
import { APP, LOGIN } from '../source/support.js';
import { projectOf } from '../support/project.js';
import { shell } from './support.js';

const suggested = ({ stdout }) => /^ {2}(.* --dry-run) /m.exec(stdout)[1];

it.each(['audit', 'audit js/login.js'])('after `%s`, the suggested command runs this copy on the app', (words) => {
  const root = projectOf({ ...APP, 'package.json': '{}' });
  const command = suggested(shell(root, `cli ${words}`));
  expect(command).toMatch(/^node .*cli\.js"? fix \. --dry-run$/);
  expect(shell(root, command)).toMatchObject({ status: 0, stdout: expect.stringContaining('+loginWithPkce(') });
});

it('suggests the short form that fits how the tool was run', () => {
  const root = projectOf(APP);
  expect(suggested(shell(CHECKOUT, 'cli audit fixtures/queue-board/before'))).toMatch(/^npx \. fix /);
  mkdirSync(join(root, 'bin'));
  symlinkSync(join(CHECKOUT, 'dist/cli.js'), join(root, 'bin/pkce-migrate'));
  expect(suggested(shell(root, 'npm_execpath= PATH="$PWD/bin:$PATH" pkce-migrate'))).toMatch(/^pkce-migrate fix /);
});

it('names no path of this copy in a report that is passed on', () => {
  const { stdout } = shell(projectOf(APP), 'cli audit --format markdown');
  expect(stdout).toMatch(/^pkce-migrate fix \. --dry-run/m);
});

it('says so when a file named as a page gets plain text', () => {
  const root = projectOf(APP);
  expect(shell(root, 'cli audit --output a.html').stderr).toContain('--format html');
  expect(shell(root, 'cli audit --output a.html --format html').stderr).toBe('Wrote the report to a.html.\n');
});

it('fixes an app whose folder holds its own saved report', () => {
  const root = projectOf(APP);
  shell(root, 'cli audit --format html --output audit.html');
  const report = readFileSync(join(root, 'audit.html'), 'utf8');
  expect(report).toContain('script src=');
  expect(shell(root, 'cli fix')).toMatchObject({ status: 0, stdout: expect.stringContaining('Fixed 1 finding') });
  expect(readFileSync(join(root, 'audit.html'), 'utf8')).toBe(report);
});

it('mentions frames after a Genesys migration, unless a popup was chosen', () => {
  const root = projectOf(APP);
  expect(shell(root, 'cli fix --dry-run').stderr).toMatch(/--framed-login\s+popup/);
  expect(shell(root, 'cli fix --dry-run --framed-login popup').stderr).not.toContain('If this app runs inside');
});

it('says why the helper went into a script, when fix is given only the folder of the scripts', () => {
  expect(shell(projectOf(APP), 'cli fix js --dry-run').stderr).toMatch(/folder\s+above/);
  expect(shell(projectOf(APP), 'cli fix --dry-run').stderr).not.toMatch(/folder\s+above/);
});

it('fixes each folder of a pattern that the shell did not expand', () => {
  const { stdout } = shell(projectOf({ 'a/one/a.js': LOGIN, 'a/two/a.js': LOGIN }), "cli fix 'a/*'");
  expect(stdout.match(/Fixed 1 finding in a\/\w+/g)).toHaveLength(2);
});

it('counts the apps that were not audited beside an unknown item', () => {
  const { stdout } = shell(projectOf({ 'one/a.js': LOGIN, 'two/a.txt': '' }), 'cli audit one two');
  expect(stdout).toMatch(/HTTPS throughout .*unknown .*1 pass, 1 not audited/);
});
