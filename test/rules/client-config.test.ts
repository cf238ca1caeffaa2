import { expect, test } from 'vitest';
import { embeddableFrameworkClient as embeddable } from '../../rules/embeddable-framework-client/rule.js';
import { implicitClientConfig as clientConfig } from '../../rules/implicit-client-config/rule.js';
import { analysisOf } from '../support/libraries.js';

const found = (rule, code) =>
  rule.detect(analysisOf({ 'a.js': code }), {}).map(({ place }) => code.slice(place.start, place.end));

test.each([
  [`const GRANT = 'TOKEN'; api.postOauthClients({ authorizedGrantType: GRANT });`, ['authorizedGrantType: GRANT']],
  [`body.authorizedGrantType = 'TOKEN';`, [`body.authorizedGrantType = 'TOKEN'`]],
  [
    `const a = { authorizedGrantType: 'TOKEN' }; post({ authorizedGrantType: a.authorizedGrantType });`,
    [`authorizedGrantType: 'TOKEN'`],
  ],
  [`post({ authorizedGrantType: 'CODE' }); list.filter((c) => c.authorizedGrantType === 'TOKEN');`, []],
])('implicit-client-config: %s', (code, expected) => expect(found(clientConfig, code)).toEqual(expected));

test.each([
  [`window.Framework = { config: { clientIds: ids } };`, ['clientIds: ids']],
  [`export default { clientIds: { 'mypurecloud.ie': id }, settings: {} };`, [`clientIds: { 'mypurecloud.ie': id }`]],
  [`export default { clientIds: { 'mypurecloud.ie': id }, redirectUri };`, []],
  [`search({ clientIds: [1, 2], settings: {} });`, []],
])('embeddable-framework-client: %s', (code, expected) => expect(found(embeddable, code)).toEqual(expected));
