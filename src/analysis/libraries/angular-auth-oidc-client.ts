// https://angular-auth-oidc-client.com/docs/documentation/configuration
import { sourceOf } from '../ast.js';
import { originNodes } from '../origins.js';
import { entriesNamed, entryOf, implicitTypesIn, textsOfEntry, valueOf } from '../settings.js';
import type { Library, Switch } from './library.js';

const FRAGMENT_TEXT = /^((?:window\.)?location)\.hash\.(?:substr|substring|slice)\(1\)$/;

/** The renewal page hands the library the fragment in the implicit flow, and the whole address in the code flow. */
function switchRenewalPages(app: Switch): void {
  const details = app
    .filesWith(/oidc-silent-renew-message/)
    .flatMap((file) => entriesNamed(file, 'detail'))
    .flatMap(({ node }) => valueOf(node) ?? []);
  if (!details.length || !details.every((detail) => FRAGMENT_TEXT.test(sourceOf(detail))))
    app.decline(
      "the silent-renew page is missing or unusual; set responseType: 'code', and have that page send window.location",
    );
  for (const detail of details) app.replace(detail, FRAGMENT_TEXT.exec(sourceOf(detail))![1]!);
}

export const angularAuthOidcClient: Library = {
  name: 'angular-auth-oidc-client',
  packages: /angular-auth-oidc-client/,
  issuerKeys: ['authority', 'stsServer'],
  advice: "set responseType: 'code' in angular-auth-oidc-client 11 or later",
  selectionsIn: (file) => [
    ...implicitTypesIn(file, 'responseType', ['authority', 'stsServer']),
    ...implicitTypesIn(file, 'response_type', ['stsServer']),
  ],
  switchToPkce(app) {
    // Before 11, the app calls a different callback method for each flow.
    app.requireVersion({ 'angular-auth-oidc-client': '11.0.0' });
    for (const { config, node } of app.selections) {
      const endpoints = valueOf(entryOf(config, 'authWellknownEndpoints'));
      if (endpoints && !originNodes(endpoints).every((object) => entryOf(object, 'tokenEndpoint')))
        app.decline(
          "the endpoints do not say where to exchange the code; add tokenEndpoint with the provider's URL, then run fix again",
          endpoints,
        );
      app.set(config, 'responseType', 'code');
      // With an access token the library would start to call userinfo. Version 12 renamed both of these settings.
      if (textsOfEntry(node).every((type) => type === 'id_token'))
        app.set(config, entryOf(config, 'stsServer') ? 'autoUserinfo' : 'autoUserInfo', false);
    }
    const renews = app.selections.some(({ config }) =>
      textsOfEntry(entryOf(config, 'silentRenew')).some((text) => text !== 'false'),
    );
    if (renews) switchRenewalPages(app);
  },
};
