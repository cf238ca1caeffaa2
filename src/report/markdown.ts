import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { GENESYS_ANNOUNCEMENT } from '../providers/dates.js';
import { appRows, NOT_AUDITED, type AppRow } from './apps.js';
import { checklistRows, STATUS_LABELS } from './checklist.js';
import { markdownBlock, markdownCode, markdownText } from './escape.js';
import { groupByDeadline, remedyOf, tallyNote } from './findings.js';
import type { RenderOptions } from './formats.js';
import { nextScript } from './next.js';
import { caveatsOf, coverageNote, deadlineNote, noticeLists, scopeNote } from './notices.js';
import { verdictOf } from './verdict.js';
import { placeOf, sentence, when } from './wording.js';

function table(header: string[], rows: (string | number)[][]): string {
  const cells = rows.map((row) => row.map((cell) => markdownText(String(cell))));
  return [header, header.map(() => '---'), ...cells].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const summary = (report: Report): string[] => [
  `**${markdownText(verdictOf(report).headline)}**`,
  [tallyNote(report.findings), ...caveatsOf(report)].join(' '),
];

const findingItem = (finding: Finding): string =>
  `- ${markdownCode(placeOf(finding))} **${finding.severity}** ${markdownCode(finding.ruleId)}: ` +
  `${markdownText(sentence(finding.message))}\n  - ` +
  (finding.fix === 'auto' ? 'Automatic: `fix` rewrites this.' : `By hand: ${markdownText(remedyOf(finding))}`);

const findingSections = ({ findings }: Report, level: string): string[] =>
  groupByDeadline(findings).flatMap((group) => [
    `${level} ${markdownText(group.heading)}`,
    group.findings.map(findingItem).join('\n'),
  ]);

function appSection(rows: AppRow[], { failures = [] }: Report): string[] {
  const audited = rows.map(({ app, verdict, providers, auto, manual }) => {
    return [app.name, verdict.label, verdict.deadline ? when(verdict.deadline) : '', providers, auto, manual];
  });
  const failed = failures.map(({ name }) => [name, NOT_AUDITED, '', '', '', '']);
  const header = ['App', 'Status', 'Deadline', 'Provider', 'Auto', 'Manual'];
  return ['## Apps, worst first', table(header, [...failed, ...audited])];
}

const appDetails = ({ app }: AppRow): string[] =>
  app.findings.length > 0 ? [`## ${markdownText(app.name)}`, ...summary(app), ...findingSections(app, '###')] : [];

function checklistSection(report: Report): string[] {
  const rows = checklistRows(report).map(({ item, title, status, note }) => [item, title, STATUS_LABELS[status], note]);
  return ['## PKCE checklist', table(['Item', 'Check', 'Status', 'Basis'], rows)];
}

const noticeSections = (report: Report): string[] =>
  noticeLists(report).flatMap(({ heading, entries }) => [
    `## ${heading}`,
    entries.map(({ subject, text }) => `- ${markdownCode(subject)}: ${markdownText(text)}`).join('\n'),
  ]);

function nextSection(report: Report, options: RenderOptions): string[] {
  const script = nextScript(report, options);
  return script === '' ? [] : ['## Next', markdownBlock(script, 'sh')];
}

export function renderMarkdown(report: Report, options: RenderOptions): string {
  const rows = appRows(report);
  const blocks = [
    `# PKCE audit: ${markdownText(report.name)}`,
    ...summary(report),
    ...(report.coverage ? [coverageNote(report)] : []),
    `${markdownText(deadlineNote(report))} ([Announcement](${GENESYS_ANNOUNCEMENT})) ${scopeNote(report)}`,
    ...(rows ? appSection(rows, report) : findingSections(report, '##')),
    ...checklistSection(report),
    ...noticeSections(report),
    ...nextSection(report, options),
    ...(rows ?? []).flatMap(appDetails),
  ];
  return `${blocks.join('\n\n')}\n`;
}
