/** Bad input or a failed step that the user can act on. The command line prints the message alone and exits 2. */
export class UserError extends Error {
  override name = 'UserError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
