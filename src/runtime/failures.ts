import { framePath, loadType, page } from './page.js';
import { remove, save, saved } from './storage.js';

interface Tally {
  failures: number;
  cause?: string;
  /** A login has left this frame, and has not come back. */
  isAway: boolean;
}

export const MOST_FAILURES = 2;
const NO_CALLBACK = 'No code came back: a redirect at the redirect URI may drop the query';

const tallyKey = (): string => `tries:${framePath()}:`;

/** Hands the count on to the next page. A loop is quick, so a minute is long enough to remember it. */
export function saveTally(isAway: boolean): void {
  // Frames whose position is unknown would take each other's logins for their own.
  const tally: Tally = { failures: page.failures, cause: page.cause, isAway: isAway && !framePath().includes('-') };
  if (tally.failures || tally.isAway) save(tallyKey(), tally, 1);
  else forgetTally();
}

export function forgetTally(): void {
  remove(tallyKey());
}

export function countFailure(cause: string): void {
  page.failures++;
  page.cause = cause;
  saveTally(false);
}

export function resetFailures(): void {
  page.failures = 0;
  forgetTally();
}

/** A login that has left counts as a failure if the next page is no callback, unless the user went back. */
export function loadTally(isCallback: boolean): void {
  const tally = saved(tallyKey())[0] as Tally | undefined;
  if (!tally) return;
  page.failures = tally.failures;
  page.cause = tally.cause;
  if (tally.isAway && !isCallback && loadType() === 'navigate') countFailure(NO_CALLBACK);
  else saveTally(false);
}
