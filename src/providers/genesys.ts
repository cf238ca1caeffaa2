/** The regions of Genesys Cloud, as its JavaScript SDK lists them. */
export const GENESYS_DOMAINS: readonly string[] = [
  'mypurecloud.com',
  'mypurecloud.ie',
  'mypurecloud.com.au',
  'mypurecloud.jp',
  'mypurecloud.de',
  'usw2.pure.cloud',
  'cac1.pure.cloud',
  'apne2.pure.cloud',
  'euw2.pure.cloud',
  'aps1.pure.cloud',
  'use2.us-gov-pure.cloud',
  'sae1.pure.cloud',
  'mec1.pure.cloud',
  'apne3.pure.cloud',
  'euc2.pure.cloud',
  'mxc1.pure.cloud',
  'apse1.pure.cloud',
  'edee1.eusc-pure.cloud',
];

/** The region that the SDK uses unless it is given one. */
export const DEFAULT_DOMAIN = 'mypurecloud.com';

/** What only an app that calls Genesys Cloud holds: a domain, an SDK, a path of its API, or its host's parameters. */
export const GENESYS_USE =
  /mypurecloud\.|pure\.cloud|purecloud-(?:platform|client-app)|genesys-cloud-|platformClient|\b[pg]c(?:Environment|HostOrigin|TargetEnv)\b|\/api\/v2\/(?:(?:users|tokens|organizations)\/me|conversations|routing|analytics|notifications\/channels|outbound|flows|architect|presencedefinitions|externalcontacts|telephony|workforcemanagement|recordings?|quality)\b/;

/** Words that show that a file is about Genesys Cloud. */
export const GENESYS_MENTION = /purecloud|pure\.cloud|genesys|platformClient|inin[dt]ca/i;

export const SDK_PACKAGE = 'purecloud-platform-client-v2';
export const FIRST_SDK_WITH_PKCE = 185;
/** Before this version `loginPKCEGrant` needs Node's `Buffer`. */
export const FIRST_SDK_WITHOUT_BUFFER = 238;

/** The wording for a Genesys Cloud OAuth client that is defined with the implicit grant, in any kind of file. */
export const TOKEN_CLIENT = {
  provider: 'genesys',
  message: 'This OAuth client has the TOKEN grant, which is the implicit grant.',
  advice:
    'Change TOKEN to CODE as you deploy the PKCE code, or add a second client: the change stops the old code at once.',
} as const;
