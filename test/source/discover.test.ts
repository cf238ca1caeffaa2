import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { apply } from '../../src/fix/apply.js';
import { planFix } from '../../src/engine/plan.js';
import { scanSync } from '../../src/engine/scan.js';
import { discover } from '../../src/source/discover.js';
import { git } from '../audit/project.js';
import { projectOf } from '../support/project.js';
import { APP, LOGIN, SAVES, filesIn, pageLoading } from './support.js';

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));

describe('.gitignore', () => {
  const TREE = empty(
    'a.js',
    'A.gen.js',
    'build/b.js',
    'app/a.js',
    'app/build/b.js',
    'app/build/c.gen.js',
    'é [x]/a.js',
  );

  it.each([
    [{ '.gitignore': 'build/\n*.gen.js' }],
    [{ '.gitignore': '/a.js\r\n# note\r\n/build\r\n' }],
    [{ '.gitignore': '*\n!*/\n!a.js' }],
    [{ '.gitignore': 'build\n!app/build/b.js' }],
    [{ '.gitignore': 'a.gen.js\né \\[x\\]/' }],
    [{ '.gitignore': 'a.js', 'app/.gitignore': '!a.js\n/build/b.js' }],
    [{ '.gitignore': 'build/\n*.gen.js', 'app/.gitignore': '!build/' }],
  ])('lists what git lists for %j', (rules) => {
    const root = projectOf({ ...TREE, ...rules });
    git(root, 'init');
    for (const folder of [root, join(root, 'app')]) {
      const listed = git(
        folder,
        '-c',
        'core.ignoreCase=false',
        '-c',
        'core.excludesFile=',
        'ls-files',
        '-zo',
        '--exclude-standard',
      );
      expect(discover(folder).files).toEqual(
        String(listed)
          .split('\0')
          .filter((path) => path.endsWith('.js'))
          .sort(),
      );
    }
  });

  it('is read however it was saved', () => {
    expect(
      discover(projectOf({ ...empty('a.js', 'b.js'), '.gitignore': SAVES['UTF-16 with CRLF']('b.js\n') })).files,
    ).toEqual(['a.js']);
  });

  it('does not hide the folder that was asked for', () => {
    const root = projectOf({ ...empty('.git/HEAD', 'build/a.js'), '.gitignore': 'build/' });
    expect(discover(join(root, 'build')).files).toEqual(['a.js']);
  });

  it('does not reach into a repository of its own', () => {
    const root = projectOf({ ...empty('.git/HEAD', 'a.js', 'inner/.git/HEAD', 'inner/a.js'), '.gitignore': 'a.js' });
    expect(discover(root).files).toEqual(['inner/a.js']);
  });
});

it('takes a script with a hash in its name and a source map for a build', () => {
  const { findings } = scanSync(projectOf({ 'app-64be1fd2.js': `${LOGIN}\n//# sourceMappingURL=app-64be1fd2.map` }));
  expect(findings).toMatchObject([{ fix: 'manual', reason: expect.stringContaining('rebuild') }]);
});

it("analyses a partner's own Genesys login in a vendor folder, though no script element names it", () => {
  const own = `const client = require('platformClient').ApiClient.instance;
client.setEnvironment('mypurecloud.ie');
client.loginImplicitGrant('id', 'https://app.test/');`;
  const { findings } = scanSync(projectOf({ 'index.html': '<p></p>', 'plugins/thirdparty/source.js': own }));
  expect(findings).toMatchObject([{ ruleId: 'implicit-sdk-login', file: 'plugins/thirdparty/source.js' }]);
});

it('leaves out libraries, but not docs, public or test', () => {
  const paths = ['docs/a.js', 'public/a.js', 'test/a.js', 'node_modules/a/a.js', 'vendor/a.js', 'js/jquery-3.1.0.js'];
  const login = `location.assign('https://login.example.com/oauth/authorize?client_id=abc&response_type=token');`;
  const { findings } = scanSync(projectOf(Object.fromEntries(paths.map((path) => [path, login]))));
  expect([...new Set(findings.map(({ file }) => file))]).toEqual(paths.slice(0, 3));
});

it('never opens a named pipe', async () => {
  const root = projectOf(APP);
  const pipes = ['a.js', '.gitignore', 'package.json', 'tsconfig.json', 'js/pkce-login.js'];
  execFileSync('mkfifo', pipes, { cwd: root });
  const { changes } = await planFix(root);
  expect(changes.map(({ file }) => file)).toEqual(['index.html', 'js/login.js', 'js/pkce-login-2.js']);
  expect(() => scanSync(join(root, 'a.js'))).toThrow(/nothing to scan/);
});

describe('symbolic links', () => {
  it('ends on loops and dangling links, and lists each file once', () => {
    const root = projectOf(APP);
    const links = { 'js/up': '..', 'self.js': 'self.js', 'a.js': 'b.js', 'b.js': 'a.js', 'gone.js': 'nowhere' };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(root, path));
    expect(scanSync(root)).toMatchObject({ findings: [{ file: 'js/login.js' }], skipped: [], filesScanned: 2 });
    expect(() => scanSync(join(root, 'self.js'))).toThrow(/Cannot read .*self\.js/);
  });

  it('lists links that leave the folder, and writes nothing through them', async () => {
    const outside = projectOf({ 'lib/a.js': LOGIN, 'b.js': LOGIN });
    const root = projectOf(APP);
    const before = filesIn(outside);
    symlinkSync(join(outside, 'lib'), join(root, 'lib'));
    symlinkSync(join(outside, 'b.js'), join(root, 'b.js'));
    symlinkSync(join(outside, 'new.js'), join(root, 'js/pkce-login.js'));
    const plan = await planFix(root);
    await apply(plan);
    expect(plan.skipped.map(({ file }) => file)).toEqual(['b.js', 'lib']);
    expect(plan.changes).toHaveLength(3);
    expect(filesIn(outside)).toEqual(before);
  });

  it('lists a link to a file that would otherwise go unread', () => {
    const root = projectOf({ 'a.js': '', 'login.txt': LOGIN });
    symlinkSync('login.txt', join(root, 'login.js'));
    expect(scanSync(root).skipped).toMatchObject([{ file: 'login.js' }]);
  });

  it('leaves a login that is also served under another name, where the helper would be missing', async () => {
    const root = projectOf({ ...APP, 'other/index.html': pageLoading('start.js') });
    symlinkSync('../js/login.js', join(root, 'other/start.js'));
    expect(scanSync(root).findings).toMatchObject([
      { fix: 'manual', reason: expect.stringContaining('other/start.js') },
    ]);
    expect((await planFix(root)).changes).toEqual([]);
  });

  it('fixes a folder that is itself reached by a link', async () => {
    const [root, link] = [projectOf(APP), join(projectOf({}), 'link')];
    symlinkSync(root, link);
    await apply(await planFix(link));
    expect(scanSync(root).findings).toEqual([]);
  });
});
