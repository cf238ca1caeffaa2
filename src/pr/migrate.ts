import { existsSync, realpathSync } from 'node:fs';
import { basename, join, posix, relative, sep } from 'node:path';
import pLimit from 'p-limit';
import { checkedChoices } from '../config/fix-choices.js';
import { configuredOptions } from '../config/scan-options.js';
import { checklistOf } from '../engine/checklist.js';
import { planFix } from '../engine/plan.js';
import { scan } from '../engine/scan.js';
import { apply } from '../fix/apply.js';
import { verifyPlan } from '../fix/verify-plan.js';
import { UserError } from '../model/errors.js';
import type { ChecklistEntry, Login, ScanFinding, SkippedFile } from '../model/findings.js';
import type { FixOptions, Plan, Reminder } from '../model/plan.js';
import type { FileDiff } from '../model/report.js';
import { maskSecrets } from '../report/mask.js';
import { diffsOf } from '../report/patch.js';
import type { Comparison } from '../verify/compare/types.js';
import type { Repository } from './repository.js';
import type { PullRequestOptions } from './types.js';

/** What `fix` did in the worktree. Paths start at the repository's top, and secrets are masked. */
export interface Migration {
  changes: { file: string; summary: string[] }[];
  diffs?: FileDiff[];
  fixed: ScanFinding[];
  left: ScanFinding[];
  skipped: SkippedFile[];
  migrated: Login[];
  userImpact: string[];
  reminders: Reminder[];
  before: ChecklistEntry[];
  after: ChecklistEntry[];
  comparison?: Comparison;
}

async function fixOptionsFor(app: string, original: string, options: PullRequestOptions): Promise<FixOptions> {
  // The ignore paths of a named config file start from where that file is, beside the user's own checkout.
  const configured = await configuredOptions(options.config === undefined ? app : original, options.config);
  return { ...configured, ...checkedChoices(options) };
}

/** Apps take turns, since their servers may want one port, and browsers side by side starve each other. */
const inTurn = pLimit(1);

/** The worktree has no packages installed, so a build uses those of the user's own checkout. */
async function comparisonFor(
  plan: Plan,
  original: string,
  { verify, config }: PullRequestOptions,
): Promise<Comparison | undefined> {
  if (!verify || plan.changes.length === 0) return undefined;
  const onProgress = (message: string): void => verify.onProgress?.(`${basename(original)}: ${message}`);
  return inTurn(() => verifyPlan(plan, { config, ...verify, installed: original, onProgress }));
}

export async function migrate(
  worktree: string,
  { root, subpath }: Repository,
  base: string,
  options: PullRequestOptions,
): Promise<Migration> {
  const app = join(worktree, subpath);
  if (!existsSync(app)) throw new UserError(`${subpath} is not on ${base}. Push it there, or use --base.`);
  if (realpathSync(app) !== app) throw new UserError(`${subpath} is a symbolic link on ${base}.`);

  const fixOptions = await fixOptionsFor(app, join(root, subpath), options);
  const checklist = async (): Promise<ChecklistEntry[]> => checklistOf(await scan(app, fixOptions), fixOptions);
  const plan = await planFix(app, fixOptions);
  const before = await checklist();
  const comparison = await comparisonFor(plan, join(root, subpath), options);
  await apply(plan);

  const fromTop = (file: string): string => posix.join(relative(worktree, plan.root).replaceAll(sep, '/'), file);
  const shown = (finding: ScanFinding): ScanFinding => ({
    ...finding,
    file: fromTop(finding.file),
    message: maskSecrets(finding.message),
    reason: finding.reason && maskSecrets(finding.reason),
  });
  return {
    changes: plan.changes.map(({ file, summary }) => ({ file: fromTop(file), summary: summary.map(maskSecrets) })),
    diffs: options.dryRun
      ? diffsOf(plan).map(({ file, diff }) => ({ file: fromTop(file), diff: maskSecrets(diff) }))
      : undefined,
    fixed: plan.fixed.map(shown),
    left: plan.left.map(shown),
    skipped: plan.skipped.map(({ file, reason }) => ({ file: fromTop(file), reason: maskSecrets(reason) })),
    migrated: plan.migrated.map((login) => ({
      ...login,
      files: login.files.map(fromTop),
      redirectUris: login.redirectUris.map(maskSecrets),
    })),
    userImpact: plan.userImpact.map(maskSecrets),
    reminders: plan.reminders.map(({ text, file, line }) => ({
      text: maskSecrets(text),
      file: file && fromTop(file),
      line,
    })),
    comparison,
    before,
    after: plan.changes.length > 0 ? await checklist() : before,
  };
}
