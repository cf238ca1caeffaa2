// A twin as the API and Terraform take it.
import { twinDescription, twinName } from './twins.js';
import type { OAuthClient } from './types.js';

/** The API's `OAuthClientRequest`, less the roles, which only the client credentials grant has. */
export interface TwinRequest {
  name: string;
  description: string;
  authorizedGrantType: 'CODE';
  accessTokenValiditySeconds?: number;
  registeredRedirectUri: string[];
  scope?: string[];
  state: string;
}

/** The state is copied, so that a twin does not give back access that someone took away. */
export const twinRequest = (client: OAuthClient): TwinRequest => ({
  name: twinName(client),
  description: twinDescription(client),
  authorizedGrantType: 'CODE',
  accessTokenValiditySeconds: client.tokenSeconds,
  registeredRedirectUri: client.redirectUris,
  scope: client.scopes,
  state: client.state,
});

function hclValue(value: string | number | string[]): string {
  if (Array.isArray(value)) return `[${value.map(hclValue).join(', ')}]`;
  if (typeof value === 'number') return String(value);
  const escaped = value
    .replace(/["\\]/g, '\\$&')
    .replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`)
    // Terraform would evaluate ${…} and %{…}.
    .replace(/([$%])\{/g, '$1$1{');
  return `"${escaped}"`;
}

/** A `genesyscloud_oauth_client` resource, laid out as `terraform fmt` would. */
export function twinTerraform(request: TwinRequest, label: string): string {
  const attributes = Object.entries({
    name: request.name,
    description: request.description,
    authorized_grant_type: request.authorizedGrantType,
    access_token_validity_seconds: request.accessTokenValiditySeconds,
    registered_redirect_uris: request.registeredRedirectUri,
    scopes: request.scope,
    // The provider knows no `disabled`.
    state: request.state === 'active' ? 'active' : 'inactive',
  }).flatMap(([name, value]) => (value === undefined ? [] : { name, value }));
  const width = Math.max(...attributes.map(({ name }) => name.length));
  return [
    `resource "genesyscloud_oauth_client" "${label}" {`,
    ...attributes.map(({ name, value }) => `  ${name.padEnd(width)} = ${hclValue(value)}`),
    '}',
    '',
  ].join('\n');
}
