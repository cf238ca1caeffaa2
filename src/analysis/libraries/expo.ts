// https://docs.expo.dev/versions/latest/sdk/auth-session/
import { dependsOn } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import { pathOf } from '../ast.js';
import { originNodes } from '../origins.js';
import { callsTo, defaultsIn, entriesNamed, implicitTypesIn, valueOf } from '../settings.js';
import type { Library, Selection } from './library.js';

const CLIENT_KEYS = ['clientId', 'expoClientId', 'webClientId', 'iosClientId', 'androidClientId', 'scopes'];

/** Facebook's hook asks for a token unless it is told otherwise. Google's hooks do so on the web. */
function providerDefaults(file: SourceFile): Selection[] {
  const isImplicit = (provider: string): boolean =>
    file.text.includes(`expo-auth-session/providers/${provider}`) &&
    (provider === 'facebook' || dependsOn(file.project, file.path, /^react-native-web$/));
  const hooks = callsTo(file, 'useAuthRequest', 'useIdTokenAuthRequest').filter(({ callee }) => {
    const named = /^(google|facebook)\./i.exec(pathOf(callee) ?? '')?.[1]?.toLowerCase();
    return (named ? [named] : ['google', 'facebook']).some(isImplicit);
  });
  return defaultsIn(hooks, 'responseType', CLIENT_KEYS);
}

export const expo: Library = {
  name: 'expo-auth-session',
  packages: /expo-auth-session/,
  mention: /expo-auth-session\/providers/,
  advice: 'use ResponseType.Code with usePKCE on, then pass the code and request.codeVerifier to exchangeCodeAsync',
  selectionsIn: (file) => [
    ...entriesNamed(file, 'responseType').filter(({ node }) => {
      const value = valueOf(node);
      return value && originNodes(value).some((origin) => /\bResponseType\.(Id)?Token$/.test(pathOf(origin) ?? ''));
    }),
    ...(file.text.includes('AuthRequest') ? implicitTypesIn(file, 'responseType', CLIENT_KEYS) : []),
    ...providerDefaults(file),
  ],
};
