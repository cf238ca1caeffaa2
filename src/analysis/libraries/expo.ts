// https://docs.expo.dev/versions/latest/sdk/auth-session/
import { pathOf } from '../ast.js';
import { originNodes } from '../origins.js';
import { entriesNamed, implicitTypesIn, valueOf } from '../settings.js';
import type { Library } from './library.js';

export const expo: Library = {
  name: 'expo-auth-session',
  packages: /expo-auth-session/,
  advice: 'use ResponseType.Code with usePKCE on, then pass the code and request.codeVerifier to exchangeCodeAsync',
  selectionsIn: (file) => [
    ...entriesNamed(file, 'responseType').filter(({ node }) => {
      const value = valueOf(node);
      return value && originNodes(value).some((origin) => /\bResponseType\.(Id)?Token$/.test(pathOf(origin) ?? ''));
    }),
    ...(file.text.includes('AuthRequest')
      ? implicitTypesIn(file, 'responseType', ['clientId', 'expoClientId', 'webClientId', 'scopes'])
      : []),
  ],
};
