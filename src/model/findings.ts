/** rules/catalog.ts adds each rule's id here, so that the layers above the rules can name the type without them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface KnownRules {}

export type RuleId = keyof KnownRules;
export type Severity = 'error' | 'warning';
export type ChecklistItem = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
export type ChecklistStatus = 'pass' | 'fail' | 'not-applicable' | 'unknown';

/** `file` is relative to the audited folder, with forward slashes. Lines and columns start at 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

/** What the rules found, before configuration, suppressions and the baseline apply. */
export interface ScanFinding extends Location {
  ruleId: RuleId;
  severity: Severity;
  endLine: number;
  endColumn: number;
  message: string;
  /** `auto` promises that `fix` removes the finding. */
  fix: 'auto' | 'manual';
  /** On every manual finding: why, and what to do. */
  reason?: string;
  /** The id of the provider that the code signs in to, where the code shows it. */
  provider?: string;
  /** On a deadline finding: the code does not show that the login stops. */
  uncertain?: true;
}

export interface Deadline {
  /** YYYY-MM-DD */
  date: string;
  /** Negative once the date has passed. */
  daysLeft: number;
}

export interface Finding extends ScanFinding {
  /** The date on which this finding stops the login, if its provider has set one. */
  deadline?: Deadline;
  /** Stays the same when the line moves. */
  fingerprint: string;
  /** The lines around the finding, with secrets masked. Where long lines are clipped, they start at `firstColumn`. */
  frame?: { firstLine: number; firstColumn?: number; lines: string[] };
}

export interface SkippedFile {
  file: string;
  reason: string;
}

/** One login flow: the places that sign one app in. */
export interface Login {
  provider?: string;
  grant: 'implicit' | 'code';
  clientIds: string[];
  /** In a plan, the ids that it puts in their place. */
  newClientIds?: string[];
  redirectUris: string[];
  files: string[];
}

export interface ChecklistEntry {
  item: ChecklistItem;
  status: ChecklistStatus;
  /** For a pass, the code that shows it. */
  evidence?: Location;
}
