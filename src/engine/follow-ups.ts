// What the owner must hear of once the logins are rewritten. Only `fix` asks, so an audit does not pay for it.
import { nearestLogins } from '../analysis/nearest-logins.js';
import { staleTextsIn } from '../analysis/stale-texts.js';
import { suitsSdkStrategy } from '../logins/sdk-strategy/index.js';
import type { Plan, Reminder } from '../model/plan.js';
import { testReminders } from './app-tests.js';
import { filesLeftImplicit, reminderAt, type Inspection } from './inspect.js';

const STALE_TEXT = 'This text still speaks of the implicit grant. Have it ask for a Code Authorization / PKCE client.';
const SDK_CHOICE =
  "There is a choice: on the code as it was, --strategy sdk would use the SDK's own loginPKCEGrant, with no helper. That checks no state and retries nothing.";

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

function sdkChoices({ analysis, ledger }: Inspection): Reminder[] {
  if (ledger.options.strategy || ledger.options.framedLogin === 'popup') return [];
  return analysis.flows
    .filter((flow) => flow.isImplicit && ledger.isMigrated(flow) && suitsSdkStrategy(flow))
    .map(({ siteFiles }) => ({ text: SDK_CHOICE, file: siteFiles[0]!.path }));
}

/** `start` and `end` are the project before and after the plan's changes. */
export const followUps = (plan: Plan, start: Inspection, end: Inspection): Reminder[] => [
  ...testReminders(start, end),
  ...staleTexts(plan, end),
  ...sdkChoices(start),
];
