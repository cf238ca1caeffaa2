// Decides which findings `fix` takes, and gathers the rewrites that take them. `audit` and `fix` share this, so that
// "auto" in a report is what `fix` then does.
import type { BoundRepair, Rule } from '../../rules/rule.js';
import type { Analysis } from '../analysis/analysis.js';
import type { Flow } from '../analysis/flows.js';
import { checkApp, checkHosting } from '../logins/hazards/index.js';
import { migrateFlow } from '../logins/migrate.js';
import { withoutOtherProviders } from '../logins/other-providers.js';
import { migrateWithSdk } from '../logins/sdk-strategy/index.js';
import { strayPartCheck } from '../logins/stray-parts.js';
import { groupBy } from '../model/collections.js';
import type { RuleId } from '../model/findings.js';
import type { FixOptions } from '../model/plan.js';
import { Declined, decline } from '../rewrite/decline.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { Ledger, type RuleFinding } from './ledger.js';

function whyLeftOut(
  findings: { ruleId: RuleId; isSilenced?: boolean }[],
  { only, skip }: FixOptions,
): string | undefined {
  if (findings.some(({ isSilenced }) => isSilenced))
    return 'a comment or the config file silences part of this; remove that to let fix rewrite it';
  if (findings.some(({ ruleId }) => skip?.includes(ruleId))) return 'left out by --skip';
  return only && !findings.some(({ ruleId }) => only.includes(ruleId)) ? 'left out by --only' : undefined;
}

class Decision {
  readonly ledger: Ledger;
  readonly #declinedFlows = new Set<Flow>();

  constructor(
    readonly analysis: Analysis,
    readonly options: FixOptions,
    vetoes: Map<string, string>,
  ) {
    this.ledger = new Ledger(analysis.project, options, vetoes);
  }

  #attempt(findings: RuleFinding[], flow: Flow | undefined, codemod: (rewrite: Rewrite) => void): boolean {
    return this.ledger.attempt(findings, flow, (rewrite) => {
      codemod(rewrite);
      if (this.options.strategy === 'sdk' && rewrite.helperLinks.length)
        decline('this needs the helper; run fix without --strategy sdk');
    });
  }

  /** Moves one login to PKCE, with all of its findings or none. */
  migrate(flow: Flow, parts: RuleFinding[], cured: RuleFinding[], checkWhole: (flow: Flow) => void): void {
    const leftOut = whyLeftOut(parts, this.options);
    if (leftOut) return this.ledger.refuse([...parts, ...cured], new Declined(leftOut));
    const isDone = this.#attempt([...parts, ...cured], flow, (rewrite) => {
      checkWhole(flow);
      const login = withoutOtherProviders(flow, rewrite);
      const startsLogin = login.requests.length + login.sdkLogins.length > 0;
      if (startsLogin) checkApp(login);
      if (startsLogin && this.options.strategy === 'sdk') migrateWithSdk(login, rewrite);
      else migrateFlow(login, rewrite);
      if (startsLogin) checkHosting(login, rewrite);
    });
    if (isDone) this.ledger.migrated.add(flow);
    else this.#declinedFlows.add(flow);
  }

  amend(flow: Flow, { id, amendment }: Rule<RuleId>, found: RuleFinding[]): void {
    if (!amendment?.isAsked(this.options) || whyLeftOut([{ ruleId: id }], this.options)) return;
    const own = found.filter(({ ruleId }) => ruleId === id);
    this.#attempt(own, flow, (rewrite) => amendment.apply(flow, rewrite));
  }

  repair(group: RuleFinding[], repair: BoundRepair): void {
    const { ruleId, advice } = group[0]!;
    const flows = group.flatMap(({ place }) => this.analysis.flowOf(place.path) ?? []);
    const waits = flows.some((flow) => this.#declinedFlows.has(flow)) && !this.options.only?.includes(ruleId);
    const leftOut =
      whyLeftOut(group, this.options) ??
      (waits ? `left as it is with the rest of a login that fix cannot migrate. ${advice}` : undefined);
    if (leftOut) this.ledger.refuse(group, new Declined(leftOut));
    else this.#attempt(group, flows[0], (rewrite) => repair(rewrite, this.ledger));
  }
}

/** `vetoes` gives the reason for each file, or rule and file, whose rewrite failed a later check. */
export function decide(
  analysis: Analysis,
  rules: readonly Rule<RuleId>[],
  found: RuleFinding[],
  options: FixOptions,
  vetoes = new Map<string, string>(),
): Ledger {
  const decision = new Decision(analysis, options, new Map([...analysis.project.listing.unwritable, ...vetoes]));
  const byFlow = groupBy(found, ({ place }) => analysis.flowOf(place.path));
  const strays = found.filter(({ sign, severity, isSilenced }) => sign && severity !== 'warning' && !isSilenced);
  const checkWhole = strayPartCheck(analysis.project, strays);
  for (const flow of analysis.flows) {
    const own = byFlow.get(flow) ?? [];
    const byRole = groupBy(own, ({ inMigration }) => inMigration);
    const parts = byRole.get('part');
    if (parts) decision.migrate(flow, parts, byRole.get('cured') ?? [], checkWhole);
    else for (const rule of rules) decision.amend(flow, rule, own);
  }
  const open = found.filter((finding) => !decision.ledger.hasVerdict(finding));
  for (const [repair, group] of groupBy(open, ({ repair }) => repair)) decision.repair(group, repair);
  return decision.ledger;
}
