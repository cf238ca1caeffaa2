// The record of a write in progress, from which a later run can put the folder right.
import { createHash } from 'node:crypto';
import { lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readBytes } from '../source/content.js';
import { copyName } from '../source/leftovers.js';

export interface JournalEntry {
  /** From the journal's folder. */
  file: string;
  /** Names the copies beside the file. */
  id: string;
  /** SHA-256 of the old bytes; absent for a new file. */
  before?: string;
  after: string;
}

export interface Journal {
  version: 1;
  pid: number;
  /** In the order of writing. */
  entries: JournalEntry[];
}

export interface EntryPaths {
  path: string;
  /** The new text, until it is renamed into place. */
  fresh: string;
  /** A copy of the old text, made up front so that undoing needs no free space. */
  backup: string;
}

export const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export function pathsOf(root: string, { file, id }: JournalEntry): EntryPaths {
  const path = join(root, file);
  return { path, fresh: join(dirname(path), copyName(id, 'new')), backup: join(dirname(path), copyName(id, 'old')) };
}

const matches = (value: unknown, pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);

function isEntry(entry: Partial<JournalEntry> | null): boolean {
  const { file, id, before, after } = entry ?? {};
  const digests = before === undefined ? [after] : [before, after];
  return matches(file, /./) && matches(id, /^[\da-f]{12}$/) && digests.every((sum) => matches(sum, /^[\da-f]{64}$/));
}

export function readJournal(path: string): Journal {
  if (!lstatSync(path).isFile()) throw new Error('it is not a plain file');
  const text = readBytes(path).toString();
  // The run was cut off between making the file and filling it.
  if (!text) return { version: 1, pid: 0, entries: [] };
  const journal = JSON.parse(text) as Partial<Journal> | null;
  if (journal?.version !== 1) throw new Error('it is from another version of pkce-migrate');
  if (!Array.isArray(journal.entries) || !journal.entries.every(isEntry)) throw new Error('it is damaged');
  return journal as Journal;
}
