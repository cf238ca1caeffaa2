import type { ClientIds } from '../../model/plan.js';
import type { VerifyOptions } from '../options.js';

export interface CompareOptions extends VerifyOptions {
  /** The ids that were swapped on purpose. */
  clientIds?: ClientIds;
}

/** `unproven` is neither a pass nor a break: the two versions could not be compared. */
export type Verdict = 'proven' | 'different' | 'unproven';

export type DifferenceKind =
  | 'build'
  | 'shipping'
  | 'sign-in'
  | 'control'
  | 'reloading'
  | 'error'
  | 'error-screen'
  | 'session'
  | 'logins'
  | 'login'
  | 'logouts'
  | 'calls'
  | 'address'
  | 'text';

export interface Difference {
  kind: DifferenceKind;
  message: string;
  /** What each version showed, cut to the part that differs. */
  before?: string;
  after?: string;
}

export interface LoginComparison {
  /** The page that starts the login, or else the file with its call. */
  name: string;
  /** The first address that the browser opened. */
  url?: string;
  verdict: Verdict;
  /** What was done in both versions with the same result. */
  same: string[];
  /** The first step that differs, and how. */
  step?: string;
  differences: Difference[];
  /** Why it is unproven. */
  reason?: string;
  warnings: string[];
  screenshots?: { before?: string; after?: string };
}

export interface Comparison {
  version: 1;
  /** `different` if any login is, else `unproven` if any is. */
  verdict: Verdict;
  logins: LoginComparison[];
  notChecked: string[];
}
