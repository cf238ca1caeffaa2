import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { APP, LOGIN, REQUEST, textsIn } from '../source/support.js';
import { fixed, projectOf } from '../support/project.js';
import { shell } from './support.js';

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

describe('exit codes', () => {
  it('are 1 for audit, 0 for fix, then 0 for audit', () => {
    const line = 'for command in audit fix audit; do cli $command > /dev/null; echo $?; done';
    expect(shell(projectOf(APP), line).stdout).toBe('1\n0\n0\n');
  });

  it.each([
    ['an error is left', REQUEST.replace('login.mypurecloud.com', 'id.twitch.tv')],
    ['a file could not be checked', `${LOGIN}}`],
  ])('is 1 for fix when %s', (_, text) => {
    expect(shell(projectOf({ 'a.js': text }), 'cli fix')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('a.js'),
    });
  });

  it('is 2 when one of several folders is missing, and the others are fixed', async () => {
    const root = projectOf(under('b', APP));
    expect(shell(root, 'cli fix a b')).toMatchObject({ status: 2, stderr: 'pkce-migrate: a does not exist.\n' });
    expect(textsIn(root)).toEqual(under('b', (await fixed(APP)).texts));
  });
});

describe('--dry-run', () => {
  it('changes nothing, and keeps the summary out of the patch', () => {
    const root = projectOf(APP);
    const { stdout, stderr } = shell(root, 'cli fix --dry-run');
    expect(stdout).toMatch(/^([-+ @\\].*\n)+$/);
    expect(stderr).toContain('Would fix 1 finding');
    expect(textsIn(root)).toEqual(APP);
  });

  it.each([
    ['from above the apps', 'cli fix --dry-run a "b c" ./a | git apply'],
    [
      'from a folder of a repository',
      'git init -q; for app in a "b c"; do (cd "$app"; cli fix --dry-run | git apply); done',
    ],
    [
      'for repositories of their own',
      'for app in a "b c"; do git init -q "$app"; cli fix --dry-run "$app" | git -C "$app" apply; rm -rf "$app/.git"; done',
    ],
    ['for apps that are elsewhere', '(cd a/js; cli fix --dry-run .. "../../b c") | git apply'],
  ])('prints a patch that git applies %s', async (_, line) => {
    const root = projectOf({ ...under('a', APP), ...under('b c', APP) });
    const { texts } = await fixed(APP);
    expect(shell(root, line).status).toBe(0);
    expect(textsIn(root)).toEqual({ ...under('a', texts), ...under('b c', texts) });
  });
});

it('changes nothing when the system refuses to let a file grow', () => {
  const files = { ...APP, 'js/login.js': LOGIN + '// A long file.\n'.repeat(10_000) };
  const root = projectOf(files);
  expect(shell(root, 'ulimit -f 100; cli fix')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Cannot write js\/login\.js: EFBIG.*Nothing was changed/),
  });
  expect(textsIn(root)).toEqual(files);
});

describe('a signal', () => {
  function interrupted(signal, call) {
    const preload = `const fs = require('node:fs');
      const original = fs.${call};
      fs.${call} = (...args) => {
        const result = original(...args);
        if (String(args[0]).startsWith(process.cwd())) process.kill(process.pid, '${signal}');
        return result;
      };
      require('node:module').syncBuiltinESMExports();`;
    const root = projectOf({ ...under('app', APP), 'preload.cjs': preload });
    const result = shell(join(root, 'app'), 'exec "$NODE" --require ../preload.cjs "$CLI" fix');
    return { signal: result.signal, texts: textsIn(join(root, 'app')) };
  }

  it('before the write leaves the app wholly old', () => {
    expect(interrupted('SIGINT', 'readdirSync')).toEqual({ signal: 'SIGINT', texts: APP });
  });

  it.each([
    ['SIGINT', 'writeFileSync'],
    ['SIGINT', 'renameSync'],
    ['SIGTERM', 'renameSync'],
  ])('%s during %s leaves the app wholly new, and still ends the run', async (signal, call) => {
    expect(interrupted(signal, call)).toEqual({ signal, texts: (await fixed(APP)).texts });
  });
});

describe('without --verify', () => {
  const lead = ({ stdout }) => stdout.split('\n\n')[0].replace(/node .*cli\.js"?/, 'cli');

  it('says that nothing is proven, and gives the command that compares with git', () => {
    const root = projectOf({ ...APP, 'package.json': '{ "scripts": { "build": "touch ran" } }' });
    const commit = 'git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm Old';
    expect(lead(shell(root, `${commit} && cli fix`))).toMatch(
      /^Fixed 1 finding.* rewritten\nNot yet proven.*\nNext: cli verify \. --before HEAD --build "npm run build"$/,
    );
    expect(existsSync(join(root, 'ran'))).toBe(false);
  });

  it('refuses a flag that would do nothing', () => {
    const root = projectOf(APP);
    expect(shell(root, 'cli fix --build make')).toMatchObject({
      status: 2,
      stderr: 'pkce-migrate: --build needs --verify.\n',
    });
    expect(textsIn(root)).toEqual(APP);
  });
});
