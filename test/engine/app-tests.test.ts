import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { fixed, projectOf } from '../support/project.js';

const MANIFEST = '{ "type": "module", "dependencies": { "purecloud-platform-client-v2": "^262.0.0" } }';
const SDK_APP = `import sdk from 'purecloud-platform-client-v2';
export const signIn = () => sdk.ApiClient.instance.loginImplicitGrant('id', 'https://app.example.com/').then((auth) => auth.accessToken);
`;
const OWN_APP = `export function signIn() {
  location.href = 'https://login.mypurecloud.com/oauth/authorize?response_type=token&client_id=id';
}
export const token = () => new URLSearchParams(location.hash.slice(1)).get('access_token');
`;
const IMPORT = "import { signIn } from './app.js';\n";

async function afterFix(app, test, options?, path = 'app.test.js') {
  const { plan, texts } = await fixed({ 'package.json': MANIFEST, 'app.js': app, [path]: test }, options);
  const reminders = plan.reminders.filter(({ file }) => file === path);
  return { texts, test: texts[path], reminders };
}

describe('a plain test is updated:', () => {
  it.each([
    [
      'a mocked module',
      SDK_APP,
      "const client = {\n  logout: vi.fn(),\n  loginImplicitGrant: vi.fn().mockResolvedValue({ accessToken: 't' }),\n};\n\nit('works', signIn);\n",
      "const client = {\n  logout: vi.fn(),\n};\n\nfakeLogin({ access_token: 't' });\n\nit('works', signIn);\n",
    ],
    [
      'a spy',
      SDK_APP,
      "it('works', () => {\n  jest.spyOn(client, 'loginImplicitGrant').mockResolvedValue({ state: 's' });\n});\n",
      "it('works', () => {\n  fakeLogin({ state: 's' });\n});\n",
    ],
    ['an assigned mock', SDK_APP, 'client.loginImplicitGrant = jest.fn(() => Promise.resolve());\n', 'fakeLogin();\n'],
    [
      'a fragment that is set and reset',
      OWN_APP,
      "window.location.hash = '#access_token=t&state=%2Fa';\nlocation.hash = '';\n",
      "fakeLogin({ access_token: 't', state: '/a' });\nlocation.hash = '';\nfakeLogin(null);\n",
    ],
  ])('%s', async (_, app, before, after) => {
    const { test, reminders, texts } = await afterFix(app, IMPORT + before);
    expect(test).toBe(`import { fakeLogin } from './pkce-login.js';\n${IMPORT}${after}`);
    expect(reminders).toEqual([]);
    expect((await fixed(texts)).plan.changes).toEqual([]);
  });

  it('any mock, under --strategy sdk', async () => {
    const before = `${IMPORT}expect(client.loginImplicitGrant).toHaveBeenCalled();\n`;
    const { test } = await afterFix(`${SDK_APP}signIn();\n`, before, { strategy: 'sdk' });
    expect(test).toBe(before.replace('Implicit', 'PKCE'));
  });
});

describe('another test is left whole, and named:', () => {
  it.each([
    ['an assertion on the mock', SDK_APP, 'client.loginImplicitGrant = vi.fn();\nexpect(client.loginImplicitGrant);'],
    ['a rejection', SDK_APP, 'client.loginImplicitGrant.mockRejectedValue(new Error());'],
    ['modules that are reset', SDK_APP, 'client.loginImplicitGrant = vi.fn();\nvi.resetModules();'],
    ['a fragment set another way', OWN_APP, "history.pushState({}, '', '/#access_token=t');"],
  ])('%s', async (_, app, code) => {
    const { test, reminders } = await afterFix(app, IMPORT + code);
    expect(test).toBe(IMPORT + code);
    expect(reminders).toMatchObject([{ line: 2, text: expect.stringContaining("from './pkce-login.js'") }]);
  });

  it('a test in a browser', async () => {
    const { reminders } = await afterFix(OWN_APP, "cy.visit('/#access_token=t');", {}, 'cypress/login.cy.js');
    expect(reminders).toMatchObject([{ text: expect.stringContaining('?code=test') }]);
  });
});

it('a test of a declined login is neither changed nor named', async () => {
  const before = `${IMPORT}client.loginImplicitGrant = vi.fn();\n`;
  expect(await afterFix(SDK_APP.replace('https', 'http'), before)).toMatchObject({ test: before, reminders: [] });
});

it('the lines that a reminder gives make the test pass', async () => {
  const { texts, reminders } = await afterFix(SDK_APP, `${IMPORT}expect(client.loginImplicitGrant);`);
  const [imported, fake] = Array.from(reminders[0].text.matchAll(/`([^`]+)`/g), ([, line]) => line);
  const cwd = projectOf({
    ...texts,
    'node_modules/purecloud-platform-client-v2/index.js': 'module.exports = { ApiClient: { instance: {} } };',
    'app.test.js': `${imported}\n${IMPORT}import sdk from 'purecloud-platform-client-v2';
${fake};\nconsole.log(await signIn(), sdk.ApiClient.instance.clientId);`,
  });
  expect(spawnSync(process.execPath, ['app.test.js'], { cwd, encoding: 'utf8' }).stdout).toBe('test-token id\n');
});
