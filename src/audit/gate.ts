import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';

export const FAIL_LEVELS = ['error', 'warning', 'never'] as const;

export interface Gate {
  failOn: (typeof FAIL_LEVELS)[number];
  /** A finding with a date fails only when that date is at most this many days away. */
  failWithin?: number;
}

/** The findings that make the exit code 1. One with no date has none to wait for. */
export function failingFindings({ findings }: Report, { failOn, failWithin = Infinity }: Gate): Finding[] {
  if (failOn === 'never') return [];
  return findings.filter(
    ({ severity, deadline }) =>
      (failOn === 'warning' || severity === 'error') && (!deadline || deadline.daysLeft <= failWithin),
  );
}
