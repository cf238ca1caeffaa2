import type { Colors } from '../report/colors.js';
import { terminalLines, terminalText } from '../report/escape.js';
import { wrap } from '../report/terminal-layout.js';
import { count, placeOf } from '../report/wording.js';
import { printComparison } from '../verify/compare/print.js';
import type { PullRequestResult, PullRequestsReport } from './types.js';

const MOST_LISTED = 10;

function headline({ status, branch, base, files }: PullRequestResult): string {
  const change = `${count(files.length, 'file')} on ${branch}, against ${base}`;
  return {
    opened: `opened a draft (${change})`,
    updated: `updated (${change})`,
    'up-to-date': `already up to date (${change})`,
    pushed: `pushed, with no request (${change})`,
    'left-alone': 'left alone',
    committed: `committed, not pushed (${change})`,
    'dry-run': `dry run (${change})`,
    withheld: 'nothing committed or pushed',
    'no-changes': `nothing that fix can change on ${base}`,
  }[status];
}

export const needsAttention = ({ status, left, skipped, comparison }: PullRequestResult): boolean =>
  ['pushed', 'left-alone'].includes(status) ||
  (comparison !== undefined && comparison.verdict !== 'proven') ||
  skipped.length > 0 ||
  left.some(({ severity }) => severity === 'error');

const indented = (text: string): string[] => wrap(terminalText(text), 2).map((line) => `  ${line}`);

function leftLines({ left, skipped }: PullRequestResult): string[] {
  const items = [
    ...left.map((finding) => `Left: ${placeOf(finding)} ${finding.ruleId}. ${finding.reason ?? finding.message}`),
    ...skipped.map(({ file, reason }) => `Not checked: ${file}. ${reason}`),
  ];
  const rest = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED), ...rest].flatMap(indented);
}

/** With no request to read it in, the description is printed. */
function description({ title = '', body = '', diffs = [] }: PullRequestResult, colors: Colors): string[] {
  const paint = (line: string): string =>
    (line[0] === '+' ? colors.green : line[0] === '-' ? colors.red : String)(line);
  const changes = diffs.flatMap(({ file, diff }) => [
    '',
    colors.bold(terminalText(file)),
    ...terminalLines(diff.trimEnd()).split('\n').map(paint),
  ]);
  return ['', colors.bold(`# ${terminalText(title)}`), '', terminalLines(body), ...changes];
}

function block(result: PullRequestResult & { name: string }, colors: Colors): string[] {
  const { name, status, url, note, comparison } = result;
  const proof = comparison ? printComparison(comparison, colors).trimEnd().split('\n') : [];
  const mark = needsAttention(result) ? colors.yellow('▲') : colors.green('✔');
  return [
    `${mark} ${colors.bold(terminalText(name))}: ${terminalText(headline(result))}`,
    ...[url, note].flatMap((text) => (text ? indented(text) : [])),
    ...proof.map((line) => `  ${line}`),
    ...(['dry-run', 'committed', 'pushed'].includes(status) ? description(result, colors) : leftLines(result)),
  ];
}

/** The results alone: failures belong on stderr. */
export function printPullRequests({ results }: PullRequestsReport, colors: Colors): string {
  return results.map((result) => `${block(result, colors).join('\n')}\n`).join('\n');
}
