import type { CustomProvider } from '../model/scan.js';
import { GENESYS_MENTION } from './genesys.js';

export interface Provider {
  id: string;
  name: string;
  /** Matches the provider's authorize URL. */
  endpoint: RegExp;
  /** Absolute, or relative to the authorize URL. Absent where a browser cannot exchange a code. */
  tokenEndpoint?: string;
  /** What to use where a browser cannot do PKCE. */
  alternative?: string;
  /** What the owner must change in the client's registration. */
  clientChange?: string;
  /** The exchange also gives an ID token, where the scope has `openid`. */
  isOpenId?: boolean;
}

/** The hosts of Microsoft's clouds, and the aliases of its public one. */
const MICROSOFT_HOST = String.raw`login\.(microsoftonline\.(com|us)|partner\.microsoftonline\.cn|sovcloud-identity\.(fr|de|sg)|windows\.net)`;
const SPA_PLATFORM = 'register its redirect URI under the single-page application platform';

export const PROVIDERS: readonly Provider[] = [
  {
    id: 'genesys',
    name: 'Genesys Cloud',
    endpoint: /\/\/[^/?]{0,80}(mypurecloud\.|pure\.cloud|inin[dt]ca\.com)/,
    tokenEndpoint: '/oauth/token',
    clientChange: 'set its grant type to Code Authorization / PKCE',
  },
  {
    id: 'spotify',
    name: 'Spotify',
    endpoint: /\/\/accounts\.spotify\.com\b/,
    tokenEndpoint: 'https://accounts.spotify.com/api/token',
  },
  // Three kinds of Microsoft endpoint come before the general one, since its token endpoint does not serve them.
  {
    id: 'microsoft-v1',
    name: 'Microsoft (v1 endpoint)',
    endpoint: new RegExp(`//${MICROSOFT_HOST}/[^/?]{1,200}/oauth2/authorize`),
    alternative: 'the v2.0 endpoint, which takes scope in place of resource',
  },
  {
    id: 'microsoft-live',
    name: 'Microsoft (login.live.com)',
    endpoint: /\/\/login\.live\.com\b/,
    alternative: 'login.microsoftonline.com/consumers/oauth2/v2.0, with Microsoft Graph scopes',
  },
  {
    // With no policy in the path, the token endpoint needs the request's `?p=`, so the user must give it.
    id: 'microsoft-b2c',
    name: 'Azure AD B2C',
    endpoint: /\.b2clogin\.com\/[^/?]{1,200}\/oauth2\/v2\.0\//,
    clientChange: SPA_PLATFORM,
  },
  {
    id: 'microsoft',
    name: 'Microsoft',
    isOpenId: true,
    endpoint: new RegExp(String.raw`//(${MICROSOFT_HOST}|[^/?]{1,80}\.(b2clogin|ciamlogin)\.com)/`),
    tokenEndpoint: './token',
    clientChange: SPA_PLATFORM,
  },
  {
    id: 'cognito',
    name: 'Amazon Cognito',
    isOpenId: true,
    endpoint: /\.amazoncognito\.com\b|\/\/cognito-idp\./,
    tokenEndpoint: '/oauth2/token',
    clientChange: 'allow the Authorization code grant, on an app client that has no secret',
  },
  {
    id: 'auth0',
    name: 'Auth0',
    isOpenId: true,
    endpoint: /\.auth0\.com\b/,
    tokenEndpoint: '/oauth/token',
    clientChange: 'make it a single-page application with the Authorization Code grant',
  },
  {
    id: 'okta',
    name: 'Okta',
    isOpenId: true,
    endpoint: /\.okta(preview|-emea)?\.com\b/,
    tokenEndpoint: './token',
    clientChange: "allow the Authorization Code grant, and add the app's origin to Trusted Origins",
  },
  {
    id: 'keycloak',
    name: 'Keycloak',
    isOpenId: true,
    endpoint: /\/protocol\/openid-connect\/auth\b/,
    tokenEndpoint: './token',
    clientChange: "turn Standard flow on and Client authentication off, and add the app's origin to Web origins",
  },
  { id: 'gitlab', name: 'GitLab', endpoint: /\/\/gitlab\.com\//, tokenEndpoint: '/oauth/token' },
  {
    id: 'dropbox',
    name: 'Dropbox',
    endpoint: /\/\/(www\.)?dropbox\.com\//,
    tokenEndpoint: 'https://api.dropboxapi.com/oauth2/token',
  },
  {
    id: 'google',
    name: 'Google',
    endpoint: /\/\/accounts\.google\.com\b/,
    alternative: 'the code client of Google Identity Services, and exchange the code on your server',
  },
  {
    id: 'twitch',
    name: 'Twitch',
    endpoint: /\/\/(id|api)\.twitch\.tv\b/,
    alternative: 'the device code flow, or exchange the code on your server',
  },
];

function fromConfig({ id, name = id, hosts, tokenEndpoint }: CustomProvider): Provider {
  const patterns = hosts.map((host) => host.replace(/[^\w*-]/g, '\\$&').replace(/\*/g, '[^/?]{1,80}'));
  return { id, name, tokenEndpoint, endpoint: new RegExp(`//(${patterns.join('|')})(?![\\w.-])`, 'i') };
}

/** The user's own providers come first, so that they can override a built-in one. */
export const withCustomProviders = (custom: CustomProvider[] = []): Provider[] => [
  ...custom.map(fromConfig),
  ...PROVIDERS,
];

/** Only the part before the query counts: a redirect URI may name another provider's host. */
export function providerOfUrl(url: string, providers: readonly Provider[]): Provider | undefined {
  const [endpoint = ''] = url.split('?');
  return providers.find((provider) => provider.endpoint.test(endpoint));
}

/** The provider behind an OpenID Connect issuer, or any other address in a library's settings. */
export function providerOfIssuer(issuer: string, providers: readonly Provider[]): Provider | undefined {
  const base = issuer.replace(/\/(\.well-known\/.*)?$/, '');
  const usualPath = /\/realms\/[^/]+$/.test(base) ? '/protocol/openid-connect/auth' : '/oauth2/authorize';
  return providerOfUrl(base + usualPath, providers);
}

/** The id of the provider that a text names, by an authorize URL if it has one. */
export function providerShownBy(text: string, providers: readonly Provider[]): string | undefined {
  const urls = text.match(/https?:\/\/[^\s"'`<>?]{1,300}/g) ?? [];
  const provider = urls
    .filter((url) => /auth|login|accounts/i.test(url))
    .flatMap((url) => providerOfUrl(url, providers) ?? []);
  return provider[0]?.id ?? (GENESYS_MENTION.test(text) ? 'genesys' : undefined);
}

export const providerName = (id: string): string => PROVIDERS.find((provider) => provider.id === id)?.name ?? id;
