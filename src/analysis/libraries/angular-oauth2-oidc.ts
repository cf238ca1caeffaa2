// https://github.com/manfredsteyer/angular-oauth2-oidc
import type { Node } from '@babel/types';
import type { SourceFile } from '../../source/parse.js';
import { appFilesWith } from '../app-files.js';
import { fileOf, isMember, nameOf, parentOf, receiverOf, sourceOf, unwrap } from '../ast.js';
import { usesResultOf } from '../promises.js';
import { byDefault, callsTo, defaultsIn, entryOf, implicitTypesIn } from '../settings.js';
import type { Library, Selection } from './library.js';

const ADDRESSES = ['issuer', 'loginUrl'];

const defaults = (file: SourceFile): Selection[] => defaultsIn(callsTo(file, 'configure'), 'responseType', ADDRESSES);

/** Where the settings cannot be seen, the call shows the flow. */
function unconfiguredLogins(file: SourceFile): Selection[] {
  const logins = callsTo(file, 'initImplicitFlow');
  const isConfigured = (other: SourceFile): boolean =>
    /responseType["']?\s?[:=]\s?["'](code|id_token|token)/.test(other.text) || defaults(other).length > 0;
  return logins.length && !appFilesWith(file, /responseType|\.configure\(/).some(isConfigured) ? byDefault(logins) : [];
}

function isLibraryService(receiver: Node): boolean {
  const name = nameOf(unwrap(receiver))?.replace(/\W/g, '\\$&');
  return Boolean(name) && new RegExp(`${name}\\s?(?::\\s?|= inject\\()OAuthService\\b`).test(fileOf(receiver).text);
}

export const angularOauth2Oidc: Library = {
  name: 'angular-oauth2-oidc',
  packages: /angular-oauth2-oidc/,
  mention: /angular-oauth2-oidc|initImplicitFlow/,
  issuerKeys: ADDRESSES,
  advice: "set responseType: 'code' in angular-oauth2-oidc 9 or later, and call initCodeFlow",
  selectionsIn: (file) => [
    ...implicitTypesIn(file, 'responseType', ADDRESSES),
    ...defaults(file),
    ...unconfiguredLogins(file),
  ],
  switchToPkce(app) {
    // Version 8 demands an at_hash claim, which the code flow need not send.
    app.requireVersion({ 'angular-oauth2-oidc': '9.0.0' });
    const [renewal] = app.callsNamed('silentRefresh', 'setupAutomaticSilentRefresh');
    if (renewal)
      app.decline(
        "tokens are renewed in a frame, which the code flow does differently; set responseType: 'code', then ask for a refresh token or set useSilentRefresh",
        renewal,
      );
    const [special] = app.callsNamed('tryLoginImplicitFlow', 'initImplicitFlowInPopup', 'initLoginFlowInPopup');
    if (special) app.decline(`this call reads the reply from the fragment; ${this.advice}, and adapt it`, special);
    for (const call of app.callsNamed(
      'tryLogin',
      'loadDiscoveryDocumentAndTryLogin',
      'loadDiscoveryDocumentAndLogin',
    )) {
      if (call.arguments.length)
        app.decline(`the code flow ignores some of these login options; ${this.advice}, and test them`, call);
    }
    // The implicit flow has the token as soon as tryLogin returns.
    const hasty = app.callsNamed('tryLogin').find((call) => parentOf(call)!.type === 'ExpressionStatement');
    if (hasty)
      app.decline('nothing waits for tryLogin, and the exchange takes time; await it, then run fix again', hasty);
    const asking = app.callsNamed('tryLogin', 'loadDiscoveryDocumentAndTryLogin').find(usesResultOf);
    if (asking) {
      const service = sourceOf(receiverOf(asking) ?? asking);
      app.decline(
        `in the code flow this call gives true with nobody signed in; add .then(() => ${service}.hasValidAccessToken()) to it, then run fix again`,
        asking,
      );
    }
    const discovers = app.filesWith(/\.loadDiscoveryDocument/).length > 0;
    for (const { config } of app.selections) {
      if (!discovers && !entryOf(config, 'tokenEndpoint'))
        app.decline(
          "the settings do not say where to exchange the code; add tokenEndpoint with the provider's URL, then run fix again",
          config,
        );
      app.set(config, 'responseType', 'code');
    }
    for (const { callee } of app.callsNamed('initImplicitFlow')) {
      const method = unwrap(callee);
      // Under the new setting the old name starts the code flow too, so an app's own wrapper can keep it.
      if (isMember(method) && !method.computed && isLibraryService(method.object))
        app.replace(method.property, 'initCodeFlow');
    }
  },
};
