import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError, messageOf } from '../model/errors.js';
import { redact } from './redact.js';
import { isGitUrl, uniqueNames } from './source.js';

export const DEFAULT_CONCURRENCY = 4;

export interface RepoProgress {
  name: string;
  /** How many have finished, this one included. */
  done: number;
  total: number;
  /** Why this one failed, if it did. */
  reason?: string;
}

export interface RepoOptions {
  concurrency?: number;
  /** Called as each repository finishes. */
  onProgress?: (progress: RepoProgress) => void;
}

export interface RepoResults<T> {
  results: { name: string; value: T }[];
  failures: { name: string; reason: string }[];
}

export const needsCloning = (source: string): boolean => isGitUrl(source) && !existsSync(source);

function withoutRepeats(sources: string[]): string[] {
  return [...new Map(sources.map((source) => [needsCloning(source) ? source : resolve(source), source])).values()];
}

/**
 * Runs `job` on each path, and on a temporary clone of each git URL. One failure does not stop the rest.
 * Results and failures keep the order of `sources`; a source given twice runs once.
 */
export async function forEachRepo<T>(
  sources: string[],
  { concurrency = DEFAULT_CONCURRENCY, onProgress }: RepoOptions,
  job: (folder: string, name: string, source: string) => Promise<T>,
): Promise<RepoResults<T>> {
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw new UserError('--concurrency must be a whole number, 1 or more.');
  }
  const distinct = withoutRepeats(sources);
  const names = uniqueNames(distinct);
  let done = 0;

  async function run(source: string, name: string): Promise<T> {
    if (!needsCloning(source)) return job(source, name, source);
    const { withClone } = await import('./clone.js');
    return withClone(source, name, (folder) =>
      job(folder, name, source).catch((error: unknown) => {
        // The clone will be gone by the time that anyone reads this.
        throw new UserError(messageOf(error).replaceAll(folder, name), { cause: error });
      }),
    );
  }

  const { default: pLimit } = await import('p-limit');
  const outcomes = await pLimit(concurrency).map(distinct, async (source, index) => {
    const name = names[index]!;
    const outcome = await run(source, name).then(
      (value) => ({ name, value }),
      (error: unknown) => ({ name, reason: redact(messageOf(error)) }),
    );
    onProgress?.({
      name,
      done: ++done,
      total: distinct.length,
      ...('reason' in outcome && { reason: outcome.reason }),
    });
    return outcome;
  });
  return {
    results: outcomes.filter((outcome) => 'value' in outcome),
    failures: outcomes.filter((outcome) => 'reason' in outcome),
  };
}
