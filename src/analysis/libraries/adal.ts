// https://github.com/AzureAD/azure-activedirectory-library-for-js
import { pathOf } from '../ast.js';
import { byDefault, callsTo } from '../settings.js';
import type { Library } from './library.js';

const WRAPPER_SET_UP = /adal\w*\.(init|forRoot)$/i;

export const adal: Library = {
  name: 'ADAL',
  // adal-node runs on a server and has no implicit flow.
  packages: /\badal(?!-node)\b|AdalAngular/i,
  mention: /AuthenticationContext\(|[aA]dal\w{0,30}\.(?:init|forRoot)\(/,
  provider: 'microsoft',
  advice: 'ADAL has no PKCE; move to @azure/msal-browser',
  selectionsIn: (file) =>
    byDefault([
      ...(file.text.includes('adal-node') ? [] : callsTo(file, 'AuthenticationContext')),
      ...callsTo(file, 'init', 'forRoot').filter(({ callee }) => WRAPPER_SET_UP.test(pathOf(callee) ?? '')),
    ]),
};
