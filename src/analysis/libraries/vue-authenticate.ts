// https://github.com/dgrubelic/vue-authenticate
import { implicitTypesIn } from '../settings.js';
import type { Library } from './library.js';

export const vueAuthenticate: Library = {
  name: 'vue-authenticate',
  packages: /vue-authenticate/,
  issuerKeys: ['authorizationEndpoint'],
  advice: "there is no PKCE in vue-authenticate; set responseType: 'code' and exchange the code on your server",
  selectionsIn: (file) => implicitTypesIn(file, 'responseType', ['clientId', 'authorizationEndpoint']),
};
