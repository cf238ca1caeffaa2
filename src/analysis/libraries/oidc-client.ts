// https://github.com/IdentityModel/oidc-client-js/wiki
import { dependsOn } from '../../source/manifest.js';
import { fileOf } from '../ast.js';
import { originNodes } from '../origins.js';
import { callsTo, configsPassedTo, defaultsIn, entryOf, implicitTypesIn, isFullyKnown, valueOf } from '../settings.js';
import type { Library, Switch } from './library.js';

const MAKERS = ['UserManager', 'OidcClient', 'createUserManager'];
const OWN_KEYS = ['authority', 'metadata', 'metadataUrl', 'silent_redirect_uri', 'automaticSilentRenew', 'userStore'];
const READS_REPLY = /signin(Redirect|Popup)?Callback|processSigninResponse/;

/** A callback page often makes a manager with no settings, which would go on looking in the fragment. */
function pointCallbacksAtQuery(app: Switch): void {
  const configs = new Set(app.selections.map(({ config }) => config));
  const makers = app.callsNamed(...MAKERS);
  if (!makers.some((call) => configsPassedTo(call).some((config) => configs.has(config))))
    app.decline("the settings reach oidc-client through other code; set response_type: 'code' and test the callback");
  for (const call of makers) {
    if (!call.arguments.length && READS_REPLY.test(fileOf(call).text)) app.passSetting(call, 'response_mode', 'query');
    for (const config of configsPassedTo(call)) {
      if (configs.has(config) || !READS_REPLY.test(fileOf(call).text)) continue;
      if (!isFullyKnown(config) || entryOf(config, 'response_type', 'authority'))
        app.decline("another manager reads the reply with settings of its own; give both response_type: 'code'", call);
      app.set(config, 'response_mode', 'query');
    }
  }
}

export const oidcClient: Library = {
  name: 'oidc-client',
  packages:
    /(?<![\w-])(?:oidc-client|redux-oidc|vuex-oidc|vue-oidc-client|react-oidc|oidc-react)\b|\bOidc\.UserManager/,
  mention: /UserManager\(|OidcClient\(/,
  issuerKeys: ['authority', 'metadataUrl'],
  advice: "set response_type: 'code' in oidc-client 1.6 or later, and response_mode: 'query' on the callback page",
  selectionsIn(file) {
    // Its successor, oidc-client-ts, defaults to the code flow.
    const isSuccessor = file.text.includes('oidc-client-ts') || dependsOn(file.project, file.path, /^oidc-client-ts$/);
    return [
      ...implicitTypesIn(file, 'response_type', OWN_KEYS),
      ...(isSuccessor ? [] : defaultsIn(callsTo(file, ...MAKERS), 'response_type', ['redirect_uri'])),
    ];
  },
  switchToPkce(app) {
    app.requireVersion({ 'oidc-client': '1.6.0' }, 'code_challenge');
    // Earlier versions look for a popup's reply in the fragment only.
    if (app.callsNamed('signinPopup').length) app.requireVersion({ 'oidc-client': '1.11.5' });
    const givenUrl = app
      .callsNamed('signinRedirectCallback', 'signinCallback', 'signinSilentCallback', 'signinPopupCallback')
      .find((call) => call.arguments.length);
    if (givenUrl)
      app.decline('the app hands the reply to oidc-client itself; pass it the query, then switch', givenUrl);
    for (const { config } of app.selections) {
      const metadata = valueOf(entryOf(config, 'metadata'));
      if (metadata && !originNodes(metadata).every((object) => entryOf(object, 'token_endpoint')))
        app.decline('the metadata has no token_endpoint; add it, then run fix again', metadata);
      app.set(config, 'response_type', 'code');
    }
    pointCallbacksAtQuery(app);
  },
};
