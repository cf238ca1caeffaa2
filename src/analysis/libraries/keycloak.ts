// https://www.keycloak.org/securing-apps/javascript-adapter
import { entriesNamed, entryOf, textsOfEntry } from '../settings.js';
import type { Library } from './library.js';

export const keycloak: Library = {
  name: 'keycloak-js',
  packages: /keycloak/i,
  mention: /Keycloak\(|keycloak-(?:js|angular)|\bflow["']?: ?["'](?:implicit|hybrid)/,
  provider: 'keycloak',
  advice: "set flow: 'standard' and pkceMethod: 'S256' in keycloak-js 7 or later",
  selectionsIn: (file) =>
    entriesNamed(file, 'flow')
      // A Swagger security definition has a flow too.
      .filter(({ config }) => !entryOf(config, 'authorizationUrl'))
      .filter(({ node }) => textsOfEntry(node).some((flow) => /^(implicit|hybrid)$/.test(flow))),
  switchToPkce(app) {
    app.requireVersion({ 'keycloak-js': '7.0.0' }, 'pkceMethod');
    // Earlier versions bring their own keycloak-js, and their own type for its options.
    if (app.filesWith(/keycloak-angular/).length) app.requireVersion({ 'keycloak-angular': '8.0.0' });
    for (const { config } of app.selections) {
      app.set(config, 'flow', 'standard');
      app.set(config, 'pkceMethod', 'S256');
    }
  },
};
