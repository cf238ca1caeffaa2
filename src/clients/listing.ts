import { UserError } from '../model/errors.js';
import { grantNamed } from './grants.js';
import { twinNamedIn } from './twins.js';
import type { OAuthClient } from './types.js';

export interface Listing {
  clients: OAuthClient[];
  nextUri?: string;
}

const fieldsOf = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};

/** Copies the safe fields by name, so that the secret goes no further than this function. */
function clientFrom(entity: unknown, index: number, origin: string): OAuthClient {
  const fields = fieldsOf(entity);
  const { id, secret, accessTokenValiditySeconds: seconds } = fields;
  if (typeof id !== 'string' || id.trim() === '') {
    throw new UserError(`${origin} is not a list of OAuth clients: entry ${index + 1} has no id.`);
  }
  const withoutSecret = (text: string): string =>
    typeof secret === 'string' && secret.length >= 8 ? text.replaceAll(secret, '***') : text;
  const texts = (field: string): string[] =>
    [fields[field]]
      .flat()
      .filter((value) => typeof value === 'string')
      .map(withoutSecret);
  const text = (field: string): string => texts(field).join(' ');
  const twinOf = twinNamedIn(text('description'));
  return {
    id: id.trim(),
    name: text('name'),
    grant: grantNamed(text('authorizedGrantType')),
    state: text('state').toLowerCase() || 'active',
    redirectUris: texts('registeredRedirectUri'),
    ...('scope' in fields && { scopes: texts('scope') }),
    ...(typeof seconds === 'number' && { tokenSeconds: seconds }),
    ...(twinOf && { twinOf }),
  };
}

function entitiesOf(json: unknown): unknown {
  const { entities, total } = fieldsOf(json);
  if (Array.isArray(json)) return json;
  if ('id' in fieldsOf(json) && entities === undefined) return [json];
  return entities ?? (total === 0 ? [] : undefined);
}

/** Reads a page of the API, an array of clients or one client. */
export function parseListing(text: string, origin: string): Listing {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's own message quotes the text around the fault, which may be a secret.
    const hint = /\P{ASCII}/u.test(text) ? ' If its encoding is not UTF-8, save it as that.' : '';
    throw new UserError(`${origin} is not valid JSON.${hint}`);
  }
  const entities = entitiesOf(json);
  if (!Array.isArray(entities)) throw new UserError(`${origin} is not a list of OAuth clients: it has no "entities".`);
  const { nextUri } = fieldsOf(json);
  return {
    clients: entities.map((entity, index) => clientFrom(entity, index, origin)),
    nextUri: typeof nextUri === 'string' && nextUri !== '' ? nextUri : undefined,
  };
}
