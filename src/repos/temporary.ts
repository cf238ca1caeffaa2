import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const pending = new Set<() => void>();

function interrupted(signal: NodeJS.Signals): void {
  if (pending.size === 0) return;
  // Another listener holds the signal, as `apply` does while it writes. It takes effect once that one lets go.
  if (process.listenerCount(signal) > 1) return void setTimeout(interrupted, 10, signal).unref();
  cleanUpAll();
  process.kill(process.pid, signal);
}

function cleanUpAll(): void {
  for (const cleanUp of [...pending].reverse()) cleanUp();
}

function listen(method: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[method](signal, interrupted);
  process[method]('exit', cleanUpAll);
}

/** Runs `job`, then `action`, even when the job fails or the user presses Ctrl-C. The action cannot wait for anything. */
export async function cleaningUpAfter<T>(action: () => void, job: () => Promise<T>): Promise<T> {
  const cleanUp = (): void => {
    pending.delete(cleanUp);
    if (pending.size === 0) listen('off');
    action();
  };
  if (pending.size === 0) listen('on');
  pending.add(cleanUp);
  try {
    return await job();
  } finally {
    cleanUp();
  }
}

/** Runs `job`, then removes the folder that `target` names, however the job ends. */
export function removingAfter<T>(target: string, job: () => Promise<T>): Promise<T> {
  return cleaningUpAfter(() => {
    try {
      rmSync(target, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // A folder that a virus scanner still holds must not cost the user the job's result.
    }
  }, job);
}

export function withTemporaryFolder<T>(job: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'pkce-migrate-')));
  return removingAfter(folder, () => job(folder));
}
