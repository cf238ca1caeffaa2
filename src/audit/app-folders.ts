// What a report says of each app, where the audited folder holds several.
import { checklistOf } from '../engine/checklist.js';
import { groupByFolder } from '../model/folders.js';
import type { AppFolder, Hidden, Report } from '../model/report.js';
import type { Scan, ScanOptions } from '../model/scan.js';
import { reportsByFolder } from '../report/folders.js';
import { verdictOf } from '../report/verdict.js';

export interface HiddenFinding {
  file: string;
  cause: keyof Hidden;
}

/** The field for a report, which has none if nothing is hidden. */
export function hiddenField(findings: HiddenFinding[] = []): { hidden?: Hidden } {
  const hidden = { suppressed: 0, baselined: 0, unchanged: 0 };
  for (const { cause } of findings) hidden[cause]++;
  return findings.length ? { hidden } : {};
}

export function appFoldersOf(scan: Scan, hidden: HiddenFinding[], options: ScanOptions): AppFolder[] | undefined {
  const folders = scan.appFolders?.map(({ folder }) => folder) ?? [];
  const split = <Item extends { file: string }>(items: Item[]): Map<string, Item[]> =>
    groupByFolder(items, folders, ({ file }) => file);
  const [findings, skipped, hiddenIn] = [split(scan.findings), split(scan.skipped), split(hidden)];
  return scan.appFolders?.map(({ folder, evidence }) => {
    const own = { ...scan, evidence, findings: findings.get(folder) ?? [], skipped: skipped.get(folder) ?? [] };
    return { folder, verdict: '', checklist: checklistOf(own, options), ...hiddenField(hiddenIn.get(folder)) };
  });
}

/** A verdict depends on the day, so it is set last, and again when a saved report is opened. */
export function withFolderVerdicts(report: Report): Report {
  if (!report.appFolders) return report;
  const parts = reportsByFolder(report);
  return {
    ...report,
    appFolders: report.appFolders.map((app, at) => ({ ...app, verdict: verdictOf(parts[at]!).label })),
  };
}
