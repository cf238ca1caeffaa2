// Writes a plan to disk: all of it, or none.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { UserError, messageOf } from '../model/errors.js';
import type { FileChange, Plan } from '../model/plan.js';
import { isInside } from '../source/discover.js';
import { JOURNAL_NAME } from '../source/leftovers.js';
import { digestOf, pathsOf, type EntryPaths, type Journal, type JournalEntry } from './journal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Changes = Pick<Plan, 'root' | 'changes'>;

interface Staged extends EntryPaths {
  change: FileChange;
  entry: JournalEntry;
}

function checkTarget(root: string, { file, before }: FileChange): fs.Stats | undefined {
  const path = join(root, file);
  if (!isInside(fs.realpathSync(root), fs.realpathSync(dirname(path)))) throw new Error('it is outside the folder');
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!before) {
    if (stats) throw new Error('a file of that name has appeared');
  } else if (!stats?.isFile() || !fs.readFileSync(path).equals(before))
    throw new Error('it changed while fix was running');
  else if (!(stats.mode & 0o222)) throw new Error('it is read-only');
  // A rename needs no permission on the file itself.
  else fs.accessSync(path, fs.constants.W_OK);
  return stats;
}

/** Makes the folders that a new file needs, and returns them, the deepest first. */
function makeFolders(root: string, path: string): string[] {
  const folder = dirname(path);
  if (fs.lstatSync(folder, { throwIfNoEntry: false })) return [];
  const above = makeFolders(root, folder);
  if (!isInside(fs.realpathSync(root), fs.realpathSync(dirname(folder)))) throw new Error('it is outside the folder');
  fs.mkdirSync(folder);
  return [folder, ...above];
}

function writeLike(path: string, content: Uint8Array, stats?: fs.Stats): void {
  fs.writeFileSync(path, content, { flag: 'wx', flush: true, mode: stats?.mode });
  if (!stats) return;
  try {
    fs.chmodSync(path, stats.mode);
    fs.chownSync(path, process.getuid?.() === 0 ? stats.uid : -1, stats.gid);
  } catch {
    // Some file systems have no modes or owners, and a user can only give a file to a group of their own.
  }
}

function forFile<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${messageOf(error).split(',')[0]}.`);
  }
}

function discard(paths: string[], remove: (path: string) => void = fs.unlinkSync): void {
  for (const path of paths) {
    try {
      remove(path);
    } catch {
      // It was never made or has been renamed; and a stray copy is no reason to stop an undo.
    }
  }
}

const copiesOf = (staged: Staged[]): string[] => staged.flatMap(({ fresh, backup }) => [backup, fresh]);

/** If a file cannot be put back, its copy stays, and so do the files before it, which it may need. */
function undo(done: Staged[], cause: unknown): void {
  for (let item; (item = done.at(-1)); done.pop()) {
    try {
      if (item.change.before) fs.renameSync(item.backup, item.path);
      else fs.rmSync(item.path);
    } catch {
      const places = done.map(({ change, path, backup }) =>
        change.before ? `${path} (its old text is in ${backup})` : path,
      );
      throw new UserError(`${messageOf(cause)} These were written and could not be put back: ${places.join(', ')}.`);
    }
  }
}

function stage(root: string, change: FileChange): Staged {
  const { file, before, after } = change;
  const entry = {
    file,
    id: randomBytes(6).toString('hex'),
    before: before && digestOf(before),
    after: digestOf(after),
  };
  return { change, entry, ...pathsOf(root, entry) };
}

function writeAll({ root, changes }: Changes): void {
  // New files go first: an app that loads an unused helper still works, should the machine stop midway.
  const staged = changes
    .toSorted((a, b) => Number(Boolean(a.before)) - Number(Boolean(b.before)))
    .map((change) => stage(root, change));
  const journalPath = join(root, JOURNAL_NAME);
  const journal: Journal = { version: 1, pid: process.pid, entries: staged.map(({ entry }) => entry) };
  if (fs.lstatSync(journalPath, { throwIfNoEntry: false }))
    throw new UserError(`Another run of fix is writing to ${root}, or was cut off. Nothing was changed.`);
  const done: Staged[] = [];
  const folders: string[] = [];
  try {
    forFile(JOURNAL_NAME, () => writeLike(journalPath, Buffer.from(JSON.stringify(journal))));
    for (const { change, fresh, backup } of staged) {
      forFile(change.file, () => {
        if (!change.before) folders.unshift(...makeFolders(root, fresh));
        const stats = checkTarget(root, change);
        writeLike(fresh, change.after, stats);
        if (change.before) writeLike(backup, change.before, stats);
      });
    }
    for (const item of staged) {
      forFile(item.change.file, () => {
        checkTarget(root, item.change);
        fs.renameSync(item.fresh, item.path);
      });
      done.push(item);
    }
  } catch (error) {
    discard(copiesOf(staged.slice(done.length)));
    undo(done, error);
    discard([journalPath]);
    discard(folders, fs.rmdirSync);
    throw new UserError(`${messageOf(error)} Nothing was changed.`);
  }
  discard([...copiesOf(staged), journalPath]);
}

/** A signal that arrives during the write takes effect once it is complete. */
export async function apply(plan: Changes): Promise<void> {
  if (!plan.changes.length) return;
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    writeAll(plan);
  } finally {
    // Two turns, since signals are only polled between them.
    await nextTurn();
    await nextTurn();
    for (const signal of SIGNALS) process.off(signal, hold);
    if (received && !process.listenerCount(received)) process.kill(process.pid, received);
  }
}
