import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll } from 'vitest';
import { CHECKOUT, commit, git, write } from '../audit/project.js';

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'pkce-migrate-install-')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A user's shell has none of the settings that `npm run` hands to its script. */
const SCRIPT_VARIABLE = /^(npm_(package|lifecycle|exec|node|command)|npm_config_(local_|global_)?prefix|INIT_CWD)/;
const SHELL_ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SCRIPT_VARIABLE.test(name)));

/** Resolves to the standard output, if the exit code is the expected one. */
export function run(cwd, command, { expected = 0, env = {} } = {}) {
  const options = { cwd, maxBuffer: Infinity, env: { ...SHELL_ENV, npm_config_prefer_offline: 'true', ...env } };
  return new Promise((resolve, reject) => {
    execFile('bash', ['-ec', command], options, (error, stdout, stderr) => {
      if ((error?.code ?? error?.signal ?? 0) === expected) resolve(stdout);
      else reject(new Error(`${command} did not exit with ${expected}:\n${stdout}${stderr}`));
    });
  });
}

/** A repository of the checkout's files as they are now, so that its dist/ is never rebuilt under other tests. */
export function freshClone(name) {
  const copy = join(scratch, name);
  const listed = String(git(CHECKOUT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const path of listed.filter((path) => path && existsSync(join(CHECKOUT, path))))
    cpSync(join(CHECKOUT, path), join(copy, path));
  git(copy, 'init');
  commit(copy);
  return copy;
}

/** npm 12 needs Node 22 or later. Under an older one, conda-forge's build stands in. */
async function nodeFor(npmMajor) {
  if (npmMajor < 12 || parseInt(process.versions.node) >= 22) return process.execPath;
  await run(scratch, 'command -v micromamba').catch(() => {
    throw new Error('npm 12 does not run on this Node. Use Node 22 or later, or install micromamba.');
  });
  await run(scratch, 'micromamba create -y -q -p "$PWD/node" -c conda-forge nodejs=24');
  return join(scratch, 'node/bin/node');
}

/** The environment of a user with that major version of npm. */
export async function withNpm(major) {
  const home = join(scratch, `npm-${major}`);
  const bin = join(home, 'bin');
  mkdirSync(bin, { recursive: true });
  write(home, { 'package.json': '{ "private": true }' });
  await run(home, `npm install --ignore-scripts --no-audit --no-fund npm@${major}`);
  for (const name of ['npm', 'npx']) symlinkSync(join(home, `node_modules/npm/bin/${name}-cli.js`), join(bin, name));
  symlinkSync(await nodeFor(major), join(bin, 'node'));
  const env = { PATH: bin + delimiter + process.env.PATH };
  const version = await run(home, 'npm --version', { env });
  if (!version.startsWith(`${major}.`)) throw new Error(`Expected npm ${major} on the PATH, not ${version}`);
  return env;
}
