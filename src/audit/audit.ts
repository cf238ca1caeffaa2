import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { parseRuleChoices } from '../../rules/catalog.js';
import { loadConfig, type Config } from '../config/config.js';
import { scanOptionsOf } from '../config/scan-options.js';
import { checklistOf, silencedIn } from '../engine/checklist.js';
import { scan } from '../engine/scan.js';
import { checkedDate, countdown, currentDate } from '../model/dates.js';
import type { Finding, RuleId } from '../model/findings.js';
import type { FixOptions } from '../model/plan.js';
import type { FileDiff, Report } from '../model/report.js';
import type { Scan, ScanOptions } from '../model/scan.js';
import { appFoldersOf, hiddenField, withFolderVerdicts, type HiddenFinding } from './app-folders.js';
import { baselineOf, readBaseline, type Baseline } from './baseline.js';
import { endDateOf, endDates } from './deadline.js';
import { describeFindings } from './findings.js';
import { maskReport } from './masking.js';

export interface AuditOptions {
  /** The config file. By default, the nearest pkce-migrate.config.json. */
  config?: string;
  /** A file of known findings to leave out. */
  baseline?: string;
  /** A git ref. Only the findings that the work since then touches are reported. */
  since?: string;
  only?: RuleId[];
  skip?: RuleId[];
  /** YYYY-MM-DD. By default, the local date. */
  today?: string;
  /** YYYY-MM-DD on which Genesys Cloud removes the implicit grant. */
  deadline?: string;
  /** Adds what `fix` would change. */
  diffs?: boolean;
}

/** Options that are checked, with the baseline read. */
export type AuditSettings = Omit<AuditOptions, 'baseline'> & { today: string; baseline?: Baseline };

export function checkedOptions(options: AuditOptions): Omit<AuditSettings, 'baseline'> {
  const { config, since, only, skip, today = currentDate(), deadline, diffs } = options;
  return {
    config,
    since,
    diffs,
    ...parseRuleChoices({ only, skip }),
    today: checkedDate(today, '--today'),
    deadline: deadline === undefined ? undefined : checkedDate(deadline, '--deadline'),
  };
}

async function plannedDiffs(path: string, findings: Finding[], options: FixOptions): Promise<FileDiff[]> {
  // `fix` takes folders only.
  if (!findings.some(({ fix }) => fix === 'auto') || !statSync(path).isDirectory()) return [];
  const [{ planFix }, { diffsOf }] = await Promise.all([import('../engine/plan.js'), import('../report/patch.js')]);
  return diffsOf(await planFix(path, options));
}

/** What a scan found, before a report picks from it. */
interface Examined {
  path: string;
  config: Config;
  options: ScanOptions;
  result: Scan;
}

async function examine(path: string, settings: AuditSettings): Promise<Examined> {
  const config = loadConfig(path, settings.config);
  const options = scanOptionsOf(config, path);
  return { path, config, options, result: await scan(path, options) };
}

async function reportOn({ path, config, options, result }: Examined, settings: AuditSettings): Promise<Report> {
  const { baseline, since, only, skip, today } = settings;
  const all = describeFindings(result);
  const isChanged =
    since === undefined
      ? () => true
      : await (await import('./since.js')).changedSince(since, { path, root: result.root, findings: all }, options);
  const dates = endDates(config.providers, settings.deadline);

  const hidden: HiddenFinding[] = [];
  const findings: Finding[] = [];
  const silenced = silencedIn(result, options);
  for (const [index, finding] of all.entries()) {
    const { ruleId, file } = finding;
    const severity = config.rules?.[ruleId] ?? finding.severity;
    const isUnwanted = (only !== undefined && !only.includes(ruleId)) || skip?.includes(ruleId);
    const date = endDateOf(finding, dates);
    if (severity === 'off' || silenced[index] || isUnwanted) hidden.push({ file, cause: 'suppressed' });
    else if (baseline?.has(finding)) hidden.push({ file, cause: 'baselined' });
    else if (!isChanged(finding)) hidden.push({ file, cause: 'unchanged' });
    else findings.push({ ...finding, severity, ...(date && { deadline: countdown(date, today) }) });
  }

  const appFolders = appFoldersOf(result, hidden, options);
  const report = maskReport({
    version: 1,
    name: basename(result.root) || result.root,
    today,
    deadline: countdown(dates.get('genesys'), today),
    checklist: checklistOf(result, options),
    findings,
    skipped: result.skipped,
    logins: result.logins,
    filesScanned: result.filesScanned,
    coverage: result.coverage,
    ...(appFolders && { appFolders }),
    ...(settings.diffs && { diffs: await plannedDiffs(path, findings, { ...options, only, skip }) }),
    ...hiddenField(hidden),
    ...(baseline && { staleBaseline: baseline.stale(all, result.skipped) }),
  });
  return withFolderVerdicts(report);
}

export async function auditWith(path: string, settings: AuditSettings): Promise<Report> {
  return reportOn(await examine(path, settings), settings);
}

/** Scans once. The function gives the report on the work since a git ref, or without one on all of it. */
export async function reporterFor(path: string, options: AuditOptions): Promise<(since?: string) => Promise<Report>> {
  const baseline = options.baseline === undefined ? undefined : baselineOf(readBaseline(options.baseline));
  const settings = { ...checkedOptions(options), baseline };
  const examined = await examine(path, settings);
  return (since) => reportOn(examined, { ...settings, since });
}

/** Audits a folder or one file. It never writes. */
export async function audit(path: string, options: AuditOptions = {}): Promise<Report> {
  return (await reporterFor(path, options))(options.since);
}
