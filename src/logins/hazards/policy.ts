// The code flow calls the token endpoint from the page, which a Content-Security-Policy may forbid.
import { appHolds } from '../../analysis/app-files.js';
import type { Flow } from '../../analysis/flows.js';
import { allowsEveryHost, allowsUrl, policiesOver, sourcesFor } from '../../analysis/hosting/policies.js';
import { isKnown } from '../../analysis/text.js';
import { unique } from '../../model/collections.js';
import { DEFAULT_DOMAIN, GENESYS_DOMAINS } from '../../providers/genesys.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { IN_ANY_REGION, tokenUrlAt } from '../token-endpoint.js';
import { foundAround, remind } from './app.js';

const CALLS_API = /\bnew [\w.]{0,40}[a-z]Api\(|https:\/\/api\.[^\n]{0,80}\/api\/v2\//;

const regionsWithApi = (sources: string[]): string[] =>
  GENESYS_DOMAINS.filter((domain) => allowsUrl(sources, `https://api.${domain}/api/v2/`));

/** Where the region is not known, the app works in those whose API the policy allows. */
function blockedInSomeRegion(sources: string[]): string[] {
  const isBlocked = (url: string): boolean => !allowsUrl(sources, url);
  const regions = regionsWithApi(sources);
  if (regions.length) return regions.map(tokenUrlAt).filter(isBlocked);
  return GENESYS_DOMAINS.map(tokenUrlAt).every(isBlocked) ? [tokenUrlAt(DEFAULT_DOMAIN)] : [];
}

function blockedOrigins(sources: string[], tokenUrls: string[]): string[] {
  const blocked = tokenUrls.flatMap((url) => {
    if (url === IN_ANY_REGION) return blockedInSomeRegion(sources);
    return isKnown(url) && URL.canParse(url) && !allowsUrl(sources, url) ? url : [];
  });
  return unique(blocked.map((url) => new URL(url).origin));
}

export function checkPolicies(flow: Flow, tokenUrls: string[], rewrite: Rewrite): void {
  for (const policy of foundAround(flow, policiesOver)) {
    const sources = sourcesFor(policy, 'connect-src');
    if (!sources || allowsEveryHost(sources)) continue;
    const origins = blockedOrigins(sources, tokenUrls).join(' ');
    // A header that would stop the API calls which the app makes today is not the one that its pages get.
    const seemsUnused =
      !policy.isInPage && flow.providerId === 'genesys' && !regionsWithApi(sources).length && appHolds(flow, CALLS_API);
    if (origins && !seemsUnused) {
      const edit = policy.directives.has('connect-src')
        ? `add ${origins} to its connect-src`
        : `give it a connect-src with the sources of default-src and ${origins}`;
      decline(
        `the Content-Security-Policy in ${policy.path} would block the token request; ${edit}, then run fix again`,
        policy,
      );
    }
    if (origins || tokenUrls.some((url) => !isKnown(url) && url !== IN_ANY_REGION)) {
      const needed = origins || "the provider's token endpoint";
      const text = `If this Content-Security-Policy is sent with the app's pages, its connect-src must allow ${needed}.`;
      remind(text, policy, flow, rewrite);
    }
  }
}
