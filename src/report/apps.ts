import type { Report } from '../model/report.js';
import { providerName } from '../providers/registry.js';
import { tallyOf, type Tally } from './findings.js';
import { appsOf, verdictOf, type Tone, type Verdict } from './verdict.js';

export interface AppRow extends Tally {
  app: Report;
  verdict: Verdict;
  providers: string;
}

const TONES: Tone[] = ['danger', 'caution', 'unsure', 'good'];

function rowOf(app: Report): AppRow {
  const ids = new Set([...app.findings, ...app.logins].flatMap(({ provider }) => provider ?? []));
  return { app, verdict: verdictOf(app), providers: [...ids].map(providerName).join(', '), ...tallyOf(app.findings) };
}

const daysLeftOf = ({ verdict }: AppRow): number => verdict.deadline?.daysLeft ?? Number.MAX_SAFE_INTEGER;

const usesImplicit = ({ app }: AppRow): number => Number(app.logins.some(({ grant }) => grant === 'implicit'));

/** The table of a report on several apps: worst verdict, earliest date and implicit logins first, then the report's own order. */
export const appRows = (report: Report): AppRow[] | undefined =>
  appsOf(report)
    ?.map(rowOf)
    .sort(
      (a, b) =>
        TONES.indexOf(a.verdict.tone) - TONES.indexOf(b.verdict.tone) ||
        daysLeftOf(a) - daysLeftOf(b) ||
        usesImplicit(b) - usesImplicit(a),
    );

export const NOT_AUDITED = 'Not audited';
