// The report on a folder of several apps, taken apart.
import { groupByFolder } from '../model/folders.js';
import type { Report } from '../model/report.js';

export const OUTSIDE_APPS = '(other files)';

/** A report for each app in the folder, and one for the files outside them if there is anything to say of those. */
export function reportsByFolder({ appFolders = [], ...report }: Report): Report[] {
  const folders = appFolders.map(({ folder }) => folder);
  const split = <Item extends { file: string }>(items: Item[] = []): Map<string, Item[]> =>
    groupByFolder(items, folders, ({ file }) => file);
  const [findings, skipped, doubtful] = [
    split(report.findings),
    split(report.skipped),
    split(report.coverage?.doubtful),
  ];
  const logins = groupByFolder(report.logins, folders, ({ files }) => files[0] ?? '');
  const diffs = split(report.diffs);
  const partOf = (folder: string): Report => ({
    version: 1,
    name: folder || OUTSIDE_APPS,
    today: report.today,
    deadline: report.deadline,
    checklist: [],
    findings: findings.get(folder) ?? [],
    skipped: skipped.get(folder) ?? [],
    logins: logins.get(folder) ?? [],
    filesScanned: 0,
    coverage: { searched: 0, leftOut: 0, doubtful: doubtful.get(folder) ?? [] },
  });
  const apps = appFolders.map(({ folder, checklist, hidden }, at) => ({
    ...partOf(folder),
    checklist,
    hidden,
    // A change outside the apps, such as a helper that they share, is shown with the first.
    diffs: [folder, ...(at === 0 ? [''] : [])].flatMap((owner) => diffs.get(owner) ?? []),
  }));
  return [findings, skipped, doubtful].some((part) => part.has('')) ? [...apps, partOf('')] : apps;
}
