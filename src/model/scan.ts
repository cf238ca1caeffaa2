import type { ChecklistItem, Location, Login, RuleId, ScanFinding, SkippedFile } from './findings.js';

/** A provider from the config file, which `fix` then treats as able to do PKCE from a browser. */
export interface CustomProvider {
  id: string;
  name?: string;
  /** Host names of its authorize endpoint; `*.` matches any subdomain. */
  hosts: string[];
  tokenEndpoint?: string;
  /** YYYY-MM-DD on which it removes the implicit grant. */
  deadline?: string;
}

export interface ScanOptions {
  providers?: CustomProvider[];
  /** Text to use in place of what is on disk, by absolute path. */
  overlay?: Map<string, string>;
  /** Findings that the user has silenced. `fix` leaves them, and any flow that holds one, alone. */
  isSilenced?: (finding: Location & { ruleId: RuleId }, fileText: string) => boolean;
}

/** What was not analysed. */
export interface Coverage {
  /** Files that were only searched as text. */
  searched: number;
  /** Files that were not scanned: libraries, lock files and what git ignores, of which a folder counts as one. */
  leftOut: number;
  /** Those of either kind that could hold a login. */
  doubtful: SkippedFile[];
}

/** For each checklist item, code that shows that it holds. */
export type Evidence = Partial<Record<ChecklistItem, Location>>;

export interface Scan {
  /** Absolute path of the audited folder; for a single file, its folder. */
  root: string;
  /** Sorted by place. Silenced findings are included. */
  findings: ScanFinding[];
  skipped: SkippedFile[];
  logins: Login[];
  evidence: Evidence;
  filesScanned: number;
  coverage?: Coverage;
  /** Where the folder holds several apps. */
  appFolders?: { folder: string; evidence: Evidence }[];
  textOf(file: string): string;
}
