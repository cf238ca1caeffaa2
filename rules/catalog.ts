// What the rest of the project knows of the rules, all of it derived from all.ts.
import { UserError } from '../src/model/errors.js';
import type { RuleId } from '../src/model/findings.js';
import { quoted, suggestion } from '../src/model/suggest.js';
import * as all from './all.js';
import type { Rule, RuleInfo } from './rule.js';

declare module '../src/model/findings.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface KnownRules extends Record<(typeof all)[keyof typeof all]['id'], true> {}
}

/** Deadline rules, the implicit grant's first; then by checklist item; errors before warnings. */
const sortKeyOf = ({ items, showsImplicitGrant, severity, id }: Rule): string =>
  `${items[0] ?? 0} ${showsImplicitGrant ? 0 : 1} ${severity} ${id}`;

export const ALL_RULES: readonly Rule<RuleId>[] = Object.values(all).sort((a, b) =>
  sortKeyOf(a) < sortKeyOf(b) ? -1 : 1,
);

export const RULE_IDS: RuleId[] = ALL_RULES.map(({ id }) => id);

export const RULES = Object.fromEntries(
  ALL_RULES.map(({ id, severity, items, title }) => [id, { severity, items, title }]),
) as Record<RuleId, RuleInfo>;

export const ruleOf = (id: RuleId): Rule<RuleId> => ALL_RULES[RULE_IDS.indexOf(id)]!;

export const isDeadlineRule = (id: RuleId): boolean => RULES[id].items.length === 0;

export function parseRuleId(text: string): RuleId {
  const id = RULE_IDS.find((candidate) => candidate === text);
  if (!id) throw new UserError(`Unknown rule ${quoted(text)}. ${suggestion(text, RULE_IDS)}`);
  return id;
}

function ruleIdsIn(flag: string, lists?: string[]): RuleId[] | undefined {
  if (!lists) return undefined;
  const names = lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
  if (lists.length && !names.length) throw new UserError(`--${flag} needs a rule id.`);
  return names.map(parseRuleId);
}

/** Checks `only` and `skip`, from flags or from a caller. An entry may list several ids, with commas. */
export function parseRuleChoices(given: { only?: string[]; skip?: string[] }): { only?: RuleId[]; skip?: RuleId[] } {
  return { only: ruleIdsIn('only', given.only), skip: ruleIdsIn('skip', given.skip) };
}
