import { expect, test } from 'vitest';
import { embeddableFrameworkClient as embeddable } from '../../rules/embeddable-framework-client/rule.js';
import { implicitClientConfig as clientConfig } from '../../rules/implicit-client-config/rule.js';
import { analysisOf } from '../support/libraries.js';
import { findingsIn } from '../support/project.js';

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

const CLIENT = `{ "name": "Widget", "authorizedGrantType": "TOKEN" }`;
const APP = { 'app.js': `client.loginPKCEGrant('id', 'https://app.example.com/');` };

test.each([
  ['a module that nothing imports', { ...APP, 'clients.js': `export default ${CLIENT};` }, 'warning'],
  [
    'one that only a comment names',
    { 'a.js': '// See sample.js', 'sample.js': `export default ${CLIENT};` },
    'warning',
  ],
  ['JSON that nothing names', { ...APP, 'client.json': CLIENT }, 'warning'],
  [
    'a module that is imported',
    { ...APP, 'a.js': `import './sample';`, 'sample.js': `export default ${CLIENT};` },
    'error',
  ],
  ['JSON that a script names', { ...APP, 'client.json': CLIENT, 'install.sh': 'gc create -f client.json' }, 'error'],
  ['a script that is run by hand', { ...APP, 'install.js': `api.postOauthClients(${CLIENT});` }, 'error'],
  ['a folder of definitions', { 'client.json': CLIENT }, 'error'],
])('the severity of a client in %s', (_, files, severity) => {
  expect(findingsIn(files, 'implicit-client-config')).toMatchObject([{ severity }]);
});
