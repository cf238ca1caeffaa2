import { VERSION } from '../../model/package.js';
import type { Report } from '../../model/report.js';
import { appRows, type AppRow } from '../apps.js';
import { tallyNote } from '../findings.js';
import type { RenderOptions } from '../formats.js';
import { nextScript } from '../next.js';
import { caveatsOf, noticeLists, scopeNote } from '../notices.js';
import { migrationSteps } from '../steps.js';
import { count } from '../wording.js';
import { diffMarkup } from './diff.js';
import { findingsMarkup } from './findings.js';
import { markup, Markup, type Content } from './markup.js';
import { appTable, badge, checklistMarkup, figures, hero } from './overview.js';
import { STYLES } from './styles.js';

// The page needs no script and no request, so the browser may refuse both even if escaping ever failed.
const POLICY = new Markup("default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'");

const section = (heading: string, content: Content): Markup => markup`<section><h2>${heading}</h2>${content}</section>`;

const notices = (report: Report): Markup[] =>
  noticeLists(report).map(({ heading, entries }) => {
    const items = entries.map(({ subject, text }) => markup`<li><code>${subject}</code>: ${text}</li>`);
    return section(heading, markup`<ul class="card list">${items}</ul>`);
  });

function plan(report: Report, options: RenderOptions): Content {
  const script = nextScript(report, options);
  const implicit = report.logins.filter(({ grant }) => grant === 'implicit');
  // One list of steps cannot carry the client ids of many apps.
  const inGeneral = implicit.map((login) => ({ ...login, clientIds: [], redirectUris: [], files: [] }));
  const steps = migrationSteps(report.apps ? inGeneral : implicit).map(
    ({ title, detail }) => markup`<li><b>${title}.</b> ${detail}</li>`,
  );
  const content = [
    script !== '' && markup`<pre class="card">${script}</pre>`,
    implicit.length > 0 && markup`<ol class="card list">${steps}</ol>`,
  ];
  return content.some(Boolean) && section('What to do', content);
}

function appDetails({ app, verdict }: AppRow, at: number): Markup {
  const clientIds = [...new Set(app.logins.flatMap((login) => login.clientIds))];
  const diffs = (app.diffs ?? []).map(diffMarkup);
  // A link to something inside a closed <details> opens it.
  return markup`<details class="card app">
    <summary>${badge(verdict.tone, verdict.label)} <b>${app.name}</b>
      <span class="muted">${count(app.findings.length, 'finding')}</span></summary>
    <div id="app-${at}">
      <p><b>${verdict.headline}</b> ${tallyNote(app.findings)} ${caveatsOf(app).join(' ')}</p>
      ${clientIds.length > 0 && markup`<p>OAuth clients: <code>${clientIds.join(', ')}</code></p>`}
      ${findingsMarkup(app)}
      ${diffs.length > 0 && markup`<h3>What fix would change</h3>${diffs}`}
    </div>
  </details>`;
}

function details(report: Report, rows?: AppRow[]): Content {
  if (rows) return rows.length > 0 && section('Findings by app', rows.map(appDetails));
  const { findings, diffs = [] } = report;
  return [
    findings.length > 0 && section('Findings', findingsMarkup(report)),
    diffs.length > 0 && section('What fix would change', diffs.map(diffMarkup)),
  ];
}

export function renderHtml(report: Report, options: RenderOptions): string {
  const rows = appRows(report);
  return markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>PKCE audit: ${report.name}</title>
      <style>${new Markup(STYLES)}</style>
    </head>
    <body>
      <main>
        ${hero(report)}
        ${figures(report, rows)}
        ${rows && section('Apps, worst first', appTable(rows, report))}
        ${notices(report)}
        ${plan(report, options)}
        ${section('PKCE checklist', checklistMarkup(report))}
        ${details(report, rows)}
      </main>
      <footer class="muted">${scopeNote(report)} pkce-migrate ${VERSION} reads code only: it has not seen how the
        OAuth clients are set up.</footer>
    </body>
    </html>
  `.source;
}
