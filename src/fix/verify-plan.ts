// Tries a plan on a temporary copy of its app, and compares that with the app as it is.
import { join } from 'node:path';
import type { Plan } from '../model/plan.js';
import { withTemporaryFolder } from '../repos/temporary.js';
import { isInside } from '../source/discover.js';
import { compareFolders, unprovenApp } from '../verify/compare/folders.js';
import type { Comparison } from '../verify/compare/types.js';
import { CommandsNotAllowedError, settingsOf, type VerifyOptions, type VerifySettings } from '../verify/options.js';
import { copyApp } from '../verify/stage/copy.js';
import { runsCommands } from '../verify/stage/version.js';
import { survey, type KnownLogin } from '../verify/survey/survey.js';
import { apply } from './apply.js';

export interface VerifyPlanOptions extends VerifyOptions {
  /** The folder whose node_modules a build is to use, if not the plan's own. */
  installed?: string;
}

async function compareWithCopy(plan: Plan, settings: VerifySettings, installed: string): Promise<Comparison> {
  const { root, changes, migrated } = plan;
  const { serve } = settings;
  const isRun = runsCommands(settings);
  if (serve !== undefined && !isRun && !changes.some(({ file }) => isInside(serve, file))) {
    return unprovenApp(`The change is outside ${serve}, so that folder does not show it. Give --build COMMAND.`);
  }
  const { logins, servesPackages } = survey(root);
  const changed = new Set(changes.map(({ file }) => file));
  const touched = logins.filter(({ files }) => files.some((file) => changed.has(file)));
  const moved = new Set(migrated.flatMap(({ files }) => files));
  const staysImplicit = ({ file }: KnownLogin): boolean => (file ? !moved.has(file) : moved.size === 0);

  return withTemporaryFolder(async (temporary) => {
    const before = isRun ? copyApp(root, join(temporary, 'before'), installed) : root;
    const after = copyApp(root, join(temporary, 'after'), isRun || servesPackages ? installed : undefined);
    await apply({ ...plan, root: after });
    // A change that is tied to no login may bear on any.
    const tried = touched.length > 0 ? touched : logins;
    const chosen = { clientIds: plan.clientIds, givesUpNewTab: plan.strategy === 'sdk' };
    return compareFolders({ before, after, logins: tried, staysImplicit, ...chosen }, settings);
  });
}

/** Writes nothing to the app. Call `apply` if the verdict is `proven`. */
export async function verifyPlan(plan: Plan, options: VerifyPlanOptions = {}): Promise<Comparison> {
  try {
    return await compareWithCopy(plan, settingsOf(options, plan.root), options.installed ?? plan.root);
  } catch (error) {
    if (error instanceof CommandsNotAllowedError) return unprovenApp(error.message);
    throw error;
  }
}
