import type { ChecklistEntry, Deadline, Finding, Login, SkippedFile } from './findings.js';
import type { Coverage } from './scan.js';

/** A unified diff of one file, with secrets masked: for people, not for `git apply`. */
export interface FileDiff {
  file: string;
  diff: string;
}

/** Findings left out, by cause. */
export interface Hidden {
  suppressed: number;
  baselined: number;
  unchanged: number;
}

/** One of several apps in the audited folder. Its findings are those under its folder, and under no deeper one. */
export interface AppFolder {
  /** `.` for the audited folder itself. */
  folder: string;
  /** As the reports for people label it, such as `Will break`. */
  verdict: string;
  checklist: ChecklistEntry[];
  hidden?: Hidden;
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
  /** Absent from reports that were saved before it was counted. */
  coverage?: Coverage;
  appFolders?: AppFolder[];
  /** What `fix` would change, when asked for. */
  diffs?: FileDiff[];
  hidden?: Hidden;
  /** Baseline entries that match nothing any more. */
  staleBaseline?: { ruleId: string; file: string }[];
  /** In a merged report, each app's own report, worst first. The fields above then cover all, with `name/` before each file. */
  apps?: Report[];
  /** In a merged report, the apps that could not be audited. */
  failures?: { name: string; reason: string }[];
}
