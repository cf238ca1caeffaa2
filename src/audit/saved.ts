import { resolve } from 'node:path';
import { readJsonFile } from '../config/json-file.js';
import { checkedDate, countdown } from '../model/dates.js';
import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { maskSecrets } from '../report/mask.js';
import { withFolderVerdicts } from './app-folders.js';
import { maskReport } from './masking.js';
import { earliestDeadline, mergeReports } from './merge.js';

function refreshedFinding({ ...finding }: Finding, today: string): Finding {
  const { deadline, frame } = finding;
  if (deadline) finding.deadline = countdown(deadline.date, today);
  if (frame?.lines.length) finding.frame = { ...frame, lines: maskSecrets(frame.lines.join('\n')).split('\n') };
  return finding;
}

/** Counts the days from `today`, and masks again, since a saved file may have been edited. */
const refreshed = (report: Report, today: string): Report =>
  maskReport({
    ...report,
    today,
    deadline: countdown(report.deadline.date, today),
    findings: report.findings.map((finding) => refreshedFinding(finding, today)),
  });

/** CI jobs often check out different repositories into folders of one name. */
function withOwnNames(apps: Report[]): Report[] {
  const taken = new Set<string>();
  return apps.map((app) => {
    let { name } = app;
    for (let number = 2; taken.has(name); number++) name = `${app.name} (${number})`;
    taken.add(name);
    return { ...app, name };
  });
}

/** Merges saved JSON reports, which may be merged ones. Days count from `date`, or else from the newest report. */
export function mergeSavedReports(files: string[], date?: string): Report {
  const distinct = new Map(files.map((file) => [resolve(file), file]));
  const reports = [...distinct.values()].map((file) => readJsonFile<Report>(file, 'report'));
  const days = reports.map((report) => report.today).sort();
  const today = checkedDate(date ?? days.at(-1) ?? '', '--today');
  const apps = reports
    .flatMap((report) => report.apps ?? report)
    .map((app) => withFolderVerdicts(refreshed(app, today)));
  if (reports.length === 1 && !reports[0]?.apps) return apps[0]!;
  return mergeReports({
    apps: withOwnNames(apps),
    failures: reports
      .flatMap((report) => report.failures ?? [])
      .map(({ name, reason }) => ({ name, reason: maskSecrets(reason) })),
    today,
    deadline: countdown(earliestDeadline(reports)!, today),
  });
}
