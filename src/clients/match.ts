import { posix } from 'node:path';
import type { Login } from '../model/findings.js';
import type { Mention } from './mentions.js';
import type { ClientStatus, ClientUse, MatchedClient, OAuthClient } from './types.js';

/** What is known of one repository's code. */
export interface Codebase {
  name: string;
  files: string[];
  logins: Login[];
  mentions: Mention[];
}

export const STATUSES_BY_URGENCY: ClientStatus[] = [
  'client-not-switched',
  'code-not-migrated',
  'no-code-found',
  'to-migrate',
  'not-searched',
];

const APP_MARKERS = ['package.json', 'index.html'];

const passes = (login: Login, id: string): boolean => login.clientIds.some((own) => own.toLowerCase() === id);

/** The nearest folder above `file` that is an app of its own, as a prefix of paths. */
function appFolderOf(file: string, files: string[]): string {
  for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder)) {
    if (APP_MARKERS.some((marker) => files.includes(`${folder}/${marker}`))) return `${folder}/`;
  }
  return '';
}

function sharedDepth(one: string, other: string): number {
  const [folders, otherFolders] = [one.split('/').slice(0, -1), other.split('/').slice(0, -1)];
  const depth = folders.findIndex((folder, index) => folder !== otherFolders[index]);
  return depth === -1 ? folders.length : depth;
}

/** The logins of the same app that lie closest to a file. */
function nearestLogins(file: string, { logins, files }: Codebase): Login[] {
  const app = appFolderOf(file, files);
  const closeness = (login: Login): number =>
    Math.max(-1, ...login.files.filter((own) => own.startsWith(app)).map((own) => sharedDepth(file, own)));
  const best = Math.max(0, ...logins.map(closeness));
  return logins.filter((login) => closeness(login) === best);
}

function usesIn(codebase: Codebase, id: string, allIds: Set<string>): ClientUse[] {
  const repository = codebase.name;
  const direct = codebase.logins.filter((login) => passes(login, id));
  if (direct.length > 0) return direct.map(({ files, grant }) => ({ repository, files, foundIn: 'login', grant }));

  const takesIdFromElsewhere = ({ provider = 'genesys', clientIds }: Login): boolean =>
    provider === 'genesys' && !clientIds.some((own) => allIds.has(own.toLowerCase()));
  return codebase.mentions
    .filter((mention) => mention.id === id)
    .flatMap(({ file, mayConfigure }): ClientUse[] => {
      const logins = mayConfigure ? nearestLogins(file, codebase).filter(takesIdFromElsewhere) : [];
      if (logins.length === 0) return [{ repository, files: [file], foundIn: 'text' }];
      const grants = new Set(logins.map((login) => login.grant));
      return [...grants].map((grant) => ({ repository, files: [file], foundIn: 'setting', grant }));
    });
}

function statusOf(client: OAuthClient, uses: ClientUse[], searched: boolean): ClientStatus | undefined {
  const asksFor = (grant: Login['grant']): boolean => uses.some((use) => use.grant === grant);
  if (client.grant !== 'TOKEN') return client.grant === 'CODE' && asksFor('implicit') ? 'code-not-migrated' : undefined;
  if (!searched) return 'not-searched';
  if (asksFor('code')) return 'client-not-switched';
  return asksFor('implicit') ? 'to-migrate' : 'no-code-found';
}

/** Joins clients to code by id, and keeps those that need work. */
export function matchClients(clients: OAuthClient[], codebases: Codebase[]): MatchedClient[] {
  const allIds = new Set(clients.map((client) => client.id.toLowerCase()));
  const urgency = (client: MatchedClient): number => STATUSES_BY_URGENCY.indexOf(client.status);
  return clients
    .flatMap((client) => {
      const uses = codebases.flatMap((codebase) => usesIn(codebase, client.id.toLowerCase(), allIds));
      const status = statusOf(client, uses, codebases.length > 0);
      return status ? [{ ...client, status, uses }] : [];
    })
    .sort((one, other) => urgency(one) - urgency(other) || one.name.localeCompare(other.name, 'en'));
}
