// https://github.com/IdentityModel/oidc-client-js/wiki
import { dependsOn } from '../../source/manifest.js';
import { fileOf } from '../ast.js';
import { originNodes } from '../origins.js';
import {
  callsTo,
  configsPassedTo,
  defaultsIn,
  entryOf,
  implicitTypesIn,
  isFullyKnown,
  textsOfEntry,
  valueOf,
} from '../settings.js';
import type { Library, Selection, Settings, Switch } from './library.js';

const MAKERS = ['UserManager', 'OidcClient', 'createUserManager'];
const OWN_KEYS = ['authority', 'metadata', 'metadataUrl', 'silent_redirect_uri', 'automaticSilentRenew', 'userStore'];
const READS_REPLY = /signin(Redirect|Popup)?Callback|processSigninResponse/;

/** That is also the library's default. */
const asksOnlyForIdToken = ({ node, isDefault }: Selection): boolean =>
  Boolean(isDefault) || textsOfEntry(node).every((type) => type === 'id_token');

/** A callback page often makes a manager with no settings, which would go on looking in the fragment. */
function pointCallbacksAtQuery(app: Switch): void {
  const configs = new Set(app.selections.map(({ config }) => config));
  const makers = app.callsNamed(...MAKERS);
  if (!makers.some((call) => configsPassedTo(call).some((config) => configs.has(config))))
    app.decline("the settings reach oidc-client through other code; set response_type: 'code' and test the callback");
  const settings: Settings = { response_mode: 'query' };
  if (app.selections.every(asksOnlyForIdToken)) settings['loadUserInfo'] = false;
  for (const call of makers) {
    if (!call.arguments.length && READS_REPLY.test(fileOf(call).text)) app.passSettings(call, settings);
    for (const config of configsPassedTo(call)) {
      if (configs.has(config) || !READS_REPLY.test(fileOf(call).text)) continue;
      if (!isFullyKnown(config) || entryOf(config, 'response_type', 'authority'))
        app.decline("another manager reads the reply with settings of its own; give both response_type: 'code'", call);
      for (const [key, value] of Object.entries(settings)) app.set(config, key, value);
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
      app.decline(
        'the app hands the reply to oidc-client itself; call this with no argument, then run fix again',
        givenUrl,
      );
    for (const selection of app.selections) {
      const { config } = selection;
      const metadata = valueOf(entryOf(config, 'metadata'));
      if (metadata && !originNodes(metadata).every((object) => entryOf(object, 'token_endpoint')))
        app.decline(
          "the metadata does not say where to exchange the code; add token_endpoint with the provider's URL, then run fix again",
          metadata,
        );
      app.set(config, 'response_type', 'code');
      // With an access token in hand the library would start to call the userinfo endpoint, and fail where that does.
      if (asksOnlyForIdToken(selection)) app.set(config, 'loadUserInfo', false);
    }
    pointCallbacksAtQuery(app);
  },
};
