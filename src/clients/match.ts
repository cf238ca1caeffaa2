import { nearestLogins } from '../analysis/nearest-logins.js';
import { unique } from '../model/collections.js';
import type { Login } from '../model/findings.js';
import type { Codebase } from './codebase.js';
import { isKnownGrant } from './grants.js';
import { twinOf } from './twins.js';
import type { ClientStatus, ClientUse, MatchedClient, OAuthClient } from './types.js';

export const STATUSES_BY_URGENCY: ClientStatus[] = [
  'client-not-switched',
  'code-not-migrated',
  'grant-unknown',
  'no-code-found',
  'embeddable-framework',
  'to-migrate',
  'not-searched',
  'replaced',
];

/** The Embeddable Framework's logins return to a page of Genesys's own. */
const FRAMEWORK_URI = /^https:\/\/apps\.[^/]+\/crm\//i;

const passes = (login: Login, id: string): boolean =>
  login.clientIds.some((own) => own.toLowerCase() === id.toLowerCase());

function usesIn(codebase: Codebase, id: string, allIds: Set<string>): ClientUse[] {
  const { name: repository, logins, frameworks } = codebase;
  const direct = logins.filter((login) => passes(login, id));
  const takesIdFromElsewhere = ({ provider = 'genesys', clientIds }: Login): boolean =>
    provider === 'genesys' && !clientIds.some((own) => allIds.has(own.toLowerCase()));
  const signers = [...logins, ...frameworks.map((file) => ({ files: [file] }))];

  function usesAt(file: string, mayConfigure: boolean): ClientUse[] {
    const use = { repository, files: [file] };
    if (frameworks.includes(file)) return [{ ...use, foundIn: 'framework' }];
    if (direct.some(({ files }) => files.includes(file))) return [];
    const nearest = mayConfigure ? nearestLogins(file, signers, codebase.files) : [];
    const open = logins.filter((login) => nearest.includes(login) && takesIdFromElsewhere(login));
    if (open.length)
      return unique(open.map(({ grant }) => grant)).map((grant) => ({ ...use, foundIn: 'setting', grant }));
    if (nearest.some((signer) => !('grant' in signer))) return [{ ...use, foundIn: 'framework' }];
    return [{ ...use, foundIn: 'text' }];
  }

  const mentions = new Map(codebase.mentions.filter((mention) => mention.id === id).map((at) => [at.path, at]));
  const others = [...mentions.values()].flatMap(({ path, mayConfigure }) => usesAt(path, mayConfigure));
  return [
    ...direct.map(({ files, grant }): ClientUse => ({ repository, files, foundIn: 'login', grant })),
    // Once a login is seen to pass the id, the file that holds it for that login is no news.
    ...others.filter(({ foundIn }) => !direct.length || foundIn === 'framework'),
  ];
}

const asksFor = (grant: Login['grant'], uses: ClientUse[]): boolean => uses.some((use) => use.grant === grant);
const inFramework = (uses: ClientUse[]): boolean => uses.some(({ foundIn }) => foundIn === 'framework');

function statusOf(
  client: OAuthClient,
  uses: ClientUse[],
  twinUses: ClientUse[],
  searched: boolean,
): ClientStatus | undefined {
  if (!isKnownGrant(client.grant)) return 'grant-unknown';
  if (client.grant === 'CODE') return asksFor('implicit', uses) ? 'code-not-migrated' : undefined;
  if (client.grant !== 'TOKEN') return undefined;
  if (asksFor('code', uses)) return 'client-not-switched';
  if (inFramework(uses)) return 'embeddable-framework';
  if (asksFor('implicit', uses)) return 'to-migrate';
  // An inactive client signs nobody in, and is on its way to being deleted.
  if (asksFor('code', twinUses) || inFramework(twinUses)) return client.state === 'inactive' ? undefined : 'replaced';
  if (client.redirectUris.some((uri) => FRAMEWORK_URI.test(uri))) return 'embeddable-framework';
  return searched ? 'no-code-found' : 'not-searched';
}

/** Joins clients to code by id, and keeps those that need work. */
export function matchClients(clients: OAuthClient[], codebases: Codebase[]): MatchedClient[] {
  const allIds = new Set(clients.map((client) => client.id.toLowerCase()));
  const usesOf = (id: string): ClientUse[] => codebases.flatMap((codebase) => usesIn(codebase, id, allIds));
  const urgency = (client: MatchedClient): number => STATUSES_BY_URGENCY.indexOf(client.status);
  return clients
    .flatMap((client) => {
      const [uses, twin] = [usesOf(client.id), twinOf(client, clients)];
      const twinUses = twin && !twin.faults.length ? usesOf(twin.id) : [];
      const status = statusOf(client, uses, twinUses, codebases.length > 0);
      return status ? [{ ...client, status, uses, ...(twin && { twin }) }] : [];
    })
    .sort((one, other) => urgency(one) - urgency(other) || one.name.localeCompare(other.name, 'en'));
}
