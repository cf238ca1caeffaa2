// What the owner must hear of once the logins are rewritten. Only `fix` asks, so an audit does not pay for it.
import { nearestLogins } from '../analysis/nearest-logins.js';
import { staleTextsIn } from '../analysis/stale-texts.js';
import type { Plan, Reminder } from '../model/plan.js';
import { filesLeftImplicit, reminderAt, type Inspection } from './inspect.js';

const STALE_TEXT = 'This text still speaks of the implicit grant. Have it ask for a Code Authorization / PKCE client.';

function staleTexts({ migrated }: Plan, end: Inspection): Reminder[] {
  if (!migrated.length) return [];
  const { project } = end.analysis;
  const left = filesLeftImplicit(end);
  const logins = [...migrated, ...left.map((path) => ({ files: [path] }))];
  const isAboutMigrated = (path: string): boolean =>
    nearestLogins(path, logins, project).some((login) => 'grant' in login);
  return staleTextsIn(project)
    .filter(({ path }) => !left.includes(path) && isAboutMigrated(path))
    .map((place) => reminderAt(project, place, STALE_TEXT));
}

/** `end` is the project after the plan's changes. */
export const followUps = (plan: Plan, end: Inspection): Reminder[] => staleTexts(plan, end);
