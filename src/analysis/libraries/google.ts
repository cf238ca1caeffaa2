// https://developers.google.com/identity/oauth2/web/guides/migration-to-gis
import { pathOf } from '../ast.js';
import { byDefault, callsTo, configsPassedTo, entryOf, textsOfEntry } from '../settings.js';
import type { Library } from './library.js';

const TOKEN_CALL = /^gapi\.auth2?\.(init|authorize)$|\boauth2\.initTokenClient$/;

export const google: Library = {
  name: "Google's sign-in library",
  packages: /\bgapi\.|initTokenClient|@react-oauth\/google/,
  mention: /gapi\.(?:auth2?|client)\.(?:init|authorize)\(|initTokenClient|useGoogleLogin/,
  provider: 'google',
  advice: "Google's code exchange needs a secret; use initCodeClient, and exchange the code on your server",
  selectionsIn(file) {
    if (file.text.includes('grantOfflineAccess')) return [];
    const calls = callsTo(file, 'init', 'authorize', 'initTokenClient', 'useGoogleLogin').filter((call) => {
      const name = pathOf(call.callee) ?? '';
      if (!TOKEN_CALL.test(name) && name !== 'gapi.client.init' && name !== 'useGoogleLogin') return false;
      const entries = (...keys: string[]) => configsPassedTo(call).flatMap((config) => entryOf(config, ...keys) ?? []);
      if (
        entries('flow', 'response_type')
          .flatMap(textsOfEntry)
          .some((text) => text.includes('code'))
      )
        return false;
      return name !== 'gapi.client.init' || entries('clientId', 'client_id').length > 0;
    });
    return byDefault(calls);
  },
};
