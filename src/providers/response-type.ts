const wordsOf = (responseType: string): string[] => responseType.split(/%20|[\s+,]/);

/** Whether a response type has the authorize endpoint return an access token. */
export const asksForToken = (responseType: string): boolean => wordsOf(responseType).includes('token');

/** Also true for `id_token` with no `code`, which OpenID Connect counts as its implicit flow. */
export function isImplicitType(responseType: string): boolean {
  const words = wordsOf(responseType);
  return words.includes('token') || (words.includes('id_token') && !words.includes('code'));
}
