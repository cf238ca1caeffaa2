import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../model/errors.js';
import { withTemporaryFolder } from '../../repos/temporary.js';
import { settingsOf } from '../options.js';
import { copyApp, isRevision, restoreRevision } from '../stage/copy.js';
import { runsCommands } from '../stage/version.js';
import { survey } from '../survey/survey.js';
import { compareFolders } from './folders.js';
import type { CompareOptions, Comparison } from './types.js';

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/**
 * Uses the old app with the implicit grant on and the new one with it off, and reports what differs.
 * `before` is a folder, or a revision of the git repository that holds `after`. Neither is written to.
 */
export async function compare(before: string, after: string, options: CompareOptions = {}): Promise<Comparison> {
  if (!isFolder(after)) throw new UserError(`--before compares two folders, and ${after} is not one.`);
  const isFromGit = !isFolder(before);
  if (isFromGit && !(await isRevision(after, before))) {
    throw new UserError(`--before: ${before} is neither a folder nor a git revision of ${after}.`);
  }
  const settings = settingsOf(options, after);
  const isRun = runsCommands(settings);

  return withTemporaryFolder(async (temporary) => {
    const old = isFromGit ? after : before;
    const installedFor = (own: string, other: string): string => (existsSync(join(own, 'node_modules')) ? own : other);
    const hasPackages = isRun || (isFromGit && survey(after).servesPackages);
    const folders = {
      before:
        isRun || isFromGit
          ? copyApp(old, join(temporary, 'before'), hasPackages ? installedFor(old, after) : undefined)
          : old,
      after: isRun ? copyApp(after, join(temporary, 'after'), installedFor(after, old)) : after,
    };
    if (isFromGit) await restoreRevision(after, before, folders.before);
    return compareFolders(
      { ...folders, logins: survey(folders.before).logins, clientIds: options.clientIds },
      settings,
    );
  });
}
