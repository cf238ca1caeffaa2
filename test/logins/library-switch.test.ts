import { describe, expect, test } from 'vitest';
import { expectAdviceToWork } from '../support/advice.js';
import { manifest, settingsOf, switched } from '../support/libraries.js';

const REALM = 'https://id.test/realms/staff';
const edited = (files, path, from, to) => ({ ...files, [path]: files[path].replace(from, to) });

async function expectSwitch(files, changes) {
  const expected = Object.fromEntries(
    Object.entries(changes).map(([path, [from, to]]) => [path, files[path].replace(from, to)]),
  );
  expect(await switched(files)).toEqual(expected);
  expect(settingsOf({ ...files, ...expected })).toEqual([]);
}

describe('oidc-client', async () => {
  const files = {
    ...manifest({ 'oidc-client': '^1.10.0' }),
    'auth.js': `export const users = new UserManager({ authority: '${REALM}', redirect_uri: 'https://app.test/cb', response_type: "id_token token" });`,
    'callback.html': `<script>new Oidc.UserManager().signinRedirectCallback();</script>`,
  };

  test('points the callback page at the query too', async () => {
    await expectSwitch(files, {
      'auth.js': ['"id_token token"', '"code"'],
      'callback.html': ['Manager()', "Manager({ response_mode: 'query' })"],
    });
  });

  test.each([
    ['package.json', '^1.10.0', '^1.5.0 || ^1.11.0', '1.5.0 of oidc-client is too old'],
    ['package.json', '^1.10.0', 'latest', 'cannot be told'],
    ['auth.js', REALM, 'https://accounts.google.com', 'Google does not let'],
    ['auth.js', REALM, 'https://id.twitch.tv/oauth2', 'device code flow'],
    ['auth.js', REALM, 'https://login.microsoftonline.com/common', 'v2.0 endpoint'],
    ['auth.js', REALM, 'https://id.test', '--token-endpoint'],
    ['auth.js', '/cb', '/#/cb', 'has a fragment'],
    ['auth.js', 'https://app', 'http://app', 'plain HTTP'],
    ['auth.js', '{ auth', "{ response_mode: 'fragment', auth", 'response mode'],
    ['auth.js', '{ auth', '{ metadata: { issuer }, auth', 'token_endpoint'],
    ['auth.js', '{ auth', '{ ...window.settings, auth', 'run time'],
    ['auth.js', /$/, "users.signinSilent({ response_type: 'token' });", 'asked for here too'],
    ['auth.js', /authority: '.*?'/, '...window.settings', 'run time'],
    ['auth.js', /$/, 'users.signinPopup();', '1.11.5'],
    ['callback.html', 'new', 'if (location.hash) new', 'in the fragment itself'],
    ['callback.html', 'Callback()', 'Callback(saved)', 'hands the reply'],
  ])('declines when %s has %s changed to %s', async (path, from, to, reason) => {
    expect(await switched(edited(files, path, from, to))).toContain(reason);
  });

  test('does not start to call userinfo where only an ID token was asked for', async () => {
    await expectSwitch(edited(files, 'auth.js', 'id_token token', 'id_token'), {
      'auth.js': ['"id_token"', '"code", loadUserInfo: false'],
      'callback.html': ['Manager()', "Manager({ response_mode: 'query', loadUserInfo: false })"],
    });
  });

  test.each([
    ['package.json', '^1.10.0', '«^1.5.0→^1.6.0»', 'upgrade to oidc-client 1.6.0'],
    ['auth.js', '/cb', '«/#/cb→/»', 'without the #'],
    ['auth.js', '{ auth', '{ metadata: { issuer«→, token_endpoint» }, auth', 'add token_endpoint'],
    ['callback.html', 'Callback()', 'Callback(«saved→»)', 'with no argument'],
  ])('is switched once the advice on %s is followed', async (path, from, to, advice) => {
    await expectAdviceToWork(edited(files, path, from, to), advice);
  });

  test('needs a policy that allows the issuer', async () => {
    const _headers = "Content-Security-Policy: connect-src 'self'«→ https://id.test»";
    await expectAdviceToWork({ ...files, _headers }, 'add https://id.test to');
  });

  test('takes --token-endpoint as the word that an unknown provider can', async () => {
    const unknown = edited(files, 'auth.js', REALM, 'https://id.test');
    expect((await switched(unknown, { tokenEndpoint: 'https://id.test/token' }))['auth.js']).toContain('"code"');
  });

  test('goes by the installed version before the declared one', async () => {
    const old = edited(files, 'package.json', '^1.10.0', '^1.2.0');
    expect(await switched({ ...old, 'node_modules/oidc-client/package.json': '{"version":"1.11.5"}' })).toHaveProperty([
      'auth.js',
    ]);
  });

  test.each([
    ['1.5.4', false],
    ['1.11.5', true],
  ])('goes by the version that a page loads: %s', async (version, switches) => {
    const page = `<script src="https://cdn.test/libs/oidc-client/${version}/oidc-client.min.js"></script><script src="auth.js"></script>`;
    expect(typeof (await switched({ ...files, 'index.html': page })) === 'object').toBe(switches);
  });
});

describe('angular-oauth2-oidc', async () => {
  const files = {
    ...manifest({ 'angular-oauth2-oidc': '^15.0.0' }),
    'config.ts': `export const config = {\r\n\tissuer: '${REALM}',\r\n\tscope: 'openid' // no more\r\n};`,
    'app.ts': `import { OAuthService } from 'angular-oauth2-oidc';
import { config } from './config';
export class App {
  constructor(private oauth: OAuthService) { oauth.configure(config); oauth.loadDiscoveryDocumentAndTryLogin(); }
  login() { this.oauth.initImplicitFlow(); }
}`,
  };

  test("adds the setting in the file's style, and renames the call", async () => {
    await expectSwitch(files, {
      'config.ts': [' // no more', ", // no more\r\n\tresponseType: 'code'"],
      'app.ts': ['initImplicitFlow', 'initCodeFlow'],
    });
  });

  test('needs version 9', async () => {
    expect(await switched(edited(files, 'package.json', '15.0.0', '8.0.4'))).toContain('9.0.0 or later');
  });

  const TRY = 'oauth.loadDiscoveryDocumentAndTryLogin()';
  const MENDED = `${TRY}«→.then(() => oauth.hasValidAccessToken())»`;
  test.each([
    `${MENDED}.then((isIn) => isIn || this.login())`,
    `(async () => { if (await ${MENDED}.catch(report)) show(); })()`,
    `this.canActivate = () => ${MENDED}`,
  ])('is not switched while the app reads the result: %s', async (code) => {
    await expectAdviceToWork(edited(files, 'app.ts', TRY, code), 'add .then(() => oauth.hasValidAccessToken())');
  });

  test.each([`${TRY}.then((_) => show())`, `provideAppInitializer(() => ${TRY})`])(
    'is switched with %s',
    async (code) => {
      expect(await switched(edited(files, 'app.ts', TRY, code))).toHaveProperty(['config.ts']);
    },
  );

  test.each([
    ['oauth.setupAutomaticSilentRefresh()', 'renewed in a frame'],
    ['oauth.loadDiscoveryDocumentAndTryLogin({ onTokenReceived })', 'login options'],
    ['oauth.tryLogin()', 'waits for tryLogin'],
    ['start()', 'add tokenEndpoint'],
  ])('declines with %s', async (call, reason) => {
    expect(await switched(edited(files, 'app.ts', 'oauth.loadDiscoveryDocumentAndTryLogin()', call))).toContain(reason);
  });
});

describe('angular-auth-oidc-client', async () => {
  const config = `export const auth = { authority: '${REALM}', responseType: 'id_token token', silentRenew: true };`;
  const files = { ...manifest({ 'angular-auth-oidc-client': '14.1.5' }), 'dev.ts': config, 'prod.ts': config };
  const page = `<script>parent.dispatchEvent(new CustomEvent('oidc-silent-renew-message', { detail: window.location.hash.substr(1) }));</script>`;

  test('switches every environment, and the renewal page once', async () => {
    const change = ['id_token token', 'code'];
    await expectSwitch(
      { ...files, 'renew.html': page },
      { 'dev.ts': change, 'prod.ts': change, 'renew.html': ['.hash.substr(1)', ''] },
    );
  });
  test.each([
    ['authority', 'autoUserInfo'],
    ['stsServer', 'autoUserinfo'],
  ])('does not start to call userinfo, with %s', async (key, setting) => {
    const code = `export const auth = { ${key}: '${REALM}', responseType: 'id_token' };`;
    await expectSwitch(
      { 'package.json': files['package.json'], 'a.ts': code },
      { 'a.ts': ["'id_token'", `'code', ${setting}: false`] },
    );
  });
  test('leaves both environments if one is silenced', async () => {
    const isSilenced = ({ file }) => file === 'prod.ts';
    expect(await switched({ ...files, 'renew.html': page }, { isSilenced })).toContain('silence');
  });
  test('declines without the renewal page', async () => expect(await switched(files)).toContain('silent-renew page'));
});

describe('keycloak-js', async () => {
  const files = {
    'index.html': '<script src="vendor/keycloak.js"></script><script src="app.js"></script>',
    'app.js': `Keycloak().init({\n  flow: 'implicit',\n});`,
  };

  test('switches a vendored copy that has PKCE', async () => {
    await expectSwitch(
      { ...files, 'vendor/keycloak.js': 'kc.pkceMethod = 1' },
      { 'app.js': ["'implicit'", "'standard',\n  pkceMethod: 'S256'"] },
    );
  });
  test('declines a copy without it, and one that the server supplies', async () => {
    expect(await switched({ ...files, 'vendor/keycloak.js': 'kc.flow = 1' })).toContain('too old');
    expect(await switched(edited(files, 'index.html', 'vendor', 'https://id.test/auth/js'))).toContain(
      'cannot be told',
    );
  });
  test('keeps an untyped TypeScript object assignable', async () => {
    const typed = {
      ...manifest({ 'keycloak-js': '^20.0.0' }),
      'a.ts': `export const init = { flow: 'implicit' as const };`,
    };
    await expectSwitch(typed, { 'a.ts': ["'implicit'", "'standard' as const, pkceMethod: 'S256'"] });
  });
  test('changes a constant only if nothing else reads it', async () => {
    const code = `const flow = 'implicit'; new Keycloak().init({ flow, pkceMethod: 'S256' });`;
    const npm = manifest({ 'keycloak-js': '^20.0.0' });
    await expectSwitch({ ...npm, 'app.js': code }, { 'app.js': ['implicit', 'standard'] });
    expect(await switched({ ...npm, 'app.js': `${code} show(flow);` })).toContain('shared with other code');
  });
});

describe('Okta', async () => {
  const settings = `new OktaAuth({ issuer, clientId, redirectUri, pkce: false, responseType: ['id_token', 'token'] });`;

  test('turns pkce on', async () => {
    await expectSwitch(
      { ...manifest({ '@okta/okta-auth-js': '^4.0.0' }), 'a.js': settings },
      { 'a.js': ['false', 'true'] },
    );
  });
  test('declines where version 2 would reorder the tokens', async () => {
    expect(await switched({ ...manifest({ '@okta/okta-auth-js': '^2.13.0' }), 'a.js': settings })).toContain('3.0.0');
  });
  test('adds the attribute for a wrapper that defaults to implicit', async () => {
    const code = `import { Security } from '@okta/okta-react'; <Security issuer={a} clientId={b} redirectUri={c} />;`;
    await expectSwitch(
      { ...manifest({ '@okta/okta-react': '^2.0.1' }), 'a.jsx': code },
      { 'a.jsx': ['{c}', '{c} pkce={true}'] },
    );
  });
});

test('Amplify is switched, except in the file that its CLI writes', async () => {
  const code = `export default { oauth: { "redirectSignIn": "https://app.test/", "responseType": "token" } };`;
  const npm = manifest({ 'aws-amplify': '^5.0.0' });
  await expectSwitch({ ...npm, 'auth.js': code }, { 'auth.js': ['"token"', '"code"'] });
  expect(await switched({ ...npm, 'aws-exports.js': code })).toContain('amplify update auth');
});

test('a library with no PKCE is declined, with its successor named', async () => {
  expect(await switched({ 'a.js': 'new Msal.UserAgentApplication(settings);' })).toContain('@azure/msal-browser');
});

test.each([
  [
    'ADAL from the page of an Ember app',
    1,
    {
      ...manifest({}),
      'app/index.html': '<script src="//cdn.test/adal.min.js"></script>',
      'app/a.js': 'new window.AuthenticationContext(settings);',
    },
  ],
  [
    "Expo's hook for Facebook",
    1,
    {
      'a.js':
        "import * as Facebook from 'expo-auth-session/providers/facebook';\nFacebook.useAuthRequest({ clientId });",
    },
  ],
  [
    "Expo's hook for Google, off the web",
    0,
    { 'a.js': "import * as Google from 'expo-auth-session/providers/google';\nGoogle.useAuthRequest({ clientId });" },
  ],
  ['hello.js with a network that takes a code', 0, { 'a.js': 'hello.init({ github: id });' }],
])('%s has %i implicit settings', (_, count, files) => expect(settingsOf(files)).toHaveLength(count));
