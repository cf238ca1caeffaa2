/** An address that the page might be opened at. What a piece of code makes of several shows what the code is for. */
export interface Sample {
  reply: Record<string, string>;
  hash: string;
  href: string;
}

export const TOKEN_SAMPLE = 0;
export const EMPTY_SAMPLE = 3;

/** What a login server may put in the fragment. Any other key there is the app's own. */
export const REPLY_KEY =
  /^(access_token|token_type|expires_in|ext_expires_in|state|scope|error|error_description|error_uri|session_state|uid|account_id|team_id)$/;

/** Two tokens, a denial and no reply, each at the end of `page`. Providers differ in the order of a token's fields. */
export function samplesAt(page: string, state: string, providerId?: string): Sample[] {
  const token = (access_token: string, expires_in: string): Record<string, string> =>
    providerId === 'genesys'
      ? { access_token, expires_in, token_type: 'bearer' }
      : { access_token, token_type: 'Bearer', expires_in };
  const replies = [
    { ...token('Tq7x2', '86399'), state: `${state} 1`, scope: 'a b' },
    token('Zk40vv9', '599'),
    { error: 'access_denied', error_description: 'No thanks', state: `${state} 2` },
    {},
  ];
  return replies.map((reply: Record<string, string>) => {
    const pairs = Object.entries(reply).map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
    const hash = pairs.length ? `#${pairs.join('&')}` : '';
    return { reply, hash, href: `https://app.example${page}${hash}` };
  });
}
