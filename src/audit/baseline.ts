import { readJsonFile } from '../config/json-file.js';
import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { fingerprintInApp } from './fingerprint.js';

export type BaselineEntry = Pick<Finding, 'ruleId' | 'file' | 'fingerprint'>;

export const readBaseline = (path: string): BaselineEntry[] =>
  readJsonFile<{ findings: BaselineEntry[] }>(path, 'baseline').findings;

/** Holds no code and no line numbers, so it leaks nothing and changes only when the findings do. */
export function baselineText({ findings }: Report): string {
  const key = ({ file, ruleId, fingerprint }: BaselineEntry): string => `${file}\0${ruleId}\0${fingerprint}`;
  const entries = findings
    .map(({ ruleId, file, fingerprint }) => ({ ruleId, file, fingerprint }))
    .sort((a, b) => (key(a) < key(b) ? -1 : 1));
  return `${JSON.stringify({ version: 1, findings: entries }, null, 2)}\n`;
}

export interface Baseline {
  has(finding: Finding): boolean;
  /** The entries that match none of the findings. Nothing is known of a skipped file, so its entries are not stale. */
  stale(findings: Finding[], skipped: Report['skipped']): NonNullable<Report['staleBaseline']>;
}

/** With `app`, the entries come from a merged report, and only that app's count. */
export function baselineOf(allEntries: BaselineEntry[], app?: string): Baseline {
  const prefix = app === undefined ? '' : `${app}/`;
  const entries = allEntries
    .filter(({ file }) => file.startsWith(prefix))
    .map((entry) => ({ ...entry, file: entry.file.slice(prefix.length) }));
  const known = new Set(entries.map(({ fingerprint }) => fingerprint));
  const keyOf = ({ fingerprint }: Finding): string =>
    app === undefined ? fingerprint : fingerprintInApp(app, fingerprint);
  return {
    has: (finding) => known.has(keyOf(finding)),
    stale(findings, skipped) {
      const present = new Set(findings.map(keyOf));
      const unread = new Set(skipped.map(({ file }) => file));
      return entries
        .filter(({ file, fingerprint }) => !present.has(fingerprint) && !unread.has(file))
        .map(({ ruleId, file }) => ({ ruleId, file }));
    },
  };
}
