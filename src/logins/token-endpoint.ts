// Where the code of a login is exchanged.
import { filesOfFlow, parsedMatching } from '../analysis/app-files.js';
import { callsNamed } from '../analysis/ast.js';
import { knownHost, type Flow } from '../analysis/flows.js';
import type { AuthorizeRequest } from '../analysis/sites/requests.js';
import { HOLE, isKnown, textsOf } from '../analysis/text.js';
import { unique } from '../model/collections.js';
import type { FixOptions } from '../model/plan.js';
import { DEFAULT_DOMAIN } from '../providers/genesys.js';
import { providerOfUrl, withCustomProviders } from '../providers/registry.js';
import { decline } from '../rewrite/decline.js';

const HELPER_DEFAULT = '/oauth/token';

export const tokenUrlAt = (domain: string): string => `https://login.${domain}/oauth/token`;

/** Stands for Genesys Cloud's token endpoint in a region that is chosen at run time. */
export const IN_ANY_REGION = tokenUrlAt(HOLE);

function sdkTokenUrls(flow: Flow): string[] {
  const regions = parsedMatching(flow.siteFiles[0]!.project, filesOfFlow(flow), /setEnvironment/)
    .flatMap((file) => callsNamed(file, 'setEnvironment'))
    .flatMap(({ arguments: [region] }) => (region ? textsOf(region) : []))
    .map((region) => (isKnown(region) ? region.replace(/^(https?:\/\/)?(api\.)?|\/$/g, '') : HOLE));
  return (regions.length ? regions : [DEFAULT_DOMAIN]).map(tokenUrlAt);
}

/** Most servers have the token endpoint beside the authorize endpoint, which makes a fair example. */
export function askForEndpoint(name: string | undefined, authorizeUrl = ''): string {
  const example = isKnown(authorizeUrl) && URL.canParse(authorizeUrl) ? new URL('token', authorizeUrl).href : undefined;
  const flag = `run fix with --token-endpoint URL${example ? `, which may be ${example}` : ''}`;
  return name
    ? `it is not known whether ${name} lets a browser exchange a code; if it does, ${flag}`
    : `fix cannot tell which login server this is; if its address is set in a folder above, run fix there, or if it lets a browser exchange a code, ${flag}`;
}

/** One rewrite names one token endpoint, so all the addresses that a request may go to must agree on it. */
function checkOneProvider({ endpoints, place }: AuthorizeRequest, options: FixOptions): void {
  const providers = withCustomProviders(options.providers);
  const named = unique(endpoints.flatMap((endpoint) => providerOfUrl(endpoint, providers) ?? []));
  if (unique(named.map(({ tokenEndpoint }) => tokenEndpoint)).length > 1) {
    const names = named.map(({ name }) => name).join(' and ');
    decline(`this request serves ${names}; build and send a URL for each by itself, then run fix again`, place);
  }
}

/** The token endpoint to name in the app's code; undefined where the helper's default is right. */
export function tokenEndpointFor(request: AuthorizeRequest, flow: Flow, options: FixOptions): string | undefined {
  const provider = flow.providerOf(request);
  checkOneProvider(request, options);
  if (provider?.alternative)
    decline(`${provider.name} does not let a browser exchange a code; use ${provider.alternative}`, request.place);
  const endpoint = provider?.tokenEndpoint ?? options.tokenEndpoint;
  const [base, ...others] = request.endpoints;
  if (!endpoint) decline(askForEndpoint(provider?.name ?? knownHost(request), base), request.place);
  if (endpoint === HELPER_DEFAULT) return undefined;
  const canBeSpeltOut = base && !others.length && isKnown(base) && URL.canParse(base);
  return canBeSpeltOut ? new URL(endpoint, base).href : endpoint;
}

function requestTokenUrls(request: AuthorizeRequest, flow: Flow, options: FixOptions): string[] {
  const provider = flow.providerOf(request);
  const endpoint = provider?.tokenEndpoint ?? options.tokenEndpoint ?? HELPER_DEFAULT;
  if (URL.canParse(endpoint)) return [endpoint];
  return (request.endpoints.length ? request.endpoints : [HOLE]).map((base) => {
    if (/^https?:\/\/[\w.-]+(:\d+)?\//.test(base) && URL.canParse(base)) return new URL(endpoint, base).href;
    return provider?.id === 'genesys' ? IN_ANY_REGION : HOLE;
  });
}

/** The URLs that the migrated login may call. One that holds HOLE is not known until the code runs. */
export const tokenUrlsOf = (flow: Flow, options: FixOptions): string[] =>
  unique([
    ...(flow.sdkLogins.length ? sdkTokenUrls(flow) : []),
    ...flow.requests.flatMap((request) => (request.isImplicit ? requestTokenUrls(request, flow, options) : [])),
  ]);
