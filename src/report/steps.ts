import type { Login } from '../model/findings.js';
import { PROVIDERS } from '../providers/registry.js';

export interface MigrationStep {
  title: string;
  /** Plain text that holds values from the scanned code: escape it for the output. */
  detail: string;
}

const MOST_LISTED = 8;

function listOf(values: string[]): string {
  const unique = [...new Set(values)];
  const rest = unique.length - MOST_LISTED;
  return unique.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

const inBrackets = (values: string[]): string => (values.length > 0 ? ` (${listOf(values)})` : '');

function clientChanges(logins: Login[]): string[] {
  const ids = new Set(logins.map((login) => login.provider));
  const known = PROVIDERS.filter(({ id }) => ids.has(id));
  const special = known.flatMap(({ name, clientChange, alternative }) => {
    if (alternative) return `${name} has no PKCE for browsers: use ${alternative}.`;
    return clientChange ? `In ${name}, create a client or open the present one, and ${clientChange}.` : [];
  });
  if (special.length > 0 && special.length === ids.size) return special;
  const only = ids.size === 1 ? known[0]?.name : undefined;
  const where = special.length > 0 ? 'With other providers' : `In ${only ?? "your provider's settings"}`;
  return [
    ...special,
    `${where}, create a client or open the present one, and allow Authorization Code with PKCE and no secret.`,
  ];
}

function secondClient(logins: Login[]): string[] {
  const isGenesys = logins.some(({ provider }) => provider === 'genesys');
  return [
    ...clientChanges(logins),
    `A second client is safer: switching the present one${inBrackets(logins.flatMap((login) => login.clientIds))} can stop the deployed code at once.`,
    ...(isGenesys ? ['pkce-migrate clients --new-clients FOLDER writes the request that creates it.'] : []),
  ];
}

/** The five steps from the implicit grant to PKCE, with the logins' own client ids, redirect URIs and files. */
export function migrationSteps(logins: Login[]): MigrationStep[] {
  const all = (field: 'clientIds' | 'newClientIds' | 'redirectUris' | 'files'): string[] =>
    logins.flatMap((login) => login[field] ?? []);
  const newIds = all('newClientIds');
  const unswapped = logins.filter(({ newClientIds }) => !newClientIds);
  const isSwapped = newIds.length > 0 && !unswapped.length;
  const sentences = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' ');
  return [
    {
      title: isSwapped ? 'Check the new OAuth client' : 'Create or switch the OAuth client',
      detail: sentences(
        newIds.length > 0 && `The new client${inBrackets(newIds)} must allow Authorization Code with PKCE.`,
        ...(isSwapped ? [] : secondClient(unswapped)),
        `Keep the scopes and the exact redirect URIs${inBrackets(all('redirectUris'))}.`,
        logins.some(({ provider }) => provider === 'genesys') &&
          'Each other organisation that uses the app must authorise a new id.',
      ),
    },
    {
      title: 'Change the code',
      detail: sentences(
        `Review the login code${inBrackets(all('files'))} as rewritten by pkce-migrate fix, and finish what it leaves.`,
        !isSwapped && "Give fix or pr --client-id OLD=NEW to put a second client's id in place of the old one.",
      ),
    },
    {
      title: 'Test',
      detail:
        'With the PKCE client, try the login, the code exchange, an API call, a denied login and logout, on HTTPS or localhost.',
    },
    {
      title: 'Deploy',
      detail:
        'Deploy only once the client allows PKCE: new code with an unchanged client locks every user out. Keep the old client for a few days: to roll back, redeploy the old code.',
    },
    {
      title: 'Delete the old client',
      detail: `${isSwapped ? 'Delete' : 'If you created a client, delete'} the old one${inBrackets(all('clientIds'))} when nothing signs in with it any more. Update your set-up docs.`,
    },
  ];
}
