// Tells a real change in a text from what also changes between two visits to the old app, such as a clock or an id.
import { diffArrays } from 'diff';

/** Words `from` up to `to` of the first text became `added`. */
interface Change {
  from: number;
  to: number;
  added: string[];
}

const MOST_EDITS = 2000;
/** No clock or id reads like this. */
const BROKEN_VALUE = /undefined|null|NaN|Invalid/;
const CONTEXT = 30;
const LONGEST_EXCERPT = 140;

const wordsOf = (text: string): string[] => text.split(/[\s/?&=#]+/);

function changesBetween(first: string, second: string): Change[] | undefined {
  const parts = diffArrays(wordsOf(first), wordsOf(second), { maxEditLength: MOST_EDITS });
  const changes: Change[] = [];
  let position = 0;
  for (const { added, removed, value } of parts ?? []) {
    if ((added || removed) && changes.at(-1)?.to !== position)
      changes.push({ from: position, to: position, added: [] });
    if (added) changes.at(-1)!.added.push(...value);
    else position += value.length;
    if (removed) changes.at(-1)!.to = position;
  }
  return parts && changes;
}

function isWithin(change: Change, noise: Change): boolean {
  const sizes = [noise.to - noise.from, noise.added.length];
  const size = noise.to - noise.from - (change.to - change.from) + change.added.length;
  const isBroken = change.added.some((word) => BROKEN_VALUE.test(word) && !noise.added.includes(word));
  const isInPlace = noise.from <= change.from && change.to <= noise.to;
  return isInPlace && size >= Math.min(...sizes) && size <= Math.max(...sizes) && !isBroken;
}

/** Whether `text` is one of the old texts, or differs from them only where they differ from each other. */
export function isAlike(text: string, [first = '', second = first]: string[]): boolean {
  if (text === first || text === second) return true;
  if (first === second) return false;
  const [noise, changes] = [changesBetween(second, first), changesBetween(second, text)];
  return changes?.every((change) => noise?.some((each) => isWithin(change, each))) ?? false;
}

/** Both texts, from just before the first place where they differ. */
export function excerpts(before: string, after: string): { before: string; after: string } {
  let common = 0;
  while (common < before.length && before[common] === after[common]) common++;
  const fits = Math.max(before.length, after.length) <= LONGEST_EXCERPT;
  const start = fits ? 0 : Math.max(0, common - CONTEXT);
  const cut = (text: string): string =>
    (start ? '…' : '') +
    text.slice(start, start + LONGEST_EXCERPT) +
    (text.length > start + LONGEST_EXCERPT ? '…' : '');
  return { before: cut(before), after: cut(after) };
}
