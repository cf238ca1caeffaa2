import type { Login, RuleId, ScanFinding, SkippedFile } from './findings.js';
import type { ScanOptions } from './scan.js';

export const STRATEGIES = ['helper', 'sdk'] as const;

/** The id of the PKCE client that takes the place of each implicit one, by the old id. */
export type ClientIds = Record<string, string>;

export interface FixChoices {
  only?: RuleId[];
  skip?: RuleId[];
  framedLogin?: 'redirect' | 'popup';
  tokenEndpoint?: string;
  clientConfig?: boolean;
  /** `sdk` signs in with the Genesys SDK's own loginPKCEGrant where that is safe, and adds no helper. */
  strategy?: (typeof STRATEGIES)[number];
  clientIds?: ClientIds;
}

export interface FixOptions extends FixChoices, ScanOptions {}

export interface FileChange {
  file: string;
  /** Absent for a new file. */
  before?: Uint8Array;
  after: Uint8Array;
  /** What changed and why, a short sentence each. */
  summary: string[];
}

/** Something outside the code's reach that the owner must do or check, such as a host's setting or a stale README. */
export interface Reminder {
  text: string;
  /** The file that it is about, with a line where there is one. */
  file?: string;
  line?: number;
}

/** What `fix` would do. Dry run, fix and pull request share one plan. */
export interface Plan {
  root: string;
  changes: FileChange[];
  fixed: ScanFinding[];
  /** Findings that remain, each with its reason, at their places after the changes. */
  left: ScanFinding[];
  skipped: SkippedFile[];
  /** The logins that the plan moves to PKCE, as they are before it. */
  migrated: Login[];
  /** What the app's users will notice. */
  userImpact: string[];
  reminders: Reminder[];
  /** With the option of that name, the ids that the changes swap. */
  clientIds?: ClientIds;
  /** Set if the logins move to the SDK's own PKCE. */
  strategy?: 'sdk';
}
