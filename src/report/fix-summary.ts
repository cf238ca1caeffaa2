// What `fix` says when it ends: what changed, what is left and why, and what to do before deploying.
import { groupBy } from '../model/collections.js';
import type { ScanFinding } from '../model/findings.js';
import type { Plan } from '../model/plan.js';
import { FRAMED_LOGIN_ENDS } from '../providers/dates.js';
import type { Colors } from './colors.js';
import { terminalText } from './escape.js';
import { maskSecrets } from './mask.js';
import { shellWord } from './next.js';
import { migrationSteps } from './steps.js';
import { wrap } from './terminal-layout.js';
import { count, longDate, placeOf } from './wording.js';

interface SummaryOptions {
  /** The folder as the user typed it. */
  path: string;
  /** The words that run the tool. */
  program: string;
  isDryRun: boolean;
  usesPopup: boolean;
  colors: Colors;
}

const shown = (text: string): string => terminalText(maskSecrets(text));

function paragraph(text: string, lead: string): string[] {
  return wrap(shown(text), lead.length).map((line, index) => (index ? ' '.repeat(lead.length) : lead) + line);
}

function changes({ changes: all, fixed }: Plan, { path, isDryRun, colors }: SummaryOptions): string[] {
  const folder = path === '.' ? 'this folder' : shown(path);
  if (!all.length) return [colors.bold(`Nothing to change in ${folder}`)];
  const done = `${isDryRun ? 'Would fix' : 'Fixed'} ${count(fixed.length, 'finding')} in ${folder}, changing ${count(all.length, 'file')}`;
  return [
    colors.bold(colors.green(done)),
    ...all.flatMap(({ file, before, summary }) => [
      `  ${colors.cyan(shown(file))}${before ? '' : ' (new)'}`,
      ...summary.flatMap((line) => paragraph(line, '    ')),
    ]),
  ];
}

function left({ left: findings, skipped }: Plan, { colors }: SummaryOptions): string[] {
  const heading = (finding: ScanFinding): string =>
    `  ${colors.cyan(shown(placeOf(finding)))}  ${(finding.severity === 'error' ? colors.red : colors.yellow)(finding.severity)}  ${finding.ruleId}`;
  const byReason = groupBy(findings, ({ reason, message }) => reason ?? message);
  const lines = [
    ...[...byReason].flatMap(([reason, group]) => [...group.map(heading), ...paragraph(reason, '    ')]),
    ...skipped.flatMap(({ file, reason }) => [
      `  ${colors.cyan(shown(file))}  ${colors.yellow('not checked')}`,
      ...paragraph(reason, '    '),
    ]),
  ];
  return lines.length ? [colors.bold('Left for you'), ...lines] : [];
}

function reminders({ reminders: all }: Plan, { colors }: SummaryOptions): string[] {
  const lines = [...groupBy(all, ({ text }) => text)].flatMap(([text, group]) => [
    ...paragraph(text, '  - '),
    ...group.flatMap(({ file, line }) => (file ? `    ${colors.cyan(shown(line ? `${file}:${line}` : file))}` : [])),
  ]);
  return lines.length ? [colors.bold('Check before you deploy'), ...lines] : [];
}

function genesysHints({ left: findings }: Plan, { path, program, usesPopup, colors }: SummaryOptions): string[] {
  const verify = terminalText(`${program} verify ${shellWord(path)}`);
  // Code often shows no sign of being embedded, and then no rule can say this.
  const framing = `If this app runs inside Genesys Cloud, as a widget or client app, run fix with --framed-login popup too: Genesys is retiring its login page in frames, reportedly on ${longDate(FRAMED_LOGIN_ENDS)}.`;
  const isFramingKnown = usesPopup || findings.some(({ ruleId }) => ruleId === 'framed-login');
  return [
    ...(isFramingKnown ? [] : ['', ...paragraph(framing, '')]),
    '',
    `See it sign in with the implicit grant off: ${colors.bold(verify)}`,
  ];
}

function steps(plan: Plan, options: SummaryOptions): string[] {
  const { migrated } = plan;
  const { colors } = options;
  if (!migrated.length) return [];
  return [
    colors.bold(colors.yellow('Switch the OAuth client before you deploy, or nobody can sign in')),
    ...migrationSteps(migrated).flatMap(({ title, detail }, index) =>
      paragraph(`${title}. ${detail}`, `  ${index + 1}. `),
    ),
    ...(migrated.some(({ provider }) => provider === 'genesys') ? genesysHints(plan, options) : []),
  ];
}

export function fixSummary(plan: Plan, options: SummaryOptions): string {
  const { userImpact } = plan;
  const impact = userImpact.length
    ? [options.colors.bold('What changes for users'), ...userImpact.flatMap((line) => paragraph(line, '  - '))]
    : [];
  const sections = [
    changes(plan, options),
    left(plan, options),
    reminders(plan, options),
    impact,
    steps(plan, options),
  ];
  return sections
    .filter((lines) => lines.length)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
