// Recognises the PKCE client that was made to take the place of an implicit one.
import { isUsableId } from '../config/client-ids.js';
import type { OAuthClient, Twin } from './types.js';

const TWIN_MARK = /\bPKCE twin of ([\w-]+)/;

/** The description by which a later run knows the twin, whatever else is changed. */
export const twinDescription = ({ id }: OAuthClient): string => `PKCE twin of ${id}`;
export const twinName = ({ name, id }: OAuthClient): string => `${name || id} (PKCE)`;
export const twinNamedIn = (description: string): string | undefined => TWIN_MARK.exec(description)?.[1];

const missingFrom = (held: string[] = [], needed: string[] = []): string[] =>
  needed.filter((item) => !held.includes(item));

function faultsOf(twin: OAuthClient, client: OAuthClient): string[] {
  return [
    ...(twin.state === 'active' || twin.state === client.state ? [] : [`is ${twin.state}`]),
    ...missingFrom(twin.redirectUris, client.redirectUris).map((uri) => `lacks the redirect URI ${uri}`),
    ...missingFrom(twin.scopes, client.scopes).map((scope) => `lacks the scope ${scope}`),
  ];
}

/** For a twin that was made by hand, under any name. */
function hasSameSettings(one: OAuthClient, other: OAuthClient): boolean {
  return one.redirectUris.length > 0 && !faultsOf(one, other).length && !faultsOf(other, one).length;
}

/** A wrong guess would send an app to another app's client, so only a match that is unique both ways counts. */
export function twinOf(client: OAuthClient, all: OAuthClient[]): Twin | undefined {
  if (client.grant !== 'TOKEN' || !isUsableId(client.id)) return undefined;
  const implicit = all.filter(({ grant }) => grant === 'TOKEN');
  const candidates = all.filter(({ grant, id }) => grant === 'CODE' && isUsableId(id));
  const onlyMatch = (fits: (twin: OAuthClient, old: OAuthClient) => boolean): OAuthClient | undefined => {
    const [twin, another] = candidates.filter((other) => !other.twinOf && fits(other, client));
    return twin && !another && implicit.filter((old) => fits(twin, old)).length === 1 ? twin : undefined;
  };
  const marked = candidates.filter((other) => other.twinOf?.toLowerCase() === client.id.toLowerCase());
  const twin =
    marked.find((other) => !faultsOf(other, client).length) ??
    marked[0] ??
    onlyMatch((other, old) => other.name === twinName(old)) ??
    onlyMatch(hasSameSettings);
  return twin && { id: twin.id, name: twin.name, faults: faultsOf(twin, client) };
}
