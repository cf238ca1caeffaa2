import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Arguments } from 'yargs';
import { planFix } from '../engine/plan.js';
import { apply } from '../fix/apply.js';
import { buildFlags, comparisonFlags } from '../fix/proof-command.js';
import { recover } from '../fix/recover.js';
import { UserError } from '../model/errors.js';
import type { Plan } from '../model/plan.js';
import { colorsFor } from '../report/colors.js';
import { jsonText } from '../report/escape.js';
import { fixSummary } from '../report/fix-summary.js';
import { maskSecrets } from '../report/mask.js';
import { shellWord } from '../report/next.js';
import { patchOf } from '../report/patch.js';
import { expandPatterns } from '../repos/patterns.js';
import { isInside } from '../source/discover.js';
import { printComparison } from '../verify/compare/print.js';
import type { Comparison } from '../verify/compare/types.js';
import type { VerifyOptions } from '../verify/options.js';
import type { ExitCode } from './command.js';
import { tell } from './deliver.js';
import { fixOptionsFrom, type FixFlags } from './fix-flags.js';
import { invocation } from './invocation.js';
import { EXIT_CODES, verifyOptionsFrom, type VerifyFlags } from './verify-flags.js';

type FixArguments = Arguments<FixFlags & VerifyFlags & { paths?: string[]; 'dry-run'?: boolean; format?: string }>;

/** What became of one app. */
interface Result {
  path: string;
  plan: Plan;
  outcome: 'written' | 'dry-run' | 'withheld';
  comparison?: Comparison;
  patch?: Buffer;
}

/** The patch applies from the working directory, unless an app is elsewhere or is a repository of its own. */
function patchFolder(paths: string[]): string {
  const roots = paths.map((path) => resolve(path));
  const holdsAll = (folder: string): boolean => roots.every((root) => isInside(folder, root));
  const isOwnRepository = roots.length === 1 && existsSync(join(roots[0]!, '.git'));
  let folder = holdsAll('.') && !isOwnRepository ? resolve('.') : roots[0]!;
  while (!holdsAll(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

async function fixOne(path: string, args: FixArguments, patchBase: string, proving?: VerifyOptions): Promise<Result> {
  const isDryRun = Boolean(args['dry-run']);
  if (!isDryRun) for (const note of recover(path)) tell(note);
  const plan = await planFix(path, await fixOptionsFrom(args, path));
  const isToProve = proving && plan.changes.length > 0;
  const comparison = isToProve ? await (await import('../fix/verify-plan.js')).verifyPlan(plan, proving) : undefined;
  if (comparison && comparison.verdict !== 'proven') return { path, plan, comparison, outcome: 'withheld' };
  if (isDryRun) {
    const route = relative(patchBase, plan.root).split(sep).join('/');
    return { path, plan, comparison, outcome: 'dry-run', patch: patchOf(plan, route && `${route}/`) };
  }
  await apply(plan);
  return { path, plan, comparison, outcome: 'written' };
}

function exitCodeOf({ plan, comparison }: Result): ExitCode {
  const needsWork = plan.skipped.length > 0 || plan.left.some(({ severity }) => severity === 'error');
  return (comparison && EXIT_CODES[comparison.verdict]) || (needsWork ? 1 : 0);
}

async function nextCommand({ path, plan, outcome, comparison }: Result): Promise<string | undefined> {
  const isOtherProvider = plan.migrated.length > 0 && plan.migrated.every(({ provider }) => provider !== 'genesys');
  if (comparison || plan.changes.length === 0 || isOtherProvider) return undefined;
  const words =
    outcome === 'dry-run'
      ? [...process.argv.slice(2).filter((word) => !/^--dry-?run/i.test(word)), '--verify']
      : ['verify', path.startsWith('-') ? `./${path}` : path, ...(await comparisonFlags(plan))];
  const quoted = (word: string): string => (/^--[\w=,-]+$/.test(word) ? word : shellWord(word));
  return [invocation(), ...[...words, ...buildFlags(plan)].map(quoted)].join(' ');
}

async function printSummary(result: Result, args: FixArguments): Promise<void> {
  const { path, plan, outcome, comparison, patch } = result;
  if (patch) process.stdout.write(patch);
  const stream = args['dry-run'] ? process.stderr : process.stdout;
  const colors = colorsFor(stream);
  const proof = comparison && printComparison(comparison, colors).trimEnd().split('\n');
  const usesPopup = args['framed-login'] === 'popup';
  stream.write(fixSummary(plan, { path, outcome, proof, next: await nextCommand(result), usesPopup, colors }));
}

/** For --format json. Only the patch is not masked, as it must apply. */
function jsonOf({ path, plan, outcome, comparison, patch }: Result): object {
  const { changes, fixed, left, skipped, reminders, userImpact } = plan;
  const facts = JSON.stringify({ files: changes.map(({ file }) => file), fixed, left, skipped, reminders, userImpact });
  const masked = JSON.parse(facts, (key, value: unknown) =>
    typeof value === 'string' && /^(message|reason|text)$/.test(key) ? maskSecrets(value) : value,
  );
  return { path, outcome, ...masked, comparison, patch: patch?.toString() };
}

export async function runFix(args: FixArguments): Promise<ExitCode> {
  const given = await expandPatterns([...(args.paths ?? []), ...args._.slice(1).map(String)]);
  // An unset shell variable must not stand for the working directory.
  if (given.includes('')) throw new UserError('A path is empty. Give the folder of the app.');
  const paths = given.length ? [...new Map(given.map((path) => [resolve(path), path])).values()] : ['.'];
  const patchBase = patchFolder(paths);
  const proving = verifyOptionsFrom(args);
  const results: Result[] = [];
  const failures: { path: string; reason: string }[] = [];
  for (const path of paths) {
    try {
      results.push(await fixOne(path, args, patchBase, proving));
      if (args.format !== 'json') await printSummary(results.at(-1)!, args);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      tell(`pkce-migrate: ${error.message}`);
      failures.push({ path, reason: error.message });
    }
  }
  if (args.format === 'json') process.stdout.write(jsonText({ version: 1, results: results.map(jsonOf), failures }));
  const worst = failures.length > 0 ? 2 : (Math.max(...results.map(exitCodeOf)) as ExitCode);
  if (args['dry-run'] && worst < 2 && relative('.', patchBase)) tell(`The patch's paths start from ${patchBase}.`);
  return worst;
}
