// Installs the package in each way that the manual gives, with the manual's own commands.
import { once } from 'node:events';
import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CHECKOUT, git, write } from '../audit/project.js';
import { APP } from '../source/support.js';
import { freshClone, run, scratch, withNpm } from './support.js';

const read = (path) => readFileSync(join(CHECKOUT, path), 'utf8');
const { version, devDependencies } = JSON.parse(read('package.json'));
const [FROM_RELEASE, FROM_FILE, FROM_GIT] = read('docs/ci.md').match(/(?<=`)npm install [^`]*/g);
const server = createServer((_, response) => response.end(readFileSync(join(scratch, tarball.filename))));
let copy, tarball;

beforeAll(async () => {
  copy = freshClone('copy');
  git(copy, 'tag', 'TAG');
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'));
  write(copy, { 'dist/stale.js': '' });
  [tarball] = Object.values(JSON.parse(await run(copy, 'npm pack --json --pack-destination ..')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
});

afterAll(() => server.close());

it('packs only the build, the schemas and the pages that the commands show', () => {
  const needed =
    /^(dist\/.+|schemas\/.+\.json|rules\/[\w-]+\/README\.md|(README|MIGRATION)\.md|LICENSE|package\.json)$/;
  const unwanted = /\.map$|\.tsbuildinfo$|\.test\.|(?<!\.d)\.ts$|\/stale\.js$/;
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

it('has the workflows install it as the manual does', () => {
  const workflows = readdirSync(join(CHECKOUT, 'docs/workflows')).map((name) => read(`docs/workflows/${name}`));
  const commands = new Set(workflows.join('\n').match(/npm install .*/g));
  expect([...commands]).toEqual([FROM_RELEASE.replace(/https:\S+/, '"$PKCE_MIGRATE"')]);
});

describe.each([10, 12])('on npm %i', (major) => {
  let npm;
  beforeAll(async () => void (npm = await withNpm(major)));

  async function expectWorkingTool(home, program, env) {
    const tool = (words, expected) => run(home, `${program} ${words}`, { expected, env });
    write(join(home, 'app'), APP);
    write(home, { ...TYPED_APP, 'off.json': '{ "version": 1, "rules": { "implicit-sdk-login": "off" } }' });
    expect(await tool('--version')).toBe(`${version}\n`);
    expect(await tool('explain weak-random')).toContain('Math.random');
    expect(await tool('audit app --config off.json --format html')).toMatch(/^<!doctype html>/i);
    for (const folder of ['app', 'typed']) {
      expect(await tool(`audit ${folder}`, 1)).toMatch(new RegExp(`implicit-sdk-login[^]*${program} fix`));
      expect(await tool(`fix ${folder}`)).toContain('1 finding');
      expect(JSON.parse(await tool(`audit ${folder} --format json`)).findings).toEqual([]);
    }
  }

  it.each([
    ['a release', () => FROM_RELEASE.replace('https://github.com', `http://127.0.0.1:${server.address().port}`)],
    // This is also what pre-commit runs, with the prefix set in the same way.
    ['git', () => FROM_GIT.replace('GIT_URL', pathToFileURL(copy))],
  ])('installs globally from %s', async (name, command) => {
    const home = join(scratch, `${major}-${name.replace(' ', '-')}`);
    const prefix = join(home, 'prefix');
    const env = {
      PATH: join(prefix, 'bin') + delimiter + npm.PATH,
      npm_config_prefix: prefix,
      NPM_CONFIG_PREFIX: prefix,
    };
    write(home, { 'prefix/lib/.keep': '' });
    await run(home, command(), { env });
    await expectWorkingTool(home, 'pkce-migrate', env);
  });

  it('installs into a project, with the library, the runtime, the ESLint plugin and their types', async () => {
    const home = join(scratch, `${major} project`);
    write(home, { 'package.json': '{ "private": true }', 'consumer.mts': CONSUMER });
    write(join(home, 'library'), APP);
    const tools = ['eslint', '@types/node'].map((tool) => `"${tool}@${devDependencies[tool]}"`).join(' ');
    await run(home, `cp ../${tarball.filename} pkce-migrate.tgz; ${FROM_FILE} ${tools}`, { env: npm });
    // Without consent, npx never fetches a package of this name.
    await expectWorkingTool(home, 'npx pkce-migrate', { ...npm, npm_config_yes: 'false' });

    const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    await run(home, `node "${tsc}" --strict --module nodenext --types node consumer.mts`);
    expect(JSON.parse(await run(home, 'node consumer.mjs'))).toEqual({
      found: ['implicit-sdk-login'],
      planned: 3,
      linted: ['pkce-migrate/implicit-sdk-login'],
      verifier: expect.stringMatching(/^[\w-]{43,128}$/),
    });
  });

  it('starts in a fresh clone, shows the audit, the diff and the proof, and leaves the clone clean', async () => {
    const clone = freshClone(`${major}-clone`);
    const env = { ...npm, npm_config_cache: join(scratch, `${major}-empty-cache`) };
    expect(await run(clone, 'npm start', { env })).toMatch(/implicit-sdk-login[^]*\n\+loginWithPkce[^]*Proven/);
    expect(String(git(clone, 'status', '--porcelain'))).toBe('');
    const own = await run(join(clone, 'fixtures'), 'npm start -- audit queue-board/before', { expected: 1, env: npm });
    expect(own).toContain('js/board.js');
  });
});
