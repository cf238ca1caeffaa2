import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Tinypool } from 'tinypool';
import { loadConfig } from '../config/config.js';
import { countdown } from '../model/dates.js';
import { PACKAGE_ROOT } from '../model/package.js';
import type { Report } from '../model/report.js';
import { IMPLICIT_GRANT_ENDS } from '../providers/dates.js';
import { maskSecrets } from '../report/mask.js';
import { DEFAULT_CONCURRENCY, forEachRepo, type RepoOptions } from '../repos/run.js';
import { checkedOptions, type AuditOptions } from './audit.js';
import { readBaseline } from './baseline.js';
import { earliestDeadline, type MergeInput } from './merge.js';
import runJob from './thread.js';

/** Starting a thread and warming it up takes as long as several small audits. */
const FEWEST_APPS_A_THREAD = 8;

async function threadsFor(apps: number, concurrency = DEFAULT_CONCURRENCY): Promise<Tinypool | undefined> {
  const threads = Math.floor(Math.min(availableParallelism(), concurrency, apps / FEWEST_APPS_A_THREAD));
  if (!(threads > 1)) return undefined;
  const { Tinypool } = await import('tinypool');
  return new Tinypool({
    filename: join(PACKAGE_ROOT, 'dist/audit-thread.js'),
    minThreads: threads,
    maxThreads: threads,
  });
}

/** Audits each path or git URL. One that fails is listed, and does not stop the rest. */
export async function auditEach(
  sources: string[],
  options: AuditOptions & RepoOptions,
): Promise<MergeInput & { sourceOf: Map<string, string> }> {
  // A fault in what all the apps share is one error, not one failure for each.
  const settings = checkedOptions(options);
  const baselineEntries = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  if (options.config !== undefined) loadConfig('.', options.config);

  const sourceOf = new Map<string, string>();
  const threads = await threadsFor(sources.length, options.concurrency);
  const { results, failures } = await forEachRepo(sources, options, (folder, name, source): Promise<Report> => {
    sourceOf.set(name, source);
    const job = { folder, name, settings, baselineEntries };
    return threads ? (threads.run(job) as Promise<Report>) : runJob(job);
  }).finally(() => threads?.destroy());
  const apps = results.map(({ name, value }) => ({ ...value, name }));
  return {
    apps,
    failures: failures.map(({ name, reason }) => ({ name, reason: maskSecrets(reason) })),
    today: settings.today,
    deadline: countdown(earliestDeadline(apps) ?? settings.deadline ?? IMPLICIT_GRANT_ENDS.genesys, settings.today),
    sourceOf,
  };
}
