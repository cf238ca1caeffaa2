/** An address that the page might be opened at. What a piece of code makes of several shows what the code is for. */
export interface Sample {
  reply: Record<string, string>;
  hash: string;
  href: string;
}

export const TOKEN_SAMPLE = 0;
export const ERROR_SAMPLE = 2;
export const EMPTY_SAMPLE = 3;

/** A fragment that is the app's own. */
export const ROUTE: Sample = { reply: {}, hash: '#/item/7', href: 'https://app.example/page.html#/item/7' };

/** What a login server may put in the fragment. Any other key there is the app's own. */
export const REPLY_KEY =
  /^#?(access_token|token_type|expires_in|ext_expires_in|state|scope|error|error_description|error_uri|session_state|uid|account_id|team_id)$/;

function sample(reply: Record<string, string>, search: string, lead: string): Sample {
  const pairs = Object.entries(reply).map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
  const hash = pairs.length ? `#${lead}${pairs.join('&')}` : '';
  return { reply, hash, href: `https://app.example/page.html${search}${hash}` };
}

function samples(search: string, lead: string, typeFirst: boolean): Sample[] {
  const token = (access_token: string, expires_in: string): Record<string, string> =>
    typeFirst ? { access_token, token_type: 'Bearer', expires_in } : { access_token, expires_in, token_type: 'bearer' };
  return [
    { ...token('Tq7x2', '86399'), state: 's 1', scope: 'a b' },
    token('Zk40vv9', '599'),
    { error: 'access_denied', error_description: 'No thanks', state: 's 2' },
    {},
  ].map((reply) => sample(reply, search, lead));
}

/** Tried in turn: code that works today may count on there being no query, or on the token not coming first. */
export function sampleSets(providerId?: string): Sample[][] {
  const typeFirst = providerId !== 'genesys';
  return [samples('?own=1', '', typeFirst), samples('', '', typeFirst), samples('', 'x=1&', typeFirst)];
}
