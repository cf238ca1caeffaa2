import { isLoopbackName } from '../model/urls.js';
import { GENESYS_DOMAINS } from '../providers/genesys.js';
import { PROVIDERS, providerOfUrl, type Provider } from '../providers/registry.js';

// The parent domains cover regions that open after this release; the last two are Genesys's own test regions.
const DOMAINS = [
  ...GENESYS_DOMAINS,
  'pure.cloud',
  'us-gov-pure.cloud',
  'eusc-pure.cloud',
  'genesys.cloud',
  'inindca.com',
  'inintca.com',
];

/** A trailing dot names the same host. */
const nameOf = (url: URL): string => url.hostname.replace(/\.+$/, '');

const isSdkCdn = (url: URL): boolean => GENESYS_DOMAINS.some((domain) => nameOf(url) === `sdk-cdn.${domain}`);

/** Every Genesys host but the one that serves the SDK's script files. */
export const isGenesysService = (url: URL): boolean =>
  DOMAINS.some((domain) => `.${nameOf(url)}`.endsWith(`.${domain}`)) && !isSdkCdn(url);

/** The provider, other than Genesys, that signs users in on this host. */
export function otherProviderAt(url: URL): Provider | undefined {
  const provider = providerOfUrl(`//${nameOf(url)}/`, PROVIDERS);
  return provider?.id === 'genesys' ? undefined : provider;
}

/** Hosts that no request may reach. */
export const isOffLimits = (url: URL): boolean => isGenesysService(url) || otherProviderAt(url) !== undefined;

export const isLoopback = (url: URL): boolean => isLoopbackName(nameOf(url));
