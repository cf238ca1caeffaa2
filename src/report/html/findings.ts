import { RULES } from '../../../rules/catalog.js';
import type { Finding } from '../../model/findings.js';
import type { Report } from '../../model/report.js';
import { groupByDeadline, remedyOf } from '../findings.js';
import { frameLines } from '../frame.js';
import { placeOf } from '../wording.js';
import { markup, type Content, type Markup } from './markup.js';

const CODE_WIDTH = 160;

function codeFrame(finding: Finding): Content {
  const lines = frameLines(finding, CODE_WIDTH).map(({ number, before, marked, after }) => {
    const code = [before, marked !== '' && markup`<mark>${marked}</mark>`, after];
    return markup`<span class="line"><span class="number">${number}</span>${code}</span>`;
  });
  return lines.length > 0 && markup`<pre>${lines}</pre>`;
}

function findingCard(finding: Finding): Markup {
  const remedy =
    finding.fix === 'auto'
      ? markup`<b class="good">Automatic.</b> <code>fix</code> rewrites this.`
      : markup`<b class="caution">By hand.</b> ${remedyOf(finding)}`;
  return markup`<article class="card finding">
    <header>
      <span class="badge ${finding.severity === 'error' ? 'danger' : 'caution'}">${finding.severity}</span>
      <b>${RULES[finding.ruleId].title}</b>
      <code>${placeOf(finding)}</code>
      <code class="muted rule">${finding.ruleId}</code>
    </header>
    <p>${finding.message}</p>
    ${codeFrame(finding)}
    <p>${remedy}</p>
  </article>`;
}

export const findingsMarkup = ({ findings }: Report): Markup[] =>
  groupByDeadline(findings).map((group) => markup`<h3>${group.heading}</h3>${group.findings.map(findingCard)}`);
