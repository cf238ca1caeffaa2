import type { Report } from '../model/report.js';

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
