import { RULES } from '../../rules/catalog.js';
import type { ChecklistEntry, ChecklistItem, ChecklistStatus } from '../model/findings.js';
import type { Report } from '../model/report.js';

export interface ChecklistWording {
  /** Fits a table cell or one terminal line. */
  title: string;
  detail: string;
}

export const CHECKLIST: Record<ChecklistItem, ChecklistWording> = {
  1: {
    title: 'Strong, fresh verifier',
    detail: 'Each login draws a new verifier of 64 bytes or more from a cryptographic source.',
  },
  2: {
    title: 'SHA-256 challenge',
    detail: 'crypto.subtle hashes the verifier with SHA-256, and the result is sent as base64url.',
  },
  3: {
    title: 'Short-lived verifier',
    detail: 'The verifier waits in memory or sessionStorage, never localStorage, and is gone after the exchange.',
  },
  4: { title: 'S256 method', detail: 'Every request names S256 as its challenge method.' },
  5: {
    title: 'Random, checked state',
    detail: 'State is a random value of its own, and the callback refuses a reply that does not carry it.',
  },
  6: {
    title: 'HTTPS throughout',
    detail: 'Endpoints and redirect URIs use HTTPS, and certificate checks stay on.',
  },
  7: {
    title: 'Safe token storage',
    detail: 'Tokens stay in memory or sessionStorage until logout, and the browser holds no client secret.',
  },
  8: {
    title: 'Safe error handling',
    detail: 'The exchange catches and retries network errors, and the verifier reaches no log or error.',
  },
};

export const STATUS_LABELS: Record<ChecklistStatus, string> = {
  pass: 'pass',
  fail: 'fail',
  unknown: 'unknown',
  'not-applicable': 'not applicable',
};

export interface ChecklistRow extends ChecklistWording {
  item: ChecklistItem;
  status: ChecklistStatus;
  /** What the status rests on: the code that shows a pass, the rules that fail, or a count of apps. */
  note: string;
}

function noteFor({ item, status, evidence }: ChecklistEntry, { findings, logins, apps, failures }: Report): string {
  if (apps) {
    const appsThat = (wanted: ChecklistStatus): number =>
      apps.filter((app) => app.checklist.some((entry) => entry.item === item && entry.status === wanted)).length;
    const amounts = (['fail', 'pass', 'unknown'] as const).filter(appsThat).map((each) => `${appsThat(each)} ${each}`);
    if (failures?.length) amounts.push(`${failures.length} not audited`);
    return amounts.length > 0 ? `apps: ${amounts.join(', ')}` : '';
  }
  if (status === 'pass' && evidence) return `${evidence.file}:${evidence.line}`;
  if (status !== 'fail') return '';
  const rules = new Set(findings.map(({ ruleId }) => ruleId).filter((id) => RULES[id].items.includes(item)));
  const lacksPkce = [1, 2, 4].includes(item) && logins.some(({ grant }) => grant === 'implicit');
  return [...(lacksPkce ? ['no PKCE yet'] : []), ...rules].join(', ');
}

export const checklistRows = (report: Report): ChecklistRow[] =>
  report.checklist.map((entry) => ({
    item: entry.item,
    status: entry.status,
    ...CHECKLIST[entry.item],
    note: noteFor(entry, report),
  }));
