// https://github.com/bhubr/react-simple-oauth2-login
import { implicitTypesIn } from '../settings.js';
import type { Library } from './library.js';

export const reactSimpleOauth2Login: Library = {
  name: 'react-simple-oauth2-login',
  packages: /react-simple-oauth2-login/,
  issuerKeys: ['authorizationUrl'],
  advice: 'this library neither makes a challenge nor exchanges a code; move to a library that does',
  selectionsIn: (file) => implicitTypesIn(file, 'responseType', ['authorizationUrl']),
};
