// What a report says beside its verdict and findings.
import type { Report } from '../model/report.js';
import { earliest, gapsOf, verdictOf } from './verdict.js';
import { count, longDate, when } from './wording.js';

export interface NoticeList {
  heading: string;
  entries: { subject: string; text: string }[];
}

/** What a report for people lists beside its findings. Empty lists are left out. */
export const noticeLists = ({ failures = [], skipped, coverage, staleBaseline = [] }: Report): NoticeList[] =>
  [
    {
      heading: 'Apps that could not be audited',
      entries: failures.map(({ name, reason }) => ({ subject: name, text: reason })),
    },
    {
      heading: 'Skipped files, which may hold findings',
      entries: skipped.map(({ file, reason }) => ({ subject: file, text: reason })),
    },
    {
      heading: 'Files that could hold a login and were not analysed',
      entries: (coverage?.doubtful ?? []).map(({ file, reason }) => ({ subject: file, text: reason })),
    },
    {
      heading: 'Stale baseline entries',
      entries: staleBaseline.map(({ file, ruleId }) => ({ subject: file, text: `${ruleId} is no longer found here` })),
    },
  ].filter(({ entries }) => entries.length > 0);

/** A frame's login can end before the date that the headline gives. */
function earlierRisk(report: Report): string[] {
  const framed = earliest(report.findings.filter(({ ruleId }) => ruleId === 'framed-login'))?.deadline;
  const stated = verdictOf(report).deadline;
  const isEarlier = framed && stated && framed.daysLeft < stated.daysLeft;
  return isEarlier ? [`In a frame it may fail sooner, from ${when(framed)}.`] : [];
}

/** What the headline leaves out, a sentence each. */
export const caveatsOf = (report: Report): string[] => [...earlierRisk(report), ...gapsOf(report)];

/** How far the verdict rests on analysis. Empty for a saved report that does not say. */
export function coverageNote({ filesScanned, coverage }: Report): string {
  if (!coverage) return '';
  const { searched, leftOut } = coverage;
  return `${count(filesScanned - searched, 'file')} analysed, ${searched} only searched as text, ${leftOut} left out.`;
}

/** The Genesys Cloud deadline, which every report for people states, whatever the app signs in to. */
export const deadlineNote = ({ deadline }: Report): string =>
  `Genesys Cloud ${deadline.daysLeft < 0 ? 'removed' : 'removes'} the implicit grant on ${when(deadline)}.`;

export const scopeNote = ({ filesScanned, today }: Report): string =>
  `${count(filesScanned, 'file')} scanned on ${longDate(today)}.`;
