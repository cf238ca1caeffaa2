import { CHECKLIST_ITEMS } from '../engine/checklist.js';
import type { ChecklistEntry, ChecklistItem, ChecklistStatus } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { fingerprintInApp } from './fingerprint.js';

type Failure = NonNullable<Report['failures']>[number];

export interface MergeInput extends Pick<Report, 'today' | 'deadline'> {
  /** With different names. */
  apps: Report[];
  failures: Failure[];
  /** What goes before each file of an app. By default, its name. */
  folderOf?: (name: string) => string;
}

const WORST_STATUS_FIRST: ChecklistStatus[] = ['fail', 'unknown', 'pass', 'not-applicable'];
const NO_DATE = Number.MAX_SAFE_INTEGER;

/** Smaller is worse: the day on which the login stops, then errors, warnings, failed items and unread files. */
function rank({ findings, checklist, skipped }: Report): number[] {
  const errors = findings.filter(({ severity }) => severity === 'error');
  return [
    errors.reduce((soonest, { deadline }) => Math.min(soonest, deadline?.daysLeft ?? NO_DATE), NO_DATE),
    -errors.length,
    -findings.length,
    -checklist.filter(({ status }) => status === 'fail').length,
    -skipped.length,
  ];
}

/** Orders by the first place at which two lists of numbers differ. */
const compareRanks = (a: number[], b: number[]): number => a.map((value, at) => value - b[at]!).find(Boolean) ?? 0;

function worstFirst(apps: Report[]): Report[] {
  return apps
    .map((app) => ({ app, ranks: rank(app) }))
    .sort((a, b) => compareRanks(a.ranks, b.ranks) || (a.app.name < b.app.name ? -1 : 1))
    .map(({ app }) => app);
}

/** One report over many apps. An item has the worst status of any, and an app that was not audited is `unknown`. */
export function mergeReports({ today, deadline, failures, folderOf = (name) => name, ...input }: MergeInput): Report {
  const apps = worstFirst(input.apps);
  const pathIn = (app: Report, file: string): string => [folderOf(app.name), file].filter(Boolean).join('/');
  const placed = <Entry extends { file: string }>(pick: (app: Report) => Entry[] | undefined): Entry[] =>
    apps.flatMap((app) => (pick(app) ?? []).map((entry) => ({ ...entry, file: pathIn(app, entry.file) })));
  const sum = (pick: (app: Report) => number | undefined): number =>
    apps.reduce((total, app) => total + (pick(app) ?? 0), 0);

  function entryFor(item: ChecklistItem): ChecklistEntry {
    const entryOf = (app: Report): ChecklistEntry | undefined => app.checklist.find((entry) => entry.item === item);
    const statuses = new Set(apps.map((app) => entryOf(app)?.status ?? 'unknown'));
    if (failures.length > 0) statuses.add('unknown');
    const status = WORST_STATUS_FIRST.find((candidate) => statuses.has(candidate)) ?? 'unknown';
    const [evidence] = placed((app) => [entryOf(app)?.evidence].filter((place) => place !== undefined));
    return { item, status, ...(status === 'pass' && evidence && { evidence }) };
  }

  const count = apps.length + failures.length;
  return {
    version: 1,
    name: `${count} ${count === 1 ? 'app' : 'apps'}`,
    today,
    deadline,
    checklist: CHECKLIST_ITEMS.map(entryFor),
    findings: placed(({ name, findings }) =>
      findings.map((finding) => ({ ...finding, fingerprint: fingerprintInApp(name, finding.fingerprint) })),
    ),
    skipped: placed((app) => app.skipped),
    logins: apps.flatMap((app) =>
      app.logins.map((login) => ({ ...login, files: login.files.map((file) => pathIn(app, file)) })),
    ),
    filesScanned: sum((app) => app.filesScanned),
    ...(apps.some((app) => app.coverage) && {
      coverage: {
        searched: sum((app) => app.coverage?.searched),
        leftOut: sum((app) => app.coverage?.leftOut),
        doubtful: placed((app) => app.coverage?.doubtful),
      },
    }),
    ...(apps.some((app) => app.diffs) && { diffs: placed((app) => app.diffs) }),
    ...(apps.some((app) => app.hidden) && {
      hidden: {
        suppressed: sum((app) => app.hidden?.suppressed),
        baselined: sum((app) => app.hidden?.baselined),
        unchanged: sum((app) => app.hidden?.unchanged),
      },
    }),
    ...(apps.some((app) => app.staleBaseline) && { staleBaseline: placed((app) => app.staleBaseline) }),
    apps,
    failures,
  };
}

/** Apps can differ in their Genesys date, through their config or `--deadline`. */
export const earliestDeadline = (reports: Report[]): string | undefined =>
  reports.map(({ deadline }) => deadline.date).sort()[0];
