// https://github.com/okta/okta-auth-js#configuration-reference
import type { SourceFile } from '../../source/parse.js';
import { fileOf, parentOf } from '../ast.js';
import { entriesNamed, entryOf, isFullyKnown, textsOfEntry } from '../settings.js';
import { isKnown } from '../text.js';
import type { Library, Selection, Versions } from './library.js';
import { copyUsedBy } from './versions.js';

/** A wrapper comes first, since it may bring its own okta-auth-js. */
const PKCE_BY_DEFAULT: Versions = {
  '@okta/okta-angular': '2.0.0',
  '@okta/okta-react': '3.0.0',
  '@okta/okta-vue': '2.0.0',
  '@okta/okta-signin-widget': '4.0.0',
  '@okta/okta-auth-js': '3.0.0',
};

const HAS_PKCE: Versions = {
  ...PKCE_BY_DEFAULT,
  '@okta/okta-angular': '1.4.0',
  '@okta/okta-react': '2.0.1',
  '@okta/okta-vue': '1.3.0',
  '@okta/okta-auth-js': '2.6.3',
};

/** Without PKCE, the code response type is for a server to exchange. */
const asksForCode = (file: SourceFile): boolean =>
  entriesNamed(file, 'responseType').some(({ node }) => textsOfEntry(node).includes('code'));

function oldDefaults(file: SourceFile): Selection[] {
  if (/\bpkce\b|authorization_code/.test(file.text)) return [];
  const settings = ['redirectUri', 'redirect_uri']
    .flatMap((key) => entriesNamed(file, key))
    .filter(({ config }) => entryOf(config, 'issuer', 'baseUrl', 'url') && isFullyKnown(config!))
    .flatMap(({ config }) => {
      const node = entryOf(config, 'clientId', 'client_id');
      return node && parentOf(node) === config ? { node, config, isDefault: true } : [];
    });
  return settings.length && copyUsedBy(file, PKCE_BY_DEFAULT)?.isRecent === false ? settings : [];
}

export const okta: Library = {
  name: 'okta-auth-js',
  packages: /okta-(?:auth-js|angular|react|vue|sign-?in)|\bOkta(?:Auth|SignIn)\b/,
  mention: /@okta\/|\bOkta(?:Auth|SignIn)\(|\.okta(?:preview)?\.com|\bpkce["']?(?:: ?|=\{)false/,
  provider: 'okta',
  advice: 'upgrade to okta-auth-js 3 or later, and leave pkce on',
  selectionsIn(file) {
    const turnedOff = entriesNamed(file, 'pkce').filter(({ node }) => textsOfEntry(node).includes('false'));
    const found = [...turnedOff, ...oldDefaults(file)];
    return found.length && asksForCode(file) ? [] : found;
  },
  switchToPkce(app) {
    const users = [...app.selections.map(({ node }) => fileOf(node)), ...app.filesWith(/okta/i)];
    const texts = (key: string): string[] =>
      users.flatMap((file) => entriesNamed(file, key)).flatMap(({ node }) => textsOfEntry(node));
    // With PKCE, version 2 hands back a list of both tokens in this order, whatever was asked for.
    app.requireVersion(texts('responseType').every((type) => type === 'token id_token') ? HAS_PKCE : PKCE_BY_DEFAULT);
    if (texts('scopes').some((scopes) => isKnown(scopes) && !scopes.includes('openid')))
      app.decline('with PKCE the library expects an ID token; add the openid scope, then run fix again');
    for (const { config } of app.selections) app.set(config, 'pkce', true);
  },
};
