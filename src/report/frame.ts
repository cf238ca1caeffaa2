import type { Finding } from '../model/findings.js';

/** A line of code, cut at the part that the finding points to. Only the finding's first line has a marked part. */
export interface FrameLine {
  number: number;
  before: string;
  marked: string;
  after: string;
}

const LEAD_IN = 24;

const expandTabs = (text: string): string => text.replaceAll('\t', '  ');

function crop({ number, before, marked, after }: FrameLine, width: number): FrameLine {
  if (before.length + marked.length + after.length <= width) return { number, before, marked, after };
  const hidesMark = marked !== '' && before.length > LEAD_IN && before.length + marked.length >= width;
  const head = hidesMark ? `…${before.slice(-LEAD_IN)}` : before;
  const whole = head + marked + after;
  const text = whole.length > width ? `${whole.slice(0, width - 1)}…` : whole;
  const end = head.length + marked.length;
  return { number, before: text.slice(0, head.length), marked: text.slice(head.length, end), after: text.slice(end) };
}

/** The finding's code without shared indent or blank edges, each line at most `width` long with the mark in view. */
export function frameLines({ frame, line, column, endLine, endColumn }: Finding, width: number): FrameLine[] {
  if (!frame) return [];
  const shift = frame.firstColumn ?? 1;
  const lines = frame.lines.map((raw, index): FrameLine => {
    const number = frame.firstLine + index;
    const text = raw.trimEnd();
    const start = number === line ? column - shift : text.length;
    const end = number === line && endLine === line ? Math.max(endColumn - shift, start + 1) : text.length;
    const [before, marked, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
    return { number, before: expandTabs(before), marked: expandTabs(marked), after: expandTabs(after) };
  });
  const hasCode = ({ before, marked }: FrameLine): boolean => before + marked !== '';
  const indent = Math.min(...lines.filter(hasCode).map(({ before }) => before.length - before.trimStart().length));
  return lines
    .slice(lines.findIndex(hasCode), lines.findLastIndex(hasCode) + 1)
    .map((each) => crop({ ...each, before: each.before.slice(indent) }, width));
}
