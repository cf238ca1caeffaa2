import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../model/errors.js';

const MOST_ATTEMPTS = 5;
const LONGEST_WAIT_SECONDS = 300;

/** Tells the user of a wait or a fallback while a command runs. */
export type Notify = (notice: string) => void;

/** Seconds to wait, from a `Retry-After` header in either of its forms. */
export function retryAfter(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const seconds = Number.isNaN(Number(header)) ? (Date.parse(header) - Date.now()) / 1000 : Number(header);
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

export const isPassingFault = (status: number): boolean => [502, 503, 504].includes(status);

/** Sends again for as long as `waitFor` asks for a wait in seconds, within limits. Returns the last reply. */
export async function withRetries<Reply extends { status: number }>(
  server: string,
  send: () => Promise<Reply>,
  waitFor: (reply: Reply, attempt: number) => number | undefined,
  notify?: Notify,
): Promise<Reply> {
  for (let attempt = 1; ; attempt++) {
    const reply = await send();
    const seconds = waitFor(reply, attempt);
    if (seconds === undefined) return reply;
    const trouble = `${server} ${reply.status < 500 ? 'rate limit reached' : 'is unavailable'} (${reply.status})`;
    if (seconds > LONGEST_WAIT_SECONDS) {
      throw new UserError(`${trouble}. Try again in ${Math.ceil(seconds / 60)} minutes.`);
    }
    if (attempt === MOST_ATTEMPTS) throw new UserError(`${trouble}, ${attempt} times in a row. Try again later.`);
    notify?.(`${trouble}; trying again in ${seconds} s.`);
    await sleep(seconds * 1000);
  }
}
