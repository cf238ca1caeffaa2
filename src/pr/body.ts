import { RULES } from '../../rules/catalog.js';
import { groupBy, unique } from '../model/collections.js';
import type { Login } from '../model/findings.js';
import { GENESYS_ANNOUNCEMENT, IMPLICIT_GRANT_ENDS } from '../providers/dates.js';
import { CHECKLIST, STATUS_LABELS } from '../report/checklist.js';
import { markdownCode, markdownText } from '../report/escape.js';
import { migrationSteps } from '../report/steps.js';
import { longDate, placeOf, sentence } from '../report/wording.js';
import { verdictSentence } from '../verify/compare/print.js';
import type { Migration } from './migrate.js';

// Together these keep a body under GitHub's 65,536 characters, which is also about the most that a push option holds.
const LONGEST_VALUE = 200;
const LONGEST_TEXT = 600;
const LIST_BYTES = 6000;
const MOST_PLACES = 5;

const clipped = (value: string, most: number): string => (value.length > most ? `${value.slice(0, most)}…` : value);
const code = (value: string): string => markdownCode(clipped(value, LONGEST_VALUE));
const text = (value: string): string => markdownText(clipped(value, LONGEST_TEXT));

function list(items: string[]): string {
  let bytes = 0;
  const shown = items.filter((item) => (bytes += Buffer.byteLength(item) + 4) <= LIST_BYTES);
  const rest = shown.length < items.length ? [`and ${items.length - shown.length} more`] : [];
  return [...shown, ...rest].map((item) => `- ${item}`).join('\n');
}

/** A title cannot be escaped, so it takes only the plain characters of the folder's name. */
export function titleOf({ migrated }: Migration, subpath: string): string {
  const title = migrated.length > 0 ? 'Move sign-in from the implicit grant to PKCE' : 'Harden the OAuth sign-in';
  const place = (subpath.match(/[\p{L}\p{N}_./ -]+/gu) ?? []).join('');
  return place.trim() ? `${title} (${clipped(place, 60)})` : title;
}

export function commitMessageOf({ fixed, migrated }: Migration, title: string): string {
  const rules = unique(fixed.map(({ ruleId }) => `- ${RULES[ruleId].title}`));
  const warning = 'Deploy only once the OAuth client allows Authorization Code with PKCE.';
  return [
    title,
    rules.length > 0 ? `pkce-migrate rewrote the code behind these findings:\n${rules.join('\n')}` : '',
    migrated.length > 0 ? warning : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}

function opening({ migrated }: Migration): string[] {
  if (migrated.length === 0) return ['This mends weak points in the sign-in code. It moves no login to another grant.'];
  const deadline = longDate(IMPLICIT_GRANT_ENDS.genesys);
  const why = migrated.some(({ provider }) => provider === 'genesys')
    ? `Genesys Cloud [removes that grant](${GENESYS_ANNOUNCEMENT}), reportedly on ${deadline}, and an app that still uses it then stops signing in.`
    : 'That grant puts the access token in the address bar, and providers are withdrawing it.';
  return [
    `This moves the app's sign-in from the OAuth implicit grant to Authorization Code + PKCE. ${why}`,
    '> **Do not deploy this until the OAuth client allows PKCE** (step 1 below). New code with an unchanged client locks every user out.',
  ];
}

function proof({ comparison }: Migration): string[] {
  if (!comparison)
    return [
      '**Not proven.** No browser has run this change. `pkce-migrate pr --verify` compares the app before and after.',
    ];
  // A command's output, which follows a reason's first line, belongs in the log: it may hold anything, and it varies.
  const logins = comparison.logins.map(({ name, verdict, same, reason = '' }) =>
    verdict === 'proven'
      ? `${code(name)} is proven. The same before and after: ${text(same.join(', '))}.`
      : `${code(name)} is **not proven**. ${text(reason.split('\n')[0]!)}`,
  );
  return [`**${verdictSentence(comparison)}**`, list(logins), 'Not checked:', list(comparison.notChecked.map(text))];
}

function checklistTable({ before, after }: Migration): string {
  const rows = before.map(({ item, status }, index) => {
    const labels = [status, after[index]!.status].map((each) => STATUS_LABELS[each]);
    return `| ${item}. ${CHECKLIST[item].title} | ${labels.join(' | ')} |`;
  });
  return ['| Item | Before | After |', '| --- | --- | --- |', ...rows].join('\n');
}

function leftOver({ left, skipped }: Migration): string {
  const items = [
    ...left.map((finding) => {
      const { ruleId, severity, message, reason = '' } = finding;
      return `${code(placeOf(finding))} ${severity} ${code(ruleId)}: ${text(sentence(message))} ${text(reason)}`.trim();
    }),
    ...skipped.map(({ file, reason }) => `${code(file)} was not checked: ${text(reason)}`),
  ];
  return items.length > 0 ? list(items) : 'The audit finds nothing more to change in the code.';
}

function reminders({ reminders: all }: Migration): string[] {
  const items = [...groupBy(all, (reminder) => reminder.text)].map(([advice, group]) => {
    const places = group.flatMap(({ file, line }) => (file ? code(line ? `${file}:${line}` : file) : []));
    const rest = places.length > MOST_PLACES ? [`and ${places.length - MOST_PLACES} more`] : [];
    const where = [...places.slice(0, MOST_PLACES), ...rest].join(', ');
    return where ? `${text(advice)} (${where})` : text(advice);
  });
  return items.length > 0 ? ['## Check before you deploy', list(items)] : [];
}

/** Ids, URIs and files pass through the wording as placeholders and come out as code: inert, and exact when copied. */
function steps(logins: Login[]): string {
  const values = unique(logins.flatMap((login) => [...login.clientIds, ...login.redirectUris, ...login.files]));
  const places = new Map(values.map((value, index) => [value, `\uE000${index}\uE000`]));
  const held = (own: string[]): string[] => own.map((value) => places.get(value)!);
  const withPlaceholders = logins.map((login) => ({
    ...login,
    clientIds: held(login.clientIds),
    redirectUris: held(login.redirectUris),
    files: held(login.files),
  }));
  return migrationSteps(withPlaceholders)
    .map(({ title, detail }, index) => `${index + 1}. **${title}.** ${markdownText(detail)}`)
    .join('\n')
    .replace(/\uE000(\d+)\uE000/g, (_, index: string) => code(values[Number(index)] ?? ''));
}

/** The same migration always gives the same text, so a scheduled run edits a request only when something changed. */
export function bodyOf(migration: Migration): string {
  const { changes, userImpact, migrated } = migration;
  return [
    ...opening(migration),
    '## Proof',
    ...proof(migration),
    '## What changed',
    list(changes.map(({ file, summary }) => `${code(file)}: ${text(summary.map(sentence).join(' '))}`)),
    '## Checklist',
    checklistTable(migration),
    '## What changes for users',
    userImpact.length > 0 ? list(userImpact.map(text)) : 'No change is expected.',
    '## What is left',
    leftOver(migration),
    ...reminders(migration),
    ...(migrated.length > 0 ? ['## Steps', steps(migrated)] : []),
    'Written by pkce-migrate, which has not looked at the OAuth client. Once you push to this branch, later runs leave it alone.',
  ].join('\n\n');
}
