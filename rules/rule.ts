import type { Analysis } from '../src/analysis/analysis.js';
import type { Place } from '../src/analysis/ast.js';
import type { Flow } from '../src/analysis/flows.js';
import type { SignKind } from '../src/analysis/text-sites/signs.js';
import { groupBy } from '../src/model/collections.js';
import type { ChecklistItem, Severity } from '../src/model/findings.js';
import type { FixOptions } from '../src/model/plan.js';
import type { Rewrite } from '../src/rewrite/rewrite.js';

export interface RuleInfo {
  severity: Severity;
  /** The checklist items that a finding fails; none for a deadline rule. */
  items: readonly ChecklistItem[];
  title: string;
}

export interface Detection<Site = never> {
  place: Place;
  message: string;
  /** What to do by hand, where no codemod takes the finding. */
  advice: string;
  /** In place of the rule's own. */
  severity?: Severity;
  /** The code does not show that this stops the login, although the rule's findings usually do. */
  uncertain?: boolean;
  /** Set where the finding comes from a search of text, so that no flow holds it. */
  sign?: SignKind;
  /** In place of the provider of the flow that the file belongs to. */
  provider?: string;
  /** `part`: the login is migrated because of this finding. `cured`: migrating the login puts it right. */
  inMigration?: 'part' | 'cured';
  /** What the rule's repair works on. */
  site?: Site;
}

/** What `fix` has accepted so far. Logins come first, then the rules in the catalogue's order. */
export interface Progress {
  isMigrated(flow: Flow): boolean;
  isFixedAt(place: Place): boolean;
}

export interface Repair<Site> {
  /** Sites with the same key are repaired together or not at all. By default each stands alone. */
  keyOf?(site: Site, analysis: Analysis): string | object;
  /** Records its edits in `rewrite`, or declines. */
  apply(sites: [Site, ...Site[]], rewrite: Rewrite, progress: Progress): void;
}

/** A change that a flag asks for, made to each login that needs no migration, with a finding or without. */
export interface Amendment {
  isAsked(options: FixOptions): boolean;
  apply(flow: Flow, rewrite: Rewrite): void;
}

interface RuleBase<Id extends string> extends RuleInfo {
  id: Id;
  /** A finding shows a login with no verifier, challenge or method. */
  showsImplicitGrant?: boolean;
  /** YYYY-MM-DD on which a finding stops the login, if not the day on which the implicit grant ends. */
  endsOn?: string;
  /** Code that shows a checklist item to hold. */
  evidence?(analysis: Analysis): Partial<Record<ChecklistItem, Place>>;
  amendment?: Amendment;
}

export interface RuleDefinition<Id extends string, Site> extends RuleBase<Id> {
  detect(analysis: Analysis, options: FixOptions): Detection<Site>[];
  repair?: Repair<Site>;
}

export type BoundRepair = (rewrite: Rewrite, progress: Progress) => void;

export interface BoundDetection extends Omit<Detection, 'site'> {
  /** Detections that are repaired together share one function. */
  repair?: BoundRepair;
}

/** A rule as the engine sees it: each site is already joined to its repair, so its type need not be known. */
export interface Rule<Id extends string = string> extends RuleBase<Id> {
  detect(analysis: Analysis, options: FixOptions): BoundDetection[];
}

function withRepairs<Site extends object>(
  detections: Detection<Site>[],
  repair: Repair<Site>,
  analysis: Analysis,
): BoundDetection[] {
  const repairs = new Map<Detection<Site>, BoundRepair>();
  const keyOf = (detection: Detection<Site>): string | object | undefined =>
    detection.site && (repair.keyOf?.(detection.site, analysis) ?? detection);
  for (const group of groupBy(detections, keyOf).values()) {
    const [first, ...others] = group.map(({ site }) => site!);
    const bound: BoundRepair = (rewrite, progress) => repair.apply([first!, ...others], rewrite, progress);
    for (const detection of group) repairs.set(detection, bound);
  }
  return detections.map((detection) => ({ ...detection, repair: repairs.get(detection) }));
}

export function defineRule<Id extends string, Site extends object = never>({
  detect,
  repair,
  ...rest
}: RuleDefinition<Id, Site>): Rule<Id> {
  return {
    ...rest,
    detect: repair ? (analysis, options) => withRepairs(detect(analysis, options), repair, analysis) : detect,
  };
}
