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

export interface Scan {
  /** Absolute path of the audited folder; for a single file, its folder. */
  root: string;
  /** Sorted by place. Silenced findings are included. */
  findings: ScanFinding[];
  skipped: SkippedFile[];
  logins: Login[];
  /** For each checklist item, code that shows that it holds. */
  evidence: Partial<Record<ChecklistItem, Location>>;
  filesScanned: number;
  textOf(file: string): string;
}
