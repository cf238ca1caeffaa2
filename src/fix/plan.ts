import { parseRuleChoices } from '../../rules/catalog.js';
import { configuredOptions } from '../config/scan-options.js';
import { planFix } from '../engine/plan.js';
import type { FixOptions, Plan } from '../model/plan.js';
import type { ScanOptions } from '../model/scan.js';
import { secureUrl } from '../model/urls.js';

export interface PlanOptions extends Omit<FixOptions, keyof ScanOptions> {
  /** The config file, if not the one that `path` has. */
  config?: string;
}

/** What `fix` would do to the app in the folder `path`, honouring its config file and comments. Writes nothing. */
export async function plan(path: string, { config, only, skip, ...choices }: PlanOptions = {}): Promise<Plan> {
  if (choices.tokenEndpoint !== undefined) secureUrl(choices.tokenEndpoint, 'tokenEndpoint');
  const rules = parseRuleChoices({ only, skip });
  return planFix(path, { ...(await configuredOptions(path, config)), ...choices, ...rules });
}
