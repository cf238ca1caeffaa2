import { loadConfig } from '../config/config.js';
import { countdown } from '../model/dates.js';
import type { Report } from '../model/report.js';
import { IMPLICIT_GRANT_ENDS } from '../providers/dates.js';
import { maskSecrets } from '../report/mask.js';
import { forEachRepo, type RepoOptions } from '../repos/run.js';
import { auditWith, checkedOptions, type AuditOptions } from './audit.js';
import { baselineOf, readBaseline } from './baseline.js';
import { earliestDeadline, type MergeInput } from './merge.js';

/** Audits each path or git URL. One that fails is listed, and does not stop the rest. */
export async function auditEach(
  sources: string[],
  options: AuditOptions & RepoOptions,
): Promise<MergeInput & { sourceOf: Map<string, string> }> {
  // A fault in what all the apps share is one error, not one failure for each.
  const settings = checkedOptions(options);
  const entries = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  if (options.config !== undefined) loadConfig('.', options.config);

  const sourceOf = new Map<string, string>();
  const { results, failures } = await forEachRepo(sources, options, (folder, name, source): Promise<Report> => {
    sourceOf.set(name, source);
    return auditWith(folder, { ...settings, baseline: entries && baselineOf(entries, name) });
  });
  const apps = results.map(({ name, value }) => ({ ...value, name }));
  return {
    apps,
    failures: failures.map(({ name, reason }) => ({ name, reason: maskSecrets(reason) })),
    today: settings.today,
    deadline: countdown(earliestDeadline(apps) ?? settings.deadline ?? IMPLICIT_GRANT_ENDS.genesys, settings.today),
    sourceOf,
  };
}
