import type { ScanFinding, SkippedFile } from '../model/findings.js';
import type { FixOptions } from '../model/plan.js';
import type { FileDiff } from '../model/report.js';
import type { ScanOptions } from '../model/scan.js';
import type { Notify } from '../repos/retry.js';
import type { Comparison } from '../verify/compare/types.js';
import type { VerifyOptions } from '../verify/options.js';
import type { Push } from './push.js';

export interface PullRequestOptions extends Omit<FixOptions, keyof ScanOptions> {
  /** A config file to use in place of the one on the base branch. */
  config?: string;
  /** The branch to merge into. Defaults to the remote's default branch. */
  base?: string;
  /** The remote that gets the request. By default `gh`'s choice, then `upstream`, then the one that is pushed to. */
  baseRemote?: string;
  branch?: string;
  /** For a server whose name does not tell. */
  forge?: 'github' | 'gitlab';
  /** Describe the pull request and create nothing. */
  dryRun?: boolean;
  /** False leaves the commit on a local branch. */
  push?: boolean;
  /** Compare the app before and after in a browser. A change that differs is not committed. */
  verify?: VerifyOptions;
  onNotice?: Notify;
}

export type PullRequestStatus =
  'opened' | 'updated' | 'up-to-date' | 'pushed' | 'left-alone' | 'committed' | 'dry-run' | 'no-changes' | 'withheld';

export interface Outcome {
  status: PullRequestStatus;
  url?: string;
  /** What the user should know or do. */
  note?: string;
}

export interface PullRequestResult extends Outcome {
  branch: string;
  base: string;
  /** Changed files. These and the places below are relative to the repository's top. */
  files: string[];
  left: ScanFinding[];
  skipped: SkippedFile[];
  /** Absent when nothing changes. */
  title?: string;
  body?: string;
  /** In a dry run, with secrets masked. */
  diffs?: FileDiff[];
  /** With the option `verify`. */
  comparison?: Comparison;
}

export interface PullRequestsReport {
  version: 1;
  results: (PullRequestResult & { name: string })[];
  failures: { name: string; reason: string }[];
}

export interface Proposal {
  push: Push;
  base: string;
  /** The user chose the base, so it overrides an open request's. */
  baseIsChosen: boolean;
  title: string;
  body: string;
}

/** Pushes a proposal, and opens or updates its request. */
export type Forge = (proposal: Proposal) => Promise<Outcome>;
