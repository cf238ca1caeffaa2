// https://github.com/mulesoft-labs/js-client-oauth2
import { nameOf, receiverOf } from '../ast.js';
import { callsTo } from '../settings.js';
import type { Library } from './library.js';

export const clientOauth2: Library = {
  name: 'client-oauth2',
  packages: /client-oauth2|ClientOAuth2/,
  mention: /\.token\.getUri\(/,
  advice: 'there is no PKCE in client-oauth2; move to a library that has, such as oauth4webapi',
  selectionsIn: (file) =>
    callsTo(file, 'getUri').flatMap((node) => (nameOf(receiverOf(node)) === 'token' ? { node } : [])),
};
