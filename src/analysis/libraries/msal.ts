// Version 1 of MSAL.js knows only the implicit flow. Its successor has other names: @azure/msal-browser, PublicClientApplication.
import { pathOf } from '../ast.js';
import { byDefault, callsTo } from '../settings.js';
import type { Library } from './library.js';
import { copyUsedBy } from './versions.js';

export const msal: Library = {
  name: 'msal 1',
  packages: /msal/i,
  mention: /UserAgentApplication|MsalAuthProvider|MsalModule\.forRoot/,
  provider: 'microsoft',
  advice: 'there is no PKCE in msal 1; move to @azure/msal-browser',
  selectionsIn(file) {
    const modules = callsTo(file, 'forRoot').filter(
      ({ callee }) =>
        pathOf(callee) === 'MsalModule.forRoot' &&
        copyUsedBy(file, { '@azure/msal-angular': '2.0.0' })?.isRecent === false,
    );
    const providers = file.text.includes('react-aad-msal') ? callsTo(file, 'MsalAuthProvider') : [];
    return byDefault([...callsTo(file, 'UserAgentApplication'), ...providers, ...modules]);
  },
};
