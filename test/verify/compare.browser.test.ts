// A small app, and migrations of it by hand that are each wrong in one way.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, plan, verifyPlan } from '../../src/index.js';
import { pr, project, resultOf } from '../pr/support.js';
import { textsIn } from '../source/support.js';
import { OFFLINE_FLAGS, cli, folderOf, loopbackServer } from '../support/browser.js';
import { HELPER, LOGIN } from '../support/browser-runtime.js';

const request = (type, client = 'desk') =>
  `'${LOGIN}/oauth/authorize?response_type=${type}&client_id=${client}&redirect_uri=https://desk.example.com/'`;

const page = ({ head = '', reply, login, greeted = '', leave = 'sessionStorage.clear()' }) => `<!doctype html>${head}
<p id="out"></p><button id="in">Log in</button><button id="bye">Log out</button>
<script>
  const token = ${reply} || sessionStorage.getItem('token');
  document.getElementById('in').onclick = () => { ${login} };
  document.getElementById('bye').onclick = () => { ${leave}; out.textContent = 'Bye'; };
  if (token) {
    sessionStorage.setItem('token', token);
    fetch('https://api.mypurecloud.com/api/v2/users/me', { headers: { authorization: 'Bearer ' + token } })
      .then((reply) => reply.json())
      .then((me) => { out.textContent = 'Hello ' + me.name; ${greeted} });
  }
</script>`;

const oldApp = (parts = {}) => ({
  'index.html': page({
    reply: `new URLSearchParams(location.hash.slice(1)).get('access_token')`,
    login: `location.href = ${request('token')};`,
    ...parts,
  }),
});

const newApp = (parts = {}) => ({
  'pkce.js': HELPER,
  'index.html': page({
    head: '<script src="pkce.js"></script>',
    reply: 'pkce.loginReply().access_token',
    login: `pkce.redirectWithPkce(${request('code')});`,
    ...parts,
  }),
});

const options = () => ({ offline: true, timeout: 60, screenshot: join(folderOf({}), 'shot.png') });
const compared = async (before, after, more = {}) =>
  (await compare(folderOf(before), folderOf(after), { ...options(), ...more })).logins[0];

test('a redirect URI with no page leaves the old app unproven, and is not blamed on the change', async () => {
  const astray = (login) => ({ login: login.replace('example.com/', 'example.com/gone/back.html') });
  const before = oldApp(astray(`location.href = ${request('token')};`));
  const after = newApp(astray(`pkce.redirectWithPkce(${request('code')});`));
  expect(await compared(before, after, { site: 'https://desk.example.com/' })).toMatchObject({
    verdict: 'unproven',
    reason: expect.stringContaining('404'),
  });
});

test("clocks, ids, the old app's own faults and a swapped client are no difference", async () => {
  const greeted = `out.append(' at ' + performance.now() + ', visit ' + crypto.randomUUID()); null.broken;`;
  const login = `pkce.redirectWithPkce(${request('code', 'desk-2')});`;
  expect(
    await compared(oldApp({ greeted }), newApp({ greeted, login }), { clientIds: { desk: 'desk-2' } }),
  ).toMatchObject({
    verdict: 'proven',
    url: 'https://desk.example.com/',
    same: ['sign-in', 'sign-out', 'a denied login', 'a callback in a new tab'],
  });
});

test('each change in a step is named, with both screenshots', async () => {
  const { verdict, step, differences, screenshots } = await compared(
    oldApp(),
    newApp({
      login: `pkce.redirectWithPkce(${request('code', 'desk&prompt=login')});`,
      greeted: `out.textContent = 'Something went wrong';
        setTimeout(() => { out.textContent = 'Hello again'; throw new Error('late'); }, 100);
        history.replaceState(null, '', '/home');
        fetch('https://api.mypurecloud.com/api/v2/queues');`,
    }),
  );
  expect([verdict, step]).toEqual(['different', 'Click "Log in"']);
  expect(Object.fromEntries(differences.map(({ kind, after }) => [kind, after]))).toEqual({
    error: 'late',
    'error-screen': 'Something went wrong',
    login: expect.stringContaining('prompt=login'),
    calls: 'GET api.mypurecloud.com/api/v2/queues (refused)',
    address: 'https://desk.example.com/home',
    text: 'Hello again Log inLog out',
  });
  const kinds = [screenshots.before, screenshots.after].map((file) => String(readFileSync(file).subarray(1, 4)));
  expect(kinds).toEqual(['PNG', 'PNG']);
});

test.each([
  ['a sign-out that leaves the token', newApp({ leave: '0' }), 'session'],
  ['an app that was not migrated', oldApp(), 'sign-in'],
  ['a helper that git ignores', { ...newApp(), '.gitignore': '*.js' }, 'shipping'],
])('%s is a difference', async (_name, after, kind) => {
  expect((await compared(oldApp(), after)).differences[0]).toMatchObject({ kind });
});

test("a widget gets its launch parameters and its host's start-up event", async () => {
  const widget = (app) => ({
    ...app,
    'index.html': `${app['index.html']}<script>
      // As purecloud-client-app-sdk does.
      const host = new URLSearchParams(location.search).get('gcHostOrigin');
      document.getElementById('in').hidden = true;
      addEventListener('message', ({ origin, source, data }) => {
        if (origin === host && source === parent && data.hook === 'bootstrap') document.getElementById('in').click();
      });
    </script>`,
  });
  expect(await compared(widget(oldApp()), widget(newApp()))).toMatchObject({
    verdict: 'proven',
    url: 'https://desk.example.com/?gcHostOrigin=https://apps.mypurecloud.com',
  });
});

// The analysis cannot see that this build makes the host block the token request.
const BLOCKING_BUILD = `node -e "require('fs').writeFileSync('_headers', ['/*', ' Content-Security-' + 'Policy: connect-' + 'src api.mypurecloud.com'].join(require('os').EOL))"`;

test('fix --verify shows a break that only the build reveals, exits 1 and writes nothing', async () => {
  const root = folderOf(oldApp());
  const shot = join(folderOf({}), 'shot.png');
  const { code, stdout } = await cli(
    'fix',
    root,
    '--verify',
    '--build',
    BLOCKING_BUILD,
    '--screenshot',
    shot,
    ...OFFLINE_FLAGS,
  );
  expect(stdout).toMatch(
    /^Nothing was written.*\nDifferent[^]*connect-src blocks[^]*shot-before\.png[^]*shot-after\.png/,
  );
  expect(code).toBe(1);
  expect(textsIn(root)).toEqual(oldApp());
});

test('--start serves each version in turn, and leaves no server behind', async () => {
  const { server, origin } = await loopbackServer();
  const serve = `require('http').createServer((request, response) => {
    const file = request.url.endsWith('.js') ? '.' + request.url : 'index.html';
    response.setHeader('content-type', file === 'index.html' ? 'text/html' : 'text/javascript');
    setTimeout(() => response.end(require('fs').readFileSync(file)), 200);
  }).listen(${new URL(origin).port}, '127.0.0.1');`;
  const changes = await plan(folderOf({ ...oldApp(), 'server.cjs': serve }));
  const settings = { ...options(), start: 'node server.cjs', url: origin };
  await expect(verifyPlan(changes, settings)).rejects.toThrow('Something already answers');
  await new Promise((resolve) => server.close(resolve));

  expect((await verifyPlan(changes, settings)).verdict).toBe('proven');
  await expect(fetch(origin)).rejects.toThrow();
  expect(readdirSync(changes.root).sort()).toEqual(['index.html', 'server.cjs']);
});

test('pr --verify pushes no change that differs, and says in the request what was proven', async () => {
  const config = JSON.stringify({ version: 1, verify: { build: 'node build.cjs' } });
  const failsOnHelper = `process.exitCode = Number(require('fs').readdirSync('.').some((name) => name.startsWith('pkce-login')));`;
  const files = { ...oldApp(), 'pkce-migrate.config.json': config, 'build.cjs': failsOnHelper };
  const { folder, github, remoteBranches } = await project({ files });
  const flags = ['--verify', ...OFFLINE_FLAGS];

  const broken = await resultOf(folder, ...flags, '--allow-config-commands');
  expect([broken.status, broken.comparison.logins[0].differences[0].kind]).toEqual(['withheld', 'build']);
  expect(remoteBranches()).toEqual(['main']);

  expect((await pr(folder, ...flags)).code).toBe(1);
  expect(github.pulls[0].body).toMatch(/Not proven[^]*--allow-config-commands/);

  await pr(folder, ...flags, '--build', 'node --version');
  expect(github.pulls[0].body).toMatch(/`index.html` is proven\. The same before and after: sign-in, sign-out/);
});
