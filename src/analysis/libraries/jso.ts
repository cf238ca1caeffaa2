// https://github.com/andreassolberg/jso
import { callsTo, defaultsIn, implicitTypesIn } from '../settings.js';
import type { Library } from './library.js';

export const jso: Library = {
  name: 'jso',
  packages: /\bjso\b/i,
  mention: /\bJSO\(/,
  issuerKeys: ['authorization'],
  advice: 'there is no PKCE in jso; move to a library that has, such as oidc-client-ts',
  selectionsIn: (file) => [
    ...implicitTypesIn(file, 'response_type', ['authorization']),
    ...defaultsIn(callsTo(file, 'JSO'), 'response_type', ['authorization']),
  ],
};
