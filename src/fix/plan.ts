import { checkedChoices } from '../config/fix-choices.js';
import { configuredOptions } from '../config/scan-options.js';
import { planFix } from '../engine/plan.js';
import type { FixChoices, Plan } from '../model/plan.js';

export interface PlanOptions extends FixChoices {
  /** The config file, if not the one that `path` has. */
  config?: string;
}

/** What `fix` would do to the app in the folder `path`, honouring its config file and comments. Writes nothing. */
export async function plan(path: string, options: PlanOptions = {}): Promise<Plan> {
  const choices = checkedChoices(options);
  return planFix(path, { ...(await configuredOptions(path, options.config)), ...choices });
}
