import { adal } from './adal.js';
import { amplify } from './amplify.js';
import { angularAuthOidcClient } from './angular-auth-oidc-client.js';
import { angularOauth2Oidc } from './angular-oauth2-oidc.js';
import { auth0 } from './auth0.js';
import { clientOauth2 } from './client-oauth2.js';
import { expo } from './expo.js';
import { google } from './google.js';
import { hello } from './hello.js';
import { jso } from './jso.js';
import { keycloak } from './keycloak.js';
import type { Library } from './library.js';
import { msal } from './msal.js';
import { oidcClient } from './oidc-client.js';
import { okta } from './okta.js';
import { reactSimpleOauth2Login } from './react-simple-oauth2-login.js';
import { vueAuthenticate } from './vue-authenticate.js';

/** Where two claim the same setting, the earlier has it. */
export const LIBRARIES: readonly Library[] = [
  oidcClient,
  angularAuthOidcClient,
  angularOauth2Oidc,
  keycloak,
  okta,
  amplify,
  expo,
  reactSimpleOauth2Login,
  vueAuthenticate,
  auth0,
  msal,
  adal,
  hello,
  google,
  jso,
  clientOauth2,
];
