import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Arguments } from 'yargs';
import { planFix } from '../engine/plan.js';
import { apply } from '../fix/apply.js';
import { recover } from '../fix/recover.js';
import { UserError } from '../model/errors.js';
import { colorsFor } from '../report/colors.js';
import { fixSummary } from '../report/fix-summary.js';
import { patchOf } from '../report/patch.js';
import { expandPatterns } from '../repos/patterns.js';
import { isInside } from '../source/discover.js';
import type { ExitCode } from './command.js';
import { tell } from './deliver.js';
import { fixOptionsFrom, type FixFlags } from './fix-flags.js';
import { invocation } from './invocation.js';

type FixArguments = Arguments<FixFlags & { paths?: string[]; 'dry-run'?: boolean }>;

/** The patch applies from the working directory, unless an app is elsewhere or is a repository of its own. */
function patchFolder(paths: string[]): string {
  const roots = paths.map((path) => resolve(path));
  const holdsAll = (folder: string): boolean => roots.every((root) => isInside(folder, root));
  const isOwnRepository = roots.length === 1 && existsSync(join(roots[0]!, '.git'));
  let folder = holdsAll('.') && !isOwnRepository ? resolve('.') : roots[0]!;
  while (!holdsAll(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

async function fixOne(path: string, args: FixArguments, patchBase: string): Promise<ExitCode> {
  const isDryRun = Boolean(args['dry-run']);
  if (!isDryRun) for (const note of recover(path)) tell(note);
  const plan = await planFix(path, await fixOptionsFrom(args, path));
  const route = relative(patchBase, plan.root).split(sep).join('/');
  if (isDryRun) process.stdout.write(patchOf(plan, route && `${route}/`));
  else await apply(plan);
  const stream = isDryRun ? process.stderr : process.stdout;
  stream.write(
    fixSummary(plan, {
      path,
      program: invocation(),
      isDryRun,
      usesPopup: args['framed-login'] === 'popup',
      colors: colorsFor(stream),
    }),
  );
  return plan.skipped.length || plan.left.some(({ severity }) => severity === 'error') ? 1 : 0;
}

export async function runFix(args: FixArguments): Promise<ExitCode> {
  const given = await expandPatterns([...(args.paths ?? []), ...args._.slice(1).map(String)]);
  // An unset shell variable must not stand for the working directory.
  if (given.includes('')) throw new UserError('A path is empty. Give the folder of the app.');
  const paths = given.length ? [...new Map(given.map((path) => [resolve(path), path])).values()] : ['.'];
  const patchBase = patchFolder(paths);
  let worst: ExitCode = 0;
  for (const path of paths) {
    const code = await fixOne(path, args, patchBase).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      tell(`pkce-migrate: ${error.message}`);
      return 2 as const;
    });
    if (code > worst) worst = code;
  }
  if (args['dry-run'] && worst < 2 && relative('.', patchBase)) tell(`The patch's paths start from ${patchBase}.`);
  return worst;
}
