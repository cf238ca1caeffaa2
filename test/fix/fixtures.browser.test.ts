// Each fixture is migrated by the built executable, which compares it before and after in a browser.
import { cpSync, existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { textsIn } from '../source/support.js';
import { OFFLINE_FLAGS, SDK_URL, cli, folderOf } from '../support/browser.js';

const ESBUILD = [
  '--bundle --outfile=bundle.js --jsx=automatic --define:global=window --external:os --external:path --external:fs',
  '--alias:purecloud-platform-client-v2=purecloud-platform-client-v2/dist/web-cjs/bundle.js',
].join(' ');
const VITE = `import vue from '@vitejs/plugin-vue'; import { build } from 'vite'; await build({ plugins: [vue()] })`;

const specOf = (name) => {
  const file = join('fixtures', name, 'case.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
};

/** The page's sign-in and sign-out controls, and the site, are left for verify to find. */
function flagsOf(name) {
  const { open, bundle, embedded } = specOf(name);
  return [
    ...(open ? ['--open', open] : []),
    ...(bundle ? ['--build', `esbuild ${bundle} ${ESBUILD}`] : []),
    ...(name === 'vue-component' ? ['--build', `node --input-type=module -e "${VITE}"`] : []),
    ...(embedded ? [embedded === 'cross-site' ? '--strict-frame' : '--frame'] : []),
  ];
}

async function fixAndVerify(name) {
  const workspace = folderOf({});
  const app = join(workspace, name);
  cpSync(join('fixtures', name, 'before'), app, { recursive: true });
  symlinkSync(resolve('node_modules'), join(workspace, 'node_modules'), 'junction');
  const screenshot = ['--screenshot', join(workspace, 'failure.png')];
  const { code, stdout, stderr } = await cli(
    'fix',
    app,
    '--verify',
    '--format',
    'json',
    ...OFFLINE_FLAGS,
    ...screenshot,
    ...flagsOf(name),
  );
  expect(stdout, stderr).toContain('"outcome"');
  return { code, ...JSON.parse(stdout).results[0], texts: textsIn(app) };
}

const BROKEN_BEFORE = 'renamed-sdk';

it.each(readdirSync('fixtures').filter((name) => name !== BROKEN_BEFORE && !specOf(name).declined))(
  '%s is proven, and then written',
  async (name) => {
    const { comparison, outcome, texts } = await fixAndVerify(name);
    expect(comparison.logins.filter(({ verdict }) => verdict !== 'proven')).toEqual([]);
    if (specOf(name).endsSignedOut) expect(comparison.logins[0].same).toContain('sign-out');
    expect(outcome).toBe('written');
    expect(texts).not.toEqual(textsIn(join('fixtures', name, 'before')));
  },
);

it("the SDK's own PKCE login is proven too, though it leaves a denial in the query", async () => {
  const app = folderOf({
    'index.html': `<script src="${SDK_URL}"></script><p id="out"></p><script>
      const sdk = require('platformClient');
      sdk.ApiClient.instance.loginImplicitGrant('id', 'https://app.example.com/')
        .then(() => new sdk.UsersApi().getUsersMe()).then((me) => (out.textContent = me.name));
    </script>`,
  });
  const { code, stdout } = await cli('fix', app, '--strategy', 'sdk', '--verify', ...OFFLINE_FLAGS);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/a denied login[^]*new tab was not compared/)]);
  expect(textsIn(app)['index.html']).toContain('loginPKCEGrant');
});

it('an app that did not sign in before is not proven, and stays as it is', async () => {
  const { code, outcome, comparison, texts } = await fixAndVerify(BROKEN_BEFORE);
  expect([code, outcome, comparison.verdict]).toEqual([2, 'withheld', 'unproven']);
  expect(comparison.logins[0].reason).toContain('redirect_uri is not the one');
  expect(texts).toEqual(textsIn(join('fixtures', BROKEN_BEFORE, 'before')));
});
