import type { Colors } from '../../report/colors.js';
import { terminalText } from '../../report/escape.js';
import { wrap } from '../../report/terminal-layout.js';
import { count } from '../../report/wording.js';
import type { Comparison, Difference, LoginComparison } from './types.js';

/** Keeps the lines of a command's output apart. */
function indented(text: string, lead: string): string[] {
  const lines = text.split('\n').flatMap((line) => wrap(terminalText(line), lead.length));
  return lines.map((line, index) => (index ? ' '.repeat(lead.length) : lead) + line);
}

export function verdictSentence({ verdict, logins }: Comparison): string {
  const affected = logins.filter((login) => login.verdict === verdict).length;
  const share = logins.length > 1 ? ` (${affected} of ${count(logins.length, 'login')})` : '';
  return {
    proven: `Proven in a browser: the new app behaves as the old one did${share}.`,
    different: `Different: the new app does not behave as the old one did${share}.`,
    unproven: `Not proven: the old and the new app could not be compared${share}.`,
  }[verdict];
}

export function verdictLine(comparison: Comparison, { bold, green, red, yellow }: Colors): string {
  const paint = { proven: green, different: red, unproven: yellow }[comparison.verdict];
  return bold(paint(verdictSentence(comparison)));
}

function differenceLines({ message, before, after }: Difference): string[] {
  const hasBoth = before !== undefined && after !== undefined;
  const sides = hasBoth
    ? [...indented(before || '(nothing)', '      before: '), ...indented(after || '(nothing)', '      after:  ')]
    : indented(after ?? '', '      ');
  return [...indented(message, '    - '), ...(hasBoth || after ? sides : [])];
}

function loginLines(login: LoginComparison, { dim, green, red, yellow }: Colors): string[] {
  const { name, verdict, same, step, differences, reason, warnings, screenshots = {} } = login;
  const mark = { proven: green('✓'), different: red('✗'), unproven: yellow('?') }[verdict];
  const images = Object.entries(screenshots).filter(([, path]) => path !== undefined);
  return [
    `  ${mark} ${terminalText(step ? `${name}, at the step: ${step}` : name)}`,
    ...differences.flatMap(differenceLines),
    ...(reason ? indented(reason, '    ') : []),
    ...(same.length > 0 ? indented(`The same: ${same.join(', ')}.`, '    ') : []),
    ...images.map(([side, path]) => `    Screenshot ${`${side}:`.padEnd(7)} ${terminalText(path)}`),
    ...warnings.flatMap((warning) => indented(warning, '    ! ').map(dim)),
  ];
}

/** Each login's result, with those that need a person first. */
export function comparisonLines({ logins, notChecked }: Comparison, colors: Colors): string[] {
  const isProven = ({ verdict }: LoginComparison): number => Number(verdict === 'proven');
  return [
    ...logins.toSorted((a, b) => isProven(a) - isProven(b)).flatMap((login) => loginLines(login, colors)),
    ...(logins.some(isProven) ? indented(notChecked.join(' '), '  ').map(colors.dim) : []),
  ];
}

export const printComparison = (comparison: Comparison, colors: Colors): string =>
  `${[verdictLine(comparison, colors), ...comparisonLines(comparison, colors)].join('\n')}\n`;
