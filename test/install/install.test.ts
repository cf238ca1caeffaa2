// Installs the package as users do. It works on a copy, so the checkout's dist/ is never rebuilt under other tests.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CHECKOUT, commit, git, write } from '../audit/project.js';
import { APP } from '../source/support.js';

const { version, devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'pkce-migrate-install-')));
const copy = join(scratch, 'copy');
let tarball;

/** Resolves to the standard output, if the exit code is the expected one. */
function run(cwd, [command, ...args], expected = 0) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if ((error?.code ?? error?.signal ?? 0) === expected) resolve(stdout);
      else reject(new Error(`${command} ${args.join(' ')} did not exit with ${expected}:\n${stdout}${stderr}`));
    });
  });
}

beforeAll(async () => {
  const listed = String(git(CHECKOUT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const path of listed.filter((path) => path && existsSync(join(CHECKOUT, path))))
    cpSync(join(CHECKOUT, path), join(copy, path));
  git(copy, 'init');
  commit(copy);
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'));
  write(copy, { 'dist/stale.js': '' });
  const packed = JSON.parse(await run(copy, ['npm', 'pack', '--json', '--pack-destination', scratch]));
  [tarball] = Object.values(packed);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it('packs only the build, the schemas and the pages that the commands show', () => {
  const needed =
    /^(dist\/.+|schemas\/.+\.json|rules\/[\w-]+\/README\.md|(README|MIGRATION)\.md|LICENSE|package\.json)$/;
  const unwanted = /\.map$|\.tsbuildinfo$|\.test\.|(?<!\.d)\.ts$|stale/;
  const paths = tarball.files.map(({ path }) => path);
  expect(paths.filter((path) => !needed.test(path) || unwanted.test(path))).toEqual([]);
  expect(paths).toEqual(expect.arrayContaining(['LICENSE', 'MIGRATION.md', 'schemas/config.schema.json']));
});

const TYPED_APP = {
  'typed/tsconfig.json': '{ "compilerOptions": { "strict": true } }',
  'typed/login.ts': `import platformClient from 'purecloud-platform-client-v2';
platformClient.ApiClient.instance.loginImplicitGrant('abc', 'https://app.example.com/').then(() => alert('In'));
`,
};

// An entry without types is an error under --strict, and one typed as `any` would not give the expected errors.
const CONSUMER = `import { ESLint } from 'eslint';
import { audit, plan, type Report } from 'pkce-migrate';
import plugin from 'pkce-migrate/eslint';
import { createVerifier } from 'pkce-migrate/runtime';

export function misuse(): void {
  // @ts-expect-error
  void audit(1);
  // @ts-expect-error
  createVerifier().toFixed();
  // @ts-expect-error
  plugin.configs.recommended.rules = 1;
}

Object.assign(globalThis, { window: globalThis });
const report: Report = await audit('library');
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: [plugin.configs.recommended] });
const [linted] = await eslint.lintFiles('library/js/login.js');
console.log(JSON.stringify({
  found: report.findings.map(({ ruleId }) => ruleId),
  planned: (await plan('library')).changes.length,
  linted: linted.messages.map(({ ruleId }) => ruleId),
  verifier: createVerifier(),
}));
`;

describe.each([
  ['tarball', () => join(scratch, tarball.filename)],
  ['git', () => `git+${pathToFileURL(copy)}`],
])('installed from %s', (name, source) => {
  const home = join(scratch, `from ${name}`);
  const install = (...names) => run(home, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names]);
  // With --no, npx never fetches a package of this name.
  const npx = (words, expected) => run(home, ['npx', '--no', '--', 'pkce-migrate', ...words.split(' ')], expected);

  beforeAll(async () => {
    mkdirSync(home);
    write(home, { 'package.json': '{ "private": true }', ...TYPED_APP });
    for (const folder of ['app', 'library']) write(join(home, folder), APP);
    await install(source());
  });

  it.each(['app', 'typed'])('audits and fixes the folder %s', async (folder) => {
    expect(await npx(`audit ${folder}`, 1)).toMatch(/implicit-sdk-login[^]*npx pkce-migrate fix/);
    expect(await npx(`fix ${folder}`)).toContain('Fixed 1 finding');
    expect(JSON.parse(await npx(`audit ${folder} --format json`)).findings).toEqual([]);
  });

  it('has the files that its commands read', async () => {
    expect(await npx('--version')).toBe(`${version}\n`);
    expect(await npx('explain weak-random')).toContain('Math.random');
    write(home, { 'off.json': '{ "version": 1, "rules": { "implicit-sdk-login": "off" } }' });
    expect(await npx('audit library --config off.json --format html')).toMatch(/^<!doctype html>/i);
  });

  it('gives the library, the runtime and the ESLint plugin, with their types', async () => {
    await install(...['eslint', '@types/node'].map((tool) => `${tool}@${devDependencies[tool]}`));
    write(home, { 'consumer.mts': CONSUMER });
    const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    await run(home, [process.execPath, tsc, '--strict', '--module', 'nodenext', '--types', 'node', 'consumer.mts']);
    expect(JSON.parse(await run(home, [process.execPath, 'consumer.mjs']))).toEqual({
      found: ['implicit-sdk-login'],
      planned: 3,
      linted: ['pkce-migrate/implicit-sdk-login'],
      verifier: expect.stringMatching(/^[\w-]{43,128}$/),
    });
  });
});
