import { RULE_IDS } from '../../rules/catalog.js';
import type { ChecklistStatus, Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { appRows, NOT_AUDITED, type AppRow } from './apps.js';
import { checklistRows, STATUS_LABELS } from './checklist.js';
import { NO_COLORS, type Colors } from './colors.js';
import { terminalText } from './escape.js';
import { groupByDeadline, remedyOf, tallyNote } from './findings.js';
import type { RenderOptions } from './formats.js';
import { frameLines } from './frame.js';
import { nextCommands } from './next.js';
import { caveatsOf, coverageNote, deadlineNote, noticeLists, scopeNote } from './notices.js';
import { columns, wrap, type Cell } from './terminal-layout.js';
import { verdictOf, type Tone } from './verdict.js';
import { distance, placeOf } from './wording.js';

/** Lines that belong together. A blank line parts one block from the next. */
type Block = string[];
type Look = [symbol: string, color: 'red' | 'yellow' | 'green' | 'dim'];

const CODE_WIDTH = 90;
const RULE_WIDTH = Math.max(...RULE_IDS.map((id) => id.length));
const TONES: Record<Tone, Look> = {
  danger: ['✖', 'red'],
  caution: ['!', 'yellow'],
  unsure: ['?', 'yellow'],
  good: ['✔', 'green'],
};
const STATUSES: Record<ChecklistStatus, Look> = {
  pass: ['✔', 'green'],
  fail: ['✖', 'red'],
  unknown: ['?', 'yellow'],
  'not-applicable': ['-', 'dim'],
};

const prose = (text: string, indent: number): string[] =>
  wrap(terminalText(text), indent).map((line) => ' '.repeat(indent) + line);

const severityColor = ({ severity }: Finding, colors: Colors): Colors['red'] =>
  severity === 'error' ? colors.red : colors.yellow;

function verdictBlock(report: Report, colors: Colors): Block {
  const { tone, headline } = verdictOf(report);
  const [symbol, color] = TONES[tone];
  return [
    ...wrap(terminalText(headline), 2).map((line, at) => colors.bold(colors[color](`${at ? ' ' : symbol} ${line}`))),
    ...(report.findings.length > 0 ? prose(tallyNote(report.findings), 2) : []),
    ...caveatsOf(report).map((gap) => `  ${colors.yellow(gap)}`),
    ...(report.coverage ? [`  ${colors.dim(coverageNote(report))}`] : []),
  ];
}

function codeFrame(finding: Finding, colors: Colors): string[] {
  const lines = frameLines(finding, CODE_WIDTH);
  const digits = String(lines.at(-1)?.number).length;
  const gutter = (label: number | ''): string => colors.dim(`    ${String(label).padStart(digits)} │`);
  return lines.flatMap(({ number, before, marked, after }) => {
    const code = terminalText(before + marked + after);
    if (number !== finding.line) return [code === '' ? gutter(number) : `${gutter(number)} ${colors.dim(code)}`];
    const carets = ' '.repeat(before.length) + severityColor(finding, colors)('^'.repeat(marked.length));
    return [`${gutter(number)} ${code}`, ...(marked === '' ? [] : [`${gutter('')} ${carets}`])];
  });
}

function findingBlock(finding: Finding, colors: Colors): Block {
  const place = colors.cyan(terminalText(placeOf(finding)));
  const remedy =
    finding.fix === 'auto'
      ? [`    ${colors.green('Automatic:')} fix rewrites this.`]
      : prose(`By hand: ${remedyOf(finding)}`, 4).map((line) => line.replace(/^ {4}By hand:/, colors.yellow));
  return [
    `  ${place}  ${severityColor(finding, colors)(finding.severity)}  ${colors.dim(finding.ruleId)}`,
    ...prose(finding.message, 4),
    ...codeFrame(finding, colors),
    ...remedy,
  ];
}

const namesDeadline = ({ findings, deadline }: Report): boolean =>
  findings.some((finding) => finding.deadline?.date === deadline.date);

const findingBlocks = ({ findings }: Report, colors: Colors): Block[] =>
  groupByDeadline(findings).flatMap((group) => [
    [colors.bold(terminalText(group.heading))],
    ...group.findings.map((finding) => findingBlock(finding, colors)),
  ]);

/** In a merged report each finding gets one line. */
function appBlock({ app }: AppRow, colors: Colors): Block {
  if (app.findings.length === 0) return [];
  const cellsOf = (finding: Finding): Cell[] => [
    [finding.severity.padEnd('warning'.length), severityColor(finding, colors)],
    finding.fix.padEnd('manual'.length),
    [finding.ruleId.padEnd(RULE_WIDTH), colors.dim],
    [terminalText(placeOf(finding)), colors.cyan],
  ];
  return [
    colors.bold(terminalText(app.name)),
    ...groupByDeadline(app.findings).flatMap(({ heading, findings }) => [
      `  ${terminalText(heading)}`,
      ...columns(findings.map(cellsOf)).map((line) => `  ${line}`),
    ]),
  ];
}

function appTable(rows: AppRow[], { failures = [] }: Report, colors: Colors): Block {
  const header = ['Status', 'Deadline', 'Auto', 'Manual', 'App'].map((title): Cell => [title, colors.dim]);
  const audited = rows.map(({ app, verdict, auto, manual }): Cell[] => [
    [verdict.label, colors[TONES[verdict.tone][1]]],
    verdict.deadline ? distance(verdict.deadline.daysLeft) : '',
    String(auto).padStart('Auto'.length),
    String(manual).padStart('Manual'.length),
    terminalText(app.name),
  ]);
  const failed = failures.map(({ name }): Cell[] => [[NOT_AUDITED, colors.red], '', '', '', terminalText(name)]);
  return [colors.bold('Apps, worst first'), ...columns([header, ...failed, ...audited])];
}

function checklistBlock(report: Report, colors: Colors): Block {
  const rows = checklistRows(report).map(({ item, title, status, note }): Cell[] => {
    const [symbol, color] = STATUSES[status];
    return [
      `${item} ${title}`,
      [`${symbol} ${STATUS_LABELS[status]}`, colors[color]],
      [terminalText(note), colors.dim],
    ];
  });
  return [colors.bold('PKCE checklist'), ...columns(rows)];
}

const noticeBlocks = (report: Report, colors: Colors): Block[] =>
  noticeLists(report).map(({ heading, entries }) => [
    colors.bold(heading),
    ...entries.map(({ subject, text }) => `  ${colors.cyan(terminalText(subject))}  ${terminalText(text)}`),
  ]);

function nextBlock(report: Report, options: RenderOptions, colors: Colors): Block {
  const rows = nextCommands(report, options).map(({ command, purpose }): Cell[] => [
    [terminalText(command), colors.cyan],
    [`# ${purpose}`, colors.dim],
  ]);
  return rows.length > 0 ? [colors.bold('Next'), ...columns(rows)] : [];
}

export function renderPretty(report: Report, options: RenderOptions): string {
  const { colors = NO_COLORS } = options;
  const rows = appRows(report);
  const blocks = [
    verdictBlock(report, colors),
    ...(rows && report.apps ? rows.map((row) => appBlock(row, colors)) : findingBlocks(report, colors)),
    ...noticeBlocks(report, colors),
    rows ? appTable(rows, report, colors) : [],
    checklistBlock(report, colors),
    [...(namesDeadline(report) ? [] : [deadlineNote(report)]), scopeNote(report)].map((note) => colors.dim(note)),
    nextBlock(report, options, colors),
  ];
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => `${block.join('\n')}\n`)
    .join('\n');
}
