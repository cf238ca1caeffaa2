/** How far along a line the searches look, so that a very long one costs no more. */
const REACH = 300;

export const textBefore = (text: string, offset: number, reach = REACH): string =>
  text.slice(Math.max(offset - reach, 0), offset);

export const textAround = (text: string, offset: number, reach: number): string =>
  text.slice(Math.max(offset - reach, 0), offset + reach);

export function lineBefore(text: string, offset: number): string {
  const before = textBefore(text, offset);
  return before.slice(before.lastIndexOf('\n') + 1);
}

export const lineAfter = (text: string, offset: number): string =>
  text.slice(offset, offset + REACH).split('\n', 1)[0]!;

export const rangeOfMatch = (match: RegExpExecArray): { start: number; end: number } => ({
  start: match.index,
  end: match.index + match[0].length,
});

export const rangesOf = (text: string, pattern: RegExp): { start: number; end: number }[] =>
  Array.from(text.matchAll(pattern), rangeOfMatch);
