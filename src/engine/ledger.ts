// The rewrites accepted so far, and the verdict on each finding.
import type { BoundDetection, Progress } from '../../rules/rule.js';
import type { Place } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { checkPinnedScripts } from '../logins/hazards/pinned-scripts.js';
import { groupBy, unique } from '../model/collections.js';
import type { RuleId } from '../model/findings.js';
import type { FixOptions } from '../model/plan.js';
import { removeDeadCode } from '../rewrite/dead-code.js';
import { Declined, decline } from '../rewrite/decline.js';
import { Rewrite, type Edit } from '../rewrite/rewrite.js';
import type { Project } from '../source/project.js';

export interface RuleFinding extends BoundDetection {
  ruleId: RuleId;
  isSilenced: boolean;
}

const keyOf = ({ path, start }: Place): string => `${start} ${path}`;

const isSameEdit = (a: Edit, b: Edit): boolean => a.start === b.start && a.end === b.end && a.text === b.text;

/** Sorted by place, without repeats; undefined if any two overlap. */
export function inOrder(edits: Edit[]): Edit[] | undefined {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const result: Edit[] = [];
  for (const edit of sorted) {
    let isRepeat = false;
    for (let back = result.length - 1; result[back]?.start === edit.start && !isRepeat; back--)
      isRepeat = isSameEdit(result[back]!, edit);
    if (isRepeat) continue;
    if (edit.start < (result.at(-1)?.end ?? 0)) return undefined;
    result.push(edit);
  }
  return result;
}

const pathsTouchedBy = ({ edits, helperLinks }: Rewrite): string[] =>
  unique([
    ...edits.map(({ path }) => path),
    ...helperLinks.flatMap(({ loads }) => loads.flatMap(({ path, copy }) => [path, copy ?? path])),
  ]);

export class Ledger implements Progress {
  readonly rewrites: Rewrite[] = [];
  readonly migrated = new Set<Flow>();
  readonly #verdicts = new Map<RuleFinding, Declined | Rewrite>();
  readonly #fixedPlaces = new Set<string>();
  /** For each file, the accepted replacements by each offset that they cover. */
  readonly #covered = new Map<string, Map<number, Edit>>();

  constructor(
    readonly project: Project,
    readonly options: FixOptions,
    readonly vetoes: Map<string, string>,
  ) {}

  hasVerdict(finding: RuleFinding): boolean {
    return this.#verdicts.has(finding);
  }

  isFixed(finding: RuleFinding): boolean {
    return this.#verdicts.get(finding) instanceof Rewrite;
  }

  isFixedAt(place: Place): boolean {
    return this.#fixedPlaces.has(keyOf(place));
  }

  isMigrated(flow: Flow): boolean {
    return this.migrated.has(flow);
  }

  refusalOf(finding: RuleFinding): Declined | undefined {
    const verdict = this.#verdicts.get(finding);
    return verdict instanceof Declined ? verdict : undefined;
  }

  refuse(findings: RuleFinding[], reason: Declined): void {
    for (const finding of findings) this.#verdicts.set(finding, reason);
  }

  /** Runs a codemod, and keeps all of its edits or none. */
  attempt(findings: RuleFinding[], flow: Flow | undefined, codemod: (rewrite: Rewrite) => void): boolean {
    const rewrite = new Rewrite(this.options, flow);
    try {
      codemod(rewrite);
      removeDeadCode(rewrite);
      checkPinnedScripts(this.project, rewrite);
      this.#check(rewrite, findings);
    } catch (error) {
      if (!(error instanceof Declined)) throw error;
      this.refuse(findings, error);
      return false;
    }
    this.rewrites.push(rewrite);
    for (const finding of findings) {
      const left = rewrite.left.find(({ place }) => keyOf(place) === keyOf(finding.place));
      this.#verdicts.set(finding, left?.refusal ?? rewrite);
      if (!left) this.#fixedPlaces.add(keyOf(finding.place));
    }
    for (const edit of rewrite.edits) {
      const covered = this.#covered.get(edit.path) ?? new Map<number, Edit>();
      for (let offset = edit.start; offset < edit.end; offset++) covered.set(offset, edit);
      this.#covered.set(edit.path, covered);
    }
    return true;
  }

  #check(rewrite: Rewrite, findings: RuleFinding[]): void {
    const subjects = [...pathsTouchedBy(rewrite), ...findings.map(({ ruleId, place }) => `${ruleId} ${place.path}`)];
    for (const subject of subjects) if (this.vetoes.has(subject)) decline(this.vetoes.get(subject)!);
    for (const [path, edits] of groupBy(rewrite.edits, (edit) => edit.path)) {
      const covered = this.#covered.get(path);
      const collides = (edit: Edit): boolean => {
        const offsets = Array.from({ length: Math.max(edit.end - edit.start, 1) }, (_, index) => edit.start + index);
        return offsets.some((offset) => {
          const other = covered?.get(offset);
          return other && !isSameEdit(other, edit) && !(edit.start === edit.end && other.start === offset);
        });
      };
      if (!inOrder(edits) || edits.some(collides))
        decline(`two rewrites in ${path} would overlap; make this change by hand`);
    }
  }
}
