// https://auth0.com/docs/libraries/auth0js
import { byDefault, callsTo, implicitTypesIn } from '../settings.js';
import type { Library } from './library.js';

const SIBLINGS = ['clientID', 'audience', 'realm', 'connection', 'redirectUri', 'redirectUrl', 'params', 'scope'];

export const auth0: Library = {
  name: 'auth0-js',
  packages: /auth0-(?:js|lock)|angular-auth0|\bWebAuth\(|\bAuth0Lock|cdn\.auth0\.com\/js\/(?:auth0|lock)\//,
  mention: /Auth0Lock\w{0,12}\(/,
  provider: 'auth0',
  advice: 'auth0-js and Lock make no PKCE challenge; move to @auth0/auth0-spa-js',
  selectionsIn: (file) => [
    // Lock takes its client id as an argument, so its response type may stand alone.
    ...implicitTypesIn(file, 'responseType', /Auth0Lock/.test(file.text) ? ['responseType'] : SIBLINGS),
    // Lock asks for a token unless it is given a response type or a redirect URL.
    ...byDefault(
      /responseType|redirectUrl|internalOptions/.test(file.text)
        ? []
        : callsTo(file, 'Auth0Lock', 'Auth0LockPasswordless').filter(
            ({ arguments: [, , options] }) => !options || options.type === 'ObjectExpression',
          ),
    ),
  ],
};
