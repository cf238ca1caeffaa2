import type { Finding, Location } from '../model/findings.js';

export const CONTEXT_LINES = 2;
const WIDTH = 240;
const LEAD = 40;

/** The lines around a place. Long lines are cut to one window of columns, with `…` over each cut end. */
export function frameOf(lines: string[], { line, column }: Location): NonNullable<Finding['frame']> {
  const firstLine = Math.max(1, line - CONTEXT_LINES);
  const end = Math.min(line + CONTEXT_LINES, lines.at(-1) === '' ? lines.length - 1 : lines.length);
  const start = column > WIDTH - LEAD && (lines[line - 1]?.length ?? 0) > WIDTH ? column - 1 - LEAD : 0;
  const clip = (text: string): string => {
    let part = text.slice(start, start + WIDTH);
    if (start > 0 && text !== '') part = `…${part.slice(1)}`;
    if (text.length > start + WIDTH) part = `${part.slice(0, -1)}…`;
    // A cut can split an emoji, and half of one is not valid in JSON for every reader.
    return part.replace(/\p{Surrogate}/gu, '\uFFFD');
  };
  return { firstLine, ...(start > 0 && { firstColumn: start + 1 }), lines: lines.slice(firstLine - 1, end).map(clip) };
}
