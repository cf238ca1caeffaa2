import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { settingsOf } from '../../src/verify/options.js';
import { isListening } from '../../src/verify/serve/app.js';
import { copyApp, isRevision, restoreRevision } from '../../src/verify/stage/copy.js';
import { Stage } from '../../src/verify/stage/version.js';
import { textsIn } from '../source/support.js';
import { eventually } from '../support/browser.js';
import { projectOf } from '../support/project.js';

const served = async (files, options) => {
  const root = projectOf(files);
  return relative(root, await new Stage(settingsOf(options)).version(root, 'the app').serve());
};

describe('a build', () => {
  test.each([
    ['mkdir -p dist/desk/browser && touch dist/desk/browser/index.html', undefined, 'dist/desk/browser'],
    ['mkdir -p web/desk && touch web/desk/index.html', 'web', 'web/desk'],
    ['touch bundle.js', undefined, ''],
  ])('"%s" with --serve %s is served from "%s"', async (build, serve, folder) => {
    const files = { 'index.html': '', 'public/index.html': '' };
    expect(await served(files, { build, serve })).toBe(folder);
  });

  test('that fails is named with its output, and gets no token', async () => {
    vi.stubEnv('GITHUB_TOKEN', 'made-up');
    const build = 'echo "token: [$GITHUB_TOKEN]"; exit 3';
    await expect(served({}, { build })).rejects.toThrow(`"${build}" fails for the app.\ntoken: []`);
    vi.unstubAllEnvs();
  });

  test('that writes no page asks for --serve', async () => {
    await expect(served({}, { build: 'true' })).rejects.toThrow('--serve');
  });
});

test('Ctrl-C ends a server that a command started in the background', async () => {
  const root = projectOf({
    'server.cjs': `const server = require('net').createServer().listen(0, '127.0.0.1', () =>
      require('fs').writeFileSync('port', String(server.address().port)));`,
  });
  const contents = `import { runCommand } from './src/verify/stage/command.ts'; runCommand('node server.cjs & wait', '.', true);`;
  buildSync({ stdin: { contents, resolveDir: '.' }, bundle: true, platform: 'node', outfile: join(root, 'run.cjs') });
  const child = spawn(process.execPath, ['run.cjs'], { cwd: root });
  const port = () => existsSync(join(root, 'port')) && readFileSync(join(root, 'port'), 'utf8');
  await eventually(port).toBeTruthy();
  const url = new URL(`http://127.0.0.1:${port()}`);
  expect(await isListening(url)).toBe(true);

  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  await eventually(() => isListening(url)).toBe(false);
});

test('a copy has the packages, and neither their caches nor git', () => {
  const packages = { 'node_modules/a/index.js': '', 'node_modules/.bin/a': '', 'node_modules/.cache/old': '' };
  const root = projectOf({
    '.env': '',
    '.git/HEAD': '',
    'web/package.json': '',
    'web/node_modules/b/b.js': '',
    ...packages,
  });
  const copy = copyApp(root, join(projectOf({}), 'after'), root);
  const listed = ['.', 'node_modules', 'web/node_modules'].map((folder) => readdirSync(join(copy, folder)).sort());
  expect(listed).toEqual([['.env', 'node_modules', 'web'], ['.bin', 'a'], ['b']]);
});

test("a git revision is put over a copy, and the user's files and index stay", async () => {
  const root = projectOf({ 'web/a.js': 'old', 'other.js': '' });
  const git = (...args) =>
    String(execFileSync('git', ['-C', root, '-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args]));
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'Old'],
  ])
    git(...args);
  const app = join(root, 'web');
  for (const name of ['a.js', '.env']) writeFileSync(join(app, name), 'new');

  const copy = copyApp(app, join(projectOf({}), 'before'));
  await restoreRevision(app, 'HEAD', copy);
  expect(textsIn(copy)).toEqual({ 'a.js': 'old', '.env': 'new' });
  expect(git('status', '--porcelain')).toBe(' M web/a.js\n?? web/.env\n');
  expect([await isRevision(app, 'HEAD'), await isRevision(app, '--all')]).toEqual([true, false]);
});

describe('settings', () => {
  const configured = (verify) => projectOf({ 'pkce-migrate.config.json': JSON.stringify({ version: 1, verify }) });

  test("a config's command needs the flag, and the user's own replaces it", () => {
    const root = configured({ start: 'npm start', url: 'http://localhost:1', open: '/a' });
    expect(() => settingsOf({}, root)).toThrow('--allow-config-commands');
    expect(settingsOf({ allowConfigCommands: true, open: undefined }, root)).toMatchObject({
      start: 'npm start',
      open: '/a',
    });
    const { build, start, open } = settingsOf({ build: 'make' }, root);
    expect([build, start, open]).toEqual(['make', undefined, '/a']);
  });

  test.each([
    [{ start: 'a' }, '--start needs --url'],
    [{ url: 'http://localhost' }, '--url needs --start'],
    [{ start: 'a', url: 'https://app.example.com' }, 'on this machine'],
    [{ serve: '../other' }, 'inside the app'],
    [{ buld: 'a' }, 'build'],
  ])('%o is refused', (verify, message) => {
    expect(() => settingsOf({ allowConfigCommands: true }, configured(verify))).toThrow(message);
  });
});
