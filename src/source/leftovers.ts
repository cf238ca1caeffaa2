// The files that `fix` keeps while it writes. Finding one means that a run was cut off.
import type { SkippedFile } from '../model/findings.js';
import { baseName } from './kinds.js';

export const JOURNAL_NAME = '.pkce-migrate-journal.json';

export const copyName = (id: string, age: 'old' | 'new'): string => `.pkce-migrate-${id}.${age}`;

export const isLeftover = (name: string): boolean =>
  name === JOURNAL_NAME || /^\.pkce-migrate-[\da-f]{12}\.(old|new)$/.test(name);

export const journalsAmong = (leftovers: string[]): string[] =>
  leftovers.filter((path) => baseName(path) === JOURNAL_NAME);

const CUT_OFF = 'A run of fix was cut off, so the app may be half changed and its login broken.';

export function warningsAbout(leftovers: string[]): SkippedFile[] {
  const journals = journalsAmong(leftovers);
  if (journals.length) return journals.map((file) => ({ file, reason: `${CUT_OFF} Run fix again to put it right.` }));
  return leftovers.slice(0, 1).map((file) => ({
    file,
    reason: `${CUT_OFF} Run fix again on the folder that it was given. If this stays, restore the app from version control and delete the .pkce-migrate-* files.`,
  }));
}
