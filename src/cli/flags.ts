// The kinds of flag that several commands have.
import { parseRuleId } from '../config/rule-id.js';
import { UserError } from '../errors.js';
import type { RuleId } from '../types.js';

/** A flag that takes one value. Given twice, the last one counts. */
export const ONE_VALUE = {
  type: 'string',
  requiresArg: true,
  coerce: (value: string | string[]): string => [value].flat().at(-1) ?? '',
} as const;

// With nargs, a list flag takes one word each time and leaves the PATH that follows it alone.
export const RULE_LIST = { type: 'string', array: true, nargs: 1 } as const;

function ruleIds(flag: string, values?: string[]): RuleId[] | undefined {
  const names = values?.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean);
  if (names?.length === 0) throw new UserError(`--${flag} needs a rule id.`);
  return names?.map(parseRuleId);
}

export function ruleChoicesFrom(args: { only?: string[]; skip?: string[] }): { only?: RuleId[]; skip?: RuleId[] } {
  return { only: ruleIds('only', args.only), skip: ruleIds('skip', args.skip) };
}
