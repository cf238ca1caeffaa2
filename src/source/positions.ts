export interface Range {
  start: number;
  end: number;
}

/** A lone carriage return ends a line too. */
export const withLineFeeds = (text: string): string => text.replace(/\r(?!\n)/g, '\n');

/** The offset at which each line starts. */
export function lineStartsOf(text: string): number[] {
  const starts = [0];
  const plain = text.includes('\r') ? withLineFeeds(text) : text;
  for (let end = plain.indexOf('\n'); end >= 0; end = plain.indexOf('\n', end + 1)) starts.push(end + 1);
  return starts;
}

/** Returns a function from an offset in `text` to its line and column, both from 1. */
export function locator(text: string): (offset: number) => { line: number; column: number } {
  const starts = lineStartsOf(text);
  return (offset) => {
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  };
}

export const covers = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

export const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);
