// What `fix` says when it ends. It leads with what changed, whether that is proven, and what to do next.
import { groupBy } from '../model/collections.js';
import type { ScanFinding } from '../model/findings.js';
import type { Plan, Reminder } from '../model/plan.js';
import { FRAMED_LOGIN_ENDS } from '../providers/dates.js';
import type { Colors } from './colors.js';
import { terminalText } from './escape.js';
import { maskSecrets } from './mask.js';
import { migrationSteps } from './steps.js';
import { wrap } from './terminal-layout.js';
import { count, longDate, placeOf } from './wording.js';

interface SummaryOptions {
  /** The folder as the user typed it. */
  path: string;
  /** `withheld`: the browser did not prove the change. */
  outcome: 'written' | 'dry-run' | 'withheld';
  /** What a browser showed, ready to print. Absent if none was asked. */
  proof?: string[];
  /** The command that would prove the change, where there is one. */
  next?: string;
  usesPopup: boolean;
  colors: Colors;
}

const shown = (text: string): string => terminalText(maskSecrets(text));

function paragraph(text: string, lead: string): string[] {
  return wrap(shown(text), lead.length).map((line, index) => (index ? ' '.repeat(lead.length) : lead) + line);
}

function headline({ changes: all, fixed }: Plan, { path, outcome, colors }: SummaryOptions): string {
  const folder = path === '.' ? 'this folder' : shown(path);
  const [findings, files] = [count(fixed.length, 'finding'), count(all.length, 'file')];
  if (!all.length) return colors.bold(`Nothing to change in ${folder}`);
  return colors.bold(
    {
      written: `Fixed ${findings} in ${folder}: ${files} rewritten`,
      'dry-run': `Would fix ${findings} in ${folder}, rewriting ${files}`,
      withheld: `Nothing was written to ${folder}`,
    }[outcome],
  );
}

function proof({ changes: all }: Plan, { proof: lines, next, colors }: SummaryOptions): string[] {
  if (lines || !all.length) return lines ?? [];
  const doubt = colors.bold(colors.yellow('Not yet proven: no browser has compared the old app with the new.'));
  return [
    doubt,
    next
      ? `Next: ${colors.bold(terminalText(next))}`
      : 'Next: sign in to it yourself. verify stands in for Genesys Cloud only.',
  ];
}

function clientWarning({ migrated }: Plan, { colors }: SummaryOptions): string[] {
  if (!migrated.length) return [];
  return [
    colors.bold(colors.yellow('Do not deploy until the OAuth client allows PKCE, or nobody can sign in')),
    ...paragraph(`${migrationSteps(migrated)[0]!.detail} MIGRATION.md has the steps that follow.`, '  '),
  ];
}

function changes({ changes: all }: Plan, { colors }: SummaryOptions): string[] {
  const lines = all.flatMap(({ file, before, summary }) => [
    `  ${colors.cyan(shown(file))}${before ? '' : ' (new)'}`,
    ...summary.flatMap((line) => paragraph(line, '    ')),
  ]);
  return lines.length ? [colors.bold('Changes'), ...lines] : [];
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

/** Code often shows no sign of being embedded, and then no rule can say this. */
function framingReminder({ migrated, left: findings }: Plan, { usesPopup }: SummaryOptions): Reminder[] {
  const isFramingKnown = usesPopup || findings.some(({ ruleId }) => ruleId === 'framed-login');
  if (isFramingKnown || !migrated.some(({ provider }) => provider === 'genesys')) return [];
  const text = `If this app runs inside Genesys Cloud, as a widget or client app, run fix with --framed-login popup too: Genesys is retiring its login page in frames, reportedly on ${longDate(FRAMED_LOGIN_ENDS)}.`;
  return [{ text }];
}

function reminders(plan: Plan, options: SummaryOptions): string[] {
  const { colors } = options;
  const all = [...plan.reminders, ...framingReminder(plan, options)];
  const lines = [...groupBy(all, ({ text }) => text)].flatMap(([text, group]) => [
    ...paragraph(text, '  - '),
    ...group.flatMap(({ file, line }) => (file ? `    ${colors.cyan(shown(line ? `${file}:${line}` : file))}` : [])),
  ]);
  return lines.length ? [colors.bold('Check before you deploy'), ...lines] : [];
}

function impact({ userImpact }: Plan, { colors }: SummaryOptions): string[] {
  const lines = userImpact.flatMap((line) => paragraph(line, '  - '));
  return lines.length ? [colors.bold('What changes for users'), ...lines] : [];
}

export function fixSummary(plan: Plan, options: SummaryOptions): string {
  const lead = [headline(plan, options), ...proof(plan, options)];
  const details =
    options.outcome === 'withheld'
      ? [[`fix --dry-run shows the change, and fix without --verify writes it unproven.`]]
      : [clientWarning, changes, left, reminders, impact].map((section) => section(plan, options));
  return [lead, ...details]
    .filter((lines) => lines.length)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
