export const SECRET = 'Zq8-not-a-real-client-secret-0123456789';

export const idOf = (number) => `0000000${number}-aaaa-4bbb-8ccc-dddddddddddd`;

/** An entity as GET /api/v2/oauth/clients returns it. */
export const entity = (number, authorizedGrantType, more = {}) => ({
  id: idOf(number),
  name: `Client ${number}`,
  accessTokenValiditySeconds: 86400,
  registeredRedirectUri: [`https://app${number}.example.com/`],
  scope: ['users:readonly'],
  secret: SECRET,
  authorizedGrantType,
  state: 'active',
  selfUri: `/api/v2/oauth/clients/${idOf(number)}`,
  ...more,
});

export const page = (entities, nextUri) => ({ entities, pageSize: 25, pageNumber: 1, total: entities.length, nextUri });
