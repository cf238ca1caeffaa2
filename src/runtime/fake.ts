import type { LoginReply } from './login.js';
import { page } from './page.js';

/** For unit tests: the app finds a login just ended, with these fields, and asks no server. `null` undoes it. */
export function fakeLogin(fields: Partial<LoginReply> | null = {}): void {
  const token = { access_token: 'test-token', token_type: 'bearer', expires_in: '3600' };
  page.reply = fields ? (Object.assign(fields.error ? {} : token, fields) as LoginReply) : undefined;
  page.isFake = Boolean(fields);
  page.readAt = undefined;
}
