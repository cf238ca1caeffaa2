// Puts a folder right after a run of `fix` that was killed while it wrote.
import { lstatSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { UserError, messageOf } from '../model/errors.js';
import { readBytes } from '../source/content.js';
import { discover, isInside, isNeverEntered } from '../source/discover.js';
import { journalsAmong } from '../source/leftovers.js';
import { digestOf, pathsOf, readJournal, type EntryPaths, type Journal, type JournalEntry } from './journal.js';

/** An older journal is not that of a live run, even if its process id is in use again. */
const LONGEST_WRITE_MS = 60_000;

const exists = (path: string): boolean => Boolean(lstatSync(path, { throwIfNoEntry: false }));

function digestAt(path: string): string | undefined {
  if (!exists(path)) return undefined;
  if (!lstatSync(path).isFile()) throw new Error(`${path} is not a plain file`);
  return digestOf(readBytes(path));
}

function isStillRunning({ pid }: Journal, path: string): boolean {
  if (!(pid > 0) || pid === process.pid || Date.now() - statSync(path).mtimeMs > LONGEST_WRITE_MS) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A journal may come with a cloned repository, so it reaches only where `fix` itself could write. */
function checkPlace(root: string, { file }: JournalEntry): void {
  const path = join(root, file);
  const folder = exists(dirname(path)) ? realpathSync.native(dirname(path)) : dirname(path);
  const names = [...relative(root, folder).split(sep), basename(path)];
  if (!isInside(root, folder) || names.some((name) => isNeverEntered(name.toLowerCase())))
    throw new Error(`it names ${file}, where fix does not write`);
}

interface State extends JournalEntry, EntryPaths {
  isOld: boolean;
  isNew: boolean;
  /** Its new text has not been moved into place. */
  isWaiting: boolean;
}

function stateOf(root: string, entry: JournalEntry): State {
  checkPlace(root, entry);
  const paths = pathsOf(root, entry);
  const now = digestAt(paths.path);
  return {
    ...entry,
    ...paths,
    isOld: now === entry.before,
    isNew: now === entry.after,
    isWaiting: exists(paths.fresh),
  };
}

/** Checks every file before it changes any. The last that was written goes first, since it may need the others. */
function undo(states: State[]): void {
  for (const { file, before, backup, isOld, isNew, isWaiting } of states) {
    if (isNew && before && digestAt(backup) !== before) throw new Error(`the copy of the old ${file} is gone`);
    if (!isOld && !isNew && !isWaiting && (!before || exists(backup)))
      throw new Error(`${file} has been edited since${before ? ` (its old text is in ${backup})` : ''}`);
  }
  for (const { path, before, backup } of states.filter(({ isNew }) => isNew).reverse()) {
    if (before) renameSync(backup, path);
    else rmSync(path);
  }
}

function recoverFrom(path: string, journal: Journal): 'finished' | 'undone' {
  const root = realpathSync.native(dirname(path));
  const states = journal.entries.map((entry) => stateOf(root, entry));
  const isComplete = states.length > 0 && states.every(({ isOld, isWaiting }) => !isOld && !isWaiting);
  if (!isComplete) undo(states);
  for (const copy of states.flatMap(({ fresh, backup }) => [backup, fresh])) rmSync(copy, { force: true });
  rmSync(path);
  return isComplete ? 'finished' : 'undone';
}

/**
 * Undoes each run under `folder` that was cut off, or clears up after it if all its files were written.
 * Returns a sentence for each.
 */
export function recover(folder: string): string[] {
  return journalsAmong(discover(folder).leftovers).map((name) => {
    const path = join(folder, name);
    try {
      const journal = readJournal(path);
      if (isStillRunning(journal, path)) throw new UserError(`Another run of fix is writing to ${dirname(path)}.`);
      return `An earlier run of fix in ${dirname(path)} was cut off, and is now ${recoverFrom(path, journal)}.`;
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError(
        `An earlier run of fix was cut off, and cannot be put right from ${path}: ${messageOf(error)}. Restore the app from version control, delete the .pkce-migrate-* files, then run fix again.`,
      );
    }
  });
}
