import type { ChecklistEntry, Deadline, Finding, Login, SkippedFile } from './findings.js';

/** A unified diff of one file, with secrets masked: for people, not for `git apply`. */
export interface FileDiff {
  file: string;
  diff: string;
}

export interface Report {
  version: 1;
  /** The audited folder's name. */
  name: string;
  today: string;
  deadline: Deadline;
  checklist: ChecklistEntry[];
  findings: Finding[];
  skipped: SkippedFile[];
  logins: Login[];
  filesScanned: number;
  /** What `fix` would change, when asked for. */
  diffs?: FileDiff[];
  /** Findings left out, by cause. */
  hidden?: { suppressed: number; baselined: number; unchanged: number };
  /** Baseline entries that match nothing any more. */
  staleBaseline?: { ruleId: string; file: string }[];
  /** In a merged report, each app's own report, worst first. The fields above then cover all, with `name/` before each file. */
  apps?: Report[];
  /** In a merged report, the apps that could not be audited. */
  failures?: { name: string; reason: string }[];
}
