import { expect, test } from 'vitest';
import { sourceOf } from '../../src/analysis/ast.js';
import { manifest, settingsOf } from '../support/libraries.js';

const found = (files) => settingsOf(files).map(({ library, node }) => `${library.name}: ${sourceOf(node)}`);
const app = (name, version, code) => ({ ...manifest({ [name]: version }), 'src/auth.tsx': code });

test.each([
  [
    'oidc-client',
    '1',
    `new UserManager({ authority: a, response_type: 'id_token token' })`,
    `oidc-client: response_type: 'id_token token'`,
  ],
  [
    'oidc-client',
    '1',
    `const c = { authority: a, redirect_uri: b }; new UserManager(c)`,
    'oidc-client: new UserManager(c)',
  ],
  [
    'angular-oauth2-oidc',
    '8',
    `import 'angular-oauth2-oidc'; s.configure(new AuthConfig({ issuer })); s.initImplicitFlow()`,
    'angular-oauth2-oidc: s.configure(new AuthConfig({ issuer }))',
  ],
  ['angular-oauth2-oidc', '3', `s.loginUrl = url; s.initImplicitFlow()`, 'angular-oauth2-oidc: s.initImplicitFlow()'],
  [
    'angular-auth-oidc-client',
    '6',
    `c.stsServer = a; c.response_type = 'id_token token'`,
    `angular-auth-oidc-client: c.response_type = 'id_token token'`,
  ],
  ['keycloak-js', '20', `const flow = 'hybrid'; new Keycloak().init({ flow })`, 'keycloak-js: flow'],
  ['@okta/okta-auth-js', '4', `export default { issuer, clientId, pkce: false }`, 'okta-auth-js: pkce: false'],
  [
    '@okta/okta-react',
    '^1.2.0',
    `import '@okta/okta-react'; <Security issuer={a} client_id="b" redirect_uri={c} />`,
    'okta-auth-js: client_id="b"',
  ],
  [
    'aws-amplify',
    '5',
    `export const oauth = { redirectSignIn: a, responseType: 'token' }`,
    `Amplify: responseType: 'token'`,
  ],
  [
    'expo-auth-session',
    '5',
    `useAuthRequest({ responseType: AuthSession.ResponseType.Token })`,
    'expo-auth-session: responseType: AuthSession.ResponseType.Token',
  ],
  ['msal', '1', `new Msal.UserAgentApplication(c)`, 'msal 1: new Msal.UserAgentApplication(c)'],
  ['@azure/msal-angular', '^1.1.0', `MsalModule.forRoot(c)`, 'msal 1: MsalModule.forRoot(c)'],
  ['adal-angular', '1', `new AuthenticationContext(c)`, 'ADAL: new AuthenticationContext(c)'],
  ['ng2-adal', '2', `this.adalService.init(c)`, 'ADAL: this.adalService.init(c)'],
  [
    'auth0-js',
    '9',
    `new auth0.WebAuth({ clientID, responseType: 'token id_token' })`,
    `auth0-js: responseType: 'token id_token'`,
  ],
  ['auth0-lock', '11', `new Auth0Lock(id, domain)`, 'auth0-js: new Auth0Lock(id, domain)'],
  [
    'auth0-lock',
    '11',
    `new Auth0Lock(id, domain, { auth: { responseType: 'id_token' } })`,
    "auth0-js: responseType: 'id_token'",
  ],
  ['hellojs', '1', `hello.init(ids)`, 'hello.js: hello.init(ids)'],
  [
    'react',
    '18',
    `google.accounts.oauth2.initTokenClient(c)`,
    "Google's sign-in library: google.accounts.oauth2.initTokenClient(c)",
  ],
  ['jso', '4', `new JSO({ authorization })`, 'jso: new JSO({ authorization })'],
  ['client-oauth2', '4', `open(client.token.getUri())`, 'client-oauth2: client.token.getUri()'],
  [
    'react-simple-oauth2-login',
    '0.5',
    `<Login authorizationUrl={a} responseType="token" />`,
    'react-simple-oauth2-login: responseType="token"',
  ],
  [
    'vue-authenticate',
    '1',
    `use({ providers: { a: { clientId, responseType: 'token' } } })`,
    `vue-authenticate: responseType: 'token'`,
  ],
])('%s %s: %s', (name, version, code, expected) => expect(found(app(name, version, code))).toEqual([expected]));

test.each([
  [
    'oidc-client',
    '1',
    `new UserManager({ authority, redirect_uri, response_type: 'code' }); new UserManager({ response_mode: 'query' })`,
  ],
  ['oidc-client', '1', `new UserManager({ ...fetched, redirect_uri })`],
  ['oidc-client', '1', `const c = { authority, redirect_uri }; c.response_type = 'code'; new UserManager(c)`],
  ['oidc-client', '1', `go({ client_id, redirect_uri, response_type: 'token' })`],
  ['oidc-client-ts', '3', `new UserManager({ authority, redirect_uri })`],
  [
    'angular-oauth2-oidc',
    '15',
    `s.configure({ issuer, responseType: 'code' }); s.initImplicitFlow(); http.get(u, { responseType: 'blob' })`,
  ],
  [
    '@okta/okta-auth-js',
    '^4.0.0',
    `new OktaAuth({ issuer, clientId, redirectUri, responseType: ['token', 'id_token'] })`,
  ],
  ['@okta/okta-signin-widget', '5', `new OktaSignIn({ authParams: { pkce: false, responseType: 'code' } })`],
  ['@azure/msal-angular', '^2.0.0', `MsalModule.forRoot(new PublicClientApplication(c))`],
  ['adal-node', '0.2', `new AuthenticationContext(url)`],
  ['keycloak-js', '20', `new Keycloak().init({ flow: 'standard' }); swagger({ authorizationUrl, flow: 'implicit' })`],
  ['react', '18', `gapi.client.init({ apiKey }); useGoogleLogin({ flow: 'auth-code' })`],
  [
    'react',
    '18',
    `export const own = { authority, issuer, clientId, scope, responseType: 'token', flow: 'implicit', pkce: false }`,
  ],
])('nothing with %s %s: %s', (name, version, code) => expect(found(app(name, version, code))).toEqual([]));

test('settings may be in a module that never names the library', () => {
  const [setting] = settingsOf({
    'config.js': `export default { authority: 'https://id.test/realms/staff', response_type: 'token' };`,
    'main.js': `import { UserManager } from 'oidc-client'; import config from './config.js'; new UserManager(config);`,
  });
  expect([sourceOf(setting.node), setting.provider]).toEqual([`response_type: 'token'`, 'keycloak']);
});
