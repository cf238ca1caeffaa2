import { UserError, messageOf } from '../model/errors.js';
import { VERSION } from '../model/package.js';
import { secureUrl } from '../model/urls.js';
import { redact } from '../repos/redact.js';
import { isPassingFault, retryAfter, withRetries, type Notify } from '../repos/retry.js';
import { parseListing } from './listing.js';
import type { OAuthClient } from './types.js';

const TIMEOUT_MS = 60_000;
const MOST_PAGES = 1000;

const REFUSALS: Record<number, string> = {
  401: 'The token in GENESYSCLOUD_ACCESS_TOKEN has expired, was revoked, or belongs to another region.',
  403: 'The token needs the oauth:client:view permission and, if its client has scopes, oauth:readonly.',
};

interface Reply {
  status: number;
  retryAfter?: number;
  text: string;
}

async function get(url: URL, token: string): Promise<Reply> {
  try {
    const response = await fetch(url, {
      headers: {
        authorization: `Bearer ${token}`,
        accept: 'application/json',
        'user-agent': `pkce-migrate/${VERSION}`,
      },
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { status, headers } = response;
    return { status, retryAfter: retryAfter(headers.get('retry-after')), text: await response.text() };
  } catch (error) {
    throw new UserError(`Cannot reach ${url.host}: ${redact(messageOf((error as Error).cause ?? error), token)}`);
  }
}

const waitFor = (reply: Reply, attempt: number): number | undefined =>
  reply.status === 429 || isPassingFault(reply.status) ? (reply.retryAfter ?? 2 ** attempt) : undefined;

function nextPage(nextUri: string, current: URL): URL {
  const next = URL.canParse(nextUri, current) ? new URL(nextUri, current) : undefined;
  if (next?.origin === current.origin) return next;
  throw new UserError(`${current.host} put its next page on another host. The token was not sent there.`);
}

/** Lists the organisation's clients. Sends GET requests only, all to the one host. */
export async function fetchClients(apiUrl: string, token: string, notify?: Notify): Promise<OAuthClient[]> {
  if (!/^[!-~]+$/.test(token)) {
    throw new UserError('GENESYSCLOUD_ACCESS_TOKEN must hold the token alone, with no spaces or line breaks.');
  }
  const clients: OAuthClient[] = [];
  const visited = new Set<string>();
  let url = new URL(`${secureUrl(apiUrl, '--api-url').href.replace(/\/$/, '')}/api/v2/oauth/clients`);
  while (!visited.has(url.href) && visited.size < MOST_PAGES) {
    visited.add(url.href);
    const { status, text } = await withRetries('Genesys Cloud', () => get(url, token), waitFor, notify);
    // An error's body is never shown: nothing promises that it holds no secret.
    if (status !== 200) throw new UserError(`${url.host} answered ${status}. ${REFUSALS[status] ?? ''}`.trim());
    const page = parseListing(text, `The reply from ${url.host}`);
    clients.push(...page.clients);
    if (!page.nextUri || page.clients.length === 0) return clients;
    url = nextPage(page.nextUri, url);
  }
  throw new UserError(`The pages of clients from ${url.host} never end, so the list cannot be trusted.`);
}
