import type { ChecklistStatus } from '../../model/findings.js';
import type { Report } from '../../model/report.js';
import { GENESYS_ANNOUNCEMENT } from '../../providers/dates.js';
import { NOT_AUDITED, type AppRow } from '../apps.js';
import { checklistRows, STATUS_LABELS } from '../checklist.js';
import { tallyNote, tallyOf } from '../findings.js';
import { caveatsOf, coverageNote, deadlineNote } from '../notices.js';
import { verdictOf, type Tone } from '../verdict.js';
import { count, distance, longDate } from '../wording.js';
import { markup, type Content, type Markup } from './markup.js';

const STATUS_TONES: Record<ChecklistStatus, Tone | 'none'> = {
  pass: 'good',
  fail: 'danger',
  unknown: 'unsure',
  'not-applicable': 'none',
};

export const badge = (tone: Tone | 'none', label: string): Markup =>
  markup`<span class="badge ${tone}">${label}</span>`;

/** Counts to the app's own date where it has one, and otherwise says whose date it shows. */
function countdown(report: Report): Markup {
  const { tone, deadline } = verdictOf(report);
  const { date, daysLeft } = deadline ?? report.deadline;
  const whose = deadline && tone === 'danger' ? "This app's deadline" : 'Genesys Cloud deadline';
  const days = Math.abs(daysLeft);
  return markup`<div class="countdown">
    <strong>${days}</strong>
    <span>${days === 1 ? 'day' : 'days'} ${daysLeft < 0 ? 'since' : 'until'} ${longDate(date)}</span>
    <small>${whose}, counted from ${longDate(report.today)}</small>
  </div>`;
}

export function hero(report: Report): Markup {
  const { tone, headline } = verdictOf(report);
  return markup`<header class="hero ${tone}">
    <div>
      <p class="eyebrow">PKCE audit · ${report.name}</p>
      <h1>${headline}</h1>
      <p>${tallyNote(report.findings)} <b>${caveatsOf(report).join(' ')}</b></p>
      <p class="muted">${coverageNote(report)} ${deadlineNote(report)} Confirm the day in the
        <a href="${GENESYS_ANNOUNCEMENT}" rel="noreferrer">announcement</a>.</p>
    </div>
    ${countdown(report)}
  </header>`;
}

export function figures({ findings, checklist }: Report, rows?: AppRow[]): Content {
  if (findings.length === 0) return false;
  const { auto, manual } = tallyOf(findings);
  const files = new Set(findings.map(({ file }) => file)).size;
  const failed = checklist.filter(({ status }) => status === 'fail').length;
  const tiles = [
    rows ? ['Apps at risk', rows.filter(({ verdict }) => verdict.atRisk).length] : ['Files with findings', files],
    ['Automatic fixes', auto],
    ['Changes by hand', manual],
    ['Checklist items failed', `${failed} of ${checklist.length}`],
  ].map(([label, amount]) => markup`<div class="card">${label}<strong>${amount}</strong></div>`);
  return markup`<div class="figures">${tiles}</div>`;
}

function checklistStrip(app: Report): Markup[] {
  return checklistRows(app).map(({ item, title, status }) => {
    const label = `${item}. ${title}: ${STATUS_LABELS[status]}`;
    const symbol = { pass: '✓', fail: '✕', unknown: '?', 'not-applicable': '–' }[status];
    return markup`<span class="dot ${STATUS_TONES[status]}" role="img" title="${label}" aria-label="${label}">${symbol}</span>`;
  });
}

export function appTable(rows: AppRow[], { failures = [] }: Report): Markup {
  const failed = failures.map(
    ({ name, reason }) => markup`<tr>
      <th scope="row">${name}</th><td>${badge('danger', NOT_AUDITED)}</td><td colspan="4">${reason}</td>
    </tr>`,
  );
  const audited = rows.map(({ app, verdict: { tone, label, deadline }, providers, auto, manual }, at) => {
    const skipped = app.skipped.length > 0 && markup`<small>${count(app.skipped.length, 'file')} skipped</small>`;
    return markup`<tr>
      <th scope="row"><a href="#app-${at}">${app.name}</a><small>${providers}</small></th>
      <td class="tight">${badge(tone, label)}${skipped}</td>
      <td class="tight">${deadline && markup`${longDate(deadline.date)}<small>${distance(deadline.daysLeft)}</small>`}</td>
      <td class="amount">${auto}</td>
      <td class="amount">${manual}</td>
      <td class="tight">${checklistStrip(app)}</td>
    </tr>`;
  });
  return markup`<div class="card scroll"><table>
    <thead><tr>
      <th>App</th><th>Status</th><th>Deadline</th><th class="amount">Automatic</th><th class="amount">By hand</th>
      <th>Checklist 1–8</th>
    </tr></thead>
    <tbody>${failed}${audited}</tbody>
  </table></div>`;
}

export function checklistMarkup(report: Report): Markup {
  const items = checklistRows(report).map(
    ({ item, title, detail, status, note }) => markup`<li class="card">
      <header><b>${item}. ${title}</b>${badge(STATUS_TONES[status], STATUS_LABELS[status])}</header>
      <p class="muted">${detail}</p>
      ${note !== '' && markup`<code>${note}</code>`}
    </li>`,
  );
  return markup`<ol class="checklist">${items}</ol>`;
}
