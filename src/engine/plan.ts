// Findings in, a plan of file changes out. Nothing is written here.
import MagicString from 'magic-string';
import { leftoversOf } from '../logins/readers/leftovers.js';
import { groupBy, unique } from '../model/collections.js';
import { UserError } from '../model/errors.js';
import type { ScanFinding } from '../model/findings.js';
import type { FileChange, FixOptions, Plan, Reminder } from '../model/plan.js';
import { installHelper } from '../rewrite/helper/install.js';
import { formatChanges } from '../rewrite/prettier/format.js';
import { removalEdits } from '../rewrite/removals.js';
import type { Edit } from '../rewrite/rewrite.js';
import { encode, textOf } from '../source/encoding.js';
import { HELPER_MARK } from '../source/helper-mark.js';
import { encodingForNewScript, type Project } from '../source/project.js';
import { addTestUpdates } from './app-tests.js';
import { planIdSwap, type IdSwap } from './client-ids.js';
import { followUps } from './follow-ups.js';
import { findingsOf, inspect, loginOf, type Inspection } from './inspect.js';
import { inOrder } from './ledger.js';
import { openProject, type Target } from './target.js';

/** One rewrite can make way for another, and a second `fix` must find nothing to do. */
const MOST_PASSES = 4;

interface Pass {
  texts: Map<string, string>;
  notes: { path: string; text: string }[];
  /** Files whose edits overlap. */
  tangled: string[];
  /** The files on whose account each copy of the helper, or list that ships it, is written. */
  helperUsers: Map<string, string[]>;
  reminders: Reminder[];
}

function edited(text: string, edits: Edit[]): string {
  const result = new MagicString(text);
  for (const { start, end, text: replacement } of edits) {
    if (start === end) result.appendLeft(start, replacement);
    else result.update(start, end, replacement);
  }
  return result.toString();
}

function applyRewrites({ analysis: { project, files }, ledger: { rewrites } }: Inspection): Pass {
  const copies = files.filter(({ text }) => text.includes(HELPER_MARK)).map(({ path }) => path);
  const helper = installHelper(
    project,
    rewrites.flatMap(({ helperLinks }) => helperLinks),
    copies,
  );
  const removals = removalEdits(new Set(rewrites.flatMap((rewrite) => [...rewrite.removals])));
  const removalsByPath = groupBy(removals, ({ path }) => path);
  // An edit inside code that goes is moot; an import placed there moves to the edge.
  const removalAround = ({ path, start, end }: Edit): Edit | undefined =>
    removalsByPath.get(path)?.find((removal) => removal.start < end && start < removal.end);
  const installs = helper.edits.map((edit) => ({
    ...edit,
    ...(removalAround(edit) && { start: removalAround(edit)!.start, end: removalAround(edit)!.start }),
  }));
  const edits = [
    ...installs,
    ...rewrites.flatMap((rewrite) => rewrite.edits).filter((edit) => !removalAround(edit)),
    ...removals,
  ];

  const pass: Pass = {
    texts: new Map(),
    notes: [...rewrites.flatMap(({ notes }) => notes), ...helper.notes],
    tangled: [],
    helperUsers: helper.users,
    reminders: [...rewrites.flatMap(({ reminders }) => reminders), ...helper.reminders],
  };
  const layout = groupBy(
    rewrites.flatMap((rewrite) => rewrite.layout),
    ({ path }) => path,
  );
  for (const [path, own] of groupBy(edits, (edit) => edit.path)) {
    const isClear = ({ start, end }: Edit): boolean => !own.some((edit) => edit.start < end && start < edit.end);
    const ordered = inOrder([...own, ...(layout.get(path) ?? []).filter(isClear)]) ?? inOrder(own);
    if (ordered) pass.texts.set(path, edited(project.text(path), ordered));
    else pass.tangled.push(path);
  }
  return pass;
}

async function formatted(project: Project, pass: Pass): Promise<Pass> {
  const { texts, notes, reminders } = await formatChanges(project, pass.texts);
  return {
    ...pass,
    texts: new Map([...pass.texts, ...texts]),
    notes: [...pass.notes, ...notes],
    reminders: [...pass.reminders, ...reminders],
  };
}

const countsOf = (findings: ScanFinding[]): Map<string, ScanFinding[]> =>
  groupBy(findings, ({ file, ruleId }) => `${ruleId} ${file}`);

function syntaxErrors(project: Project, path: string): number {
  const file = project.file(path);
  return file ? file.failures.length * 1000 + file.scripts.reduce((sum, script) => sum + script.errorCount, 0) : 0;
}

/** Checks the result of a pass as if it were new input, and gives the reason for each file that fails. */
async function faultsOf(before: Inspection, after: Inspection, pass: Pass): Promise<Map<string, string>> {
  const faults = new Map(
    pass.tangled.map((path) => [path, `two rewrites in ${path} would overlap; make this change by hand`]),
  );
  const [old, fresh] = [before.analysis.project, after.analysis.project];
  for (const path of pass.texts.keys()) {
    if (syntaxErrors(fresh, path) > syntaxErrors(old, path))
      faults.set(path, `the rewritten ${path} would not parse; make this change by hand`);
  }
  const left = countsOf(findingsOf(after));
  for (const [key, group] of countsOf(findingsOf(before))) {
    const manual = group.filter(({ fix }) => fix === 'manual').length;
    if (manual < group.length && (left.get(key)?.length ?? 0) >= group.length) {
      faults.set(key, `a rewrite of ${group[0]!.file} would not remove ${group[0]!.ruleId}; make this change by hand`);
    }
  }
  for (const [path, reason] of leftoversOf(before.ledger.migrated, after.analysis)) faults.set(path, reason);
  const typed = [...pass.texts.keys()].filter((path) => /\.[cm]?tsx?$/i.test(path));
  if (faults.size || !typed.length) return faults;
  const { newTypeErrors } = await import('./type-check.js');
  return newTypeErrors(old, fresh, typed);
}

/** Makes one pass, leaving out the rewrites whose result fails a check. */
async function checkedPass(
  target: Target,
  options: FixOptions,
  vetoes: Map<string, string>,
  first: Inspection,
): Promise<{ before: Inspection; after: Inspection; pass: Pass }> {
  const { project } = first.analysis;
  for (let before = first; ; before = inspect({ ...target, project }, options, vetoes)) {
    const pass = await formatted(project, applyRewrites(before));
    if (!pass.texts.size && !pass.tangled.length) return { before, after: before, pass };
    const next = project.withTexts(pass.texts);
    const after = inspect({ ...target, project: next }, options, vetoes);
    const faults = await faultsOf(before, after, pass);
    if (!faults.size) return { before, after, pass };
    const fresh = [...faults]
      .flatMap(([path, reason]) => (pass.helperUsers.get(path) ?? [path]).map((cause) => [cause, reason] as const))
      .filter(([path]) => !vetoes.has(path));
    if (!fresh.length) throw new UserError(`Nothing was changed: ${[...faults.values()][0]}.`);
    for (const [path, reason] of fresh) vetoes.set(path, reason);
  }
}

function toChange(project: Project, file: string, text: string, summary: string[]): FileChange {
  if (!project.has(file) && !project.content(file))
    return { file, after: encode(text, encodingForNewScript(project)), summary };
  const before = project.bytesNow(file);
  const { text: scanned, encoding } = project.content(file)!;
  const current = textOf(before, encoding);
  if (current !== scanned)
    throw new UserError(`${file} changed while fix was running. Nothing was written; run fix again.`);
  if (!encode(current, encoding).equals(before))
    throw new UserError(`${file} is not valid ${encoding.name}, so fix could not keep its bytes. Nothing was written.`);
  return { file, before, after: encode(text, encoding), summary };
}

function withEdits(project: Project, edits: Edit[]): Project {
  const byPath = [...groupBy(edits, ({ path }) => path)];
  const texts = byPath.map(([path, own]) => [path, edited(project.text(path), own)] as const);
  return project.withTexts(new Map(texts));
}

/** A plan, with the project as it is before and after. */
interface Run {
  plan: Plan;
  start: Inspection;
  end: Inspection;
}

async function runPasses(target: Target, options: FixOptions, swap?: IdSwap): Promise<Run> {
  const vetoes = new Map(swap?.vetoes);
  const plan: Plan = {
    root: target.project.root,
    changes: [],
    fixed: [],
    left: [],
    skipped: [],
    migrated: [],
    userImpact: [],
    reminders: [],
    ...(options.strategy === 'sdk' && { strategy: 'sdk' }),
  };
  const notes: Pass['notes'] = [...(swap?.notes ?? [])];
  const start = inspect(swap ? { project: withEdits(target.project, swap.edits) } : target, options, vetoes);
  let current = start;
  for (let count = 0; count < MOST_PASSES; count++) {
    const { before, after, pass } = await checkedPass(target, options, vetoes, current);
    current = after;
    if (!pass.texts.size) break;
    plan.fixed = plan.fixed.concat(findingsOf(before).filter(({ fix }) => fix === 'auto'));
    plan.migrated = plan.migrated.concat([...before.ledger.migrated].map(loginOf));
    plan.userImpact = unique([
      ...plan.userImpact,
      ...before.ledger.rewrites.flatMap(({ userImpact }) => [...userImpact]),
    ]);
    plan.reminders = plan.reminders.concat(pass.reminders);
    for (const note of pass.notes) notes.push(note);
  }
  if (addTestUpdates(start, current)) {
    const { after, pass } = await checkedPass(target, options, vetoes, current);
    current = after;
    notes.push(...pass.notes);
  }
  const { project } = current.analysis;
  const summaries = groupBy(notes, (note) => note.path);
  const summaryOf = (file: string): string[] =>
    unique(summaries.get(file)?.map(({ text }) => text) ?? ['Follows the change to the login.']);
  const changed = [...project.overlay]
    .filter(([file, text]) => text !== target.project.text(file))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  plan.changes = changed.map(([file, text]) => toChange(target.project, file, text, summaryOf(file)));
  plan.left = findingsOf(current, { withSilenced: false });
  plan.skipped = project.skipped;
  return { plan, start, end: current };
}

async function withClientIds(target: Target, options: FixOptions, trial: Run): Promise<Run> {
  if (!options.clientIds) return trial;
  const swap = planIdSwap(options.clientIds, trial.start, trial.end);
  const run = swap.edits.length + swap.vetoes.size ? await runPasses(target, options, swap) : trial;
  return { ...run, plan: swap.describe(run.plan, run.end) };
}

export async function planFix(path: string, options: FixOptions = {}): Promise<Plan> {
  const target = openProject(path, { toRewrite: true });
  const { plan, start, end } = await withClientIds(target, options, await runPasses(target, options));
  const reminders = [...plan.reminders, ...followUps(plan, start, end)];
  return { ...plan, reminders: [...new Map(reminders.map((item) => [JSON.stringify(item), item])).values()] };
}
