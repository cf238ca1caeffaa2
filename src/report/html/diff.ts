import type { FileDiff } from '../../model/report.js';
import { count } from '../wording.js';
import { markup, type Content, type Markup } from './markup.js';

interface Line {
  number: number;
  text: string;
}

/** One row of a side-by-side diff. A row with neither side parts two hunks. */
interface Row {
  before?: Line;
  after?: Line;
  changed?: boolean;
}

const HUNK_HEADER = /^@@ -(\d+)(?:,\d+)? \+(\d+)/;
const LONGEST_UNCHANGED = 200;

function rowsOf(diff: string): Row[] {
  const rows: Row[] = [];
  let next: { before: number; after: number } | undefined;
  // Where the next added line goes: beside the first removed line that has no partner yet.
  let partner = 0;
  for (const line of diff.split(/\r?\n/)) {
    const header = HUNK_HEADER.exec(line);
    const text = line.slice(1);
    if (header) {
      if (next) rows.push({});
      next = { before: Number(header[1]), after: Number(header[2]) };
      partner = rows.length;
    } else if (next && line.startsWith('-')) {
      rows.push({ before: { number: next.before++, text }, changed: true });
    } else if (next && line.startsWith('+')) {
      (rows[partner++] ??= { changed: true }).after = { number: next.after++, text };
    } else if (next && line.startsWith(' ')) {
      partner = rows.push({ before: { number: next.before++, text }, after: { number: next.after++, text } });
    }
  }
  return rows;
}

const shortened = (text: string): string =>
  text.length > LONGEST_UNCHANGED
    ? `${text.slice(0, LONGEST_UNCHANGED / 2)} … ${text.slice(-LONGEST_UNCHANGED / 2)}`
    : text;

/** Marks the words between what the two lines start and end with. */
function withChangeMarked(text: string, other: string): Content {
  const [words, others] = [text.split(/\b/), other.split(/\b/)];
  const shortest = Math.min(words.length, others.length);
  let start = 0;
  while (start < shortest && words[start] === others[start]) start++;
  let end = 0;
  while (start + end < shortest && words.at(-1 - end) === others.at(-1 - end)) end++;
  const part = (from: number, to?: number): string => words.slice(from, to).join('');
  const stop = words.length - end;
  return markup`${shortened(part(0, start))}<mark>${part(start, stop)}</mark>${shortened(part(stop))}`;
}

function side(line: Line | undefined, other: Line | undefined, kind: 'removed' | 'added' | 'same'): Markup {
  if (!line) return markup`<td class="number blank"></td><td class="blank"></td>`;
  const whole = kind === 'same' ? shortened(line.text) : line.text;
  const code = other && kind !== 'same' ? withChangeMarked(line.text, other.text) : whole;
  return markup`<td class="number ${kind}">${line.number}</td><td class="${kind}">${code}</td>`;
}

function rowMarkup({ before, after, changed }: Row): Markup {
  if (!before && !after) return markup`<tr><td class="blank gap" colspan="4">⋯</td></tr>`;
  const [left, right] = changed ? (['removed', 'added'] as const) : (['same', 'same'] as const);
  return markup`<tr>${side(before, after, left)}${side(after, before, right)}</tr>`;
}

/** An edited file side by side. A new file has no "before", and starts folded. */
export function diffMarkup({ file, diff }: FileDiff): Markup {
  const rows = rowsOf(diff);
  if (rows.every(({ before }) => !before)) {
    return markup`<details class="card file">
      <summary><code>${file}</code> <span class="muted">new file, ${count(rows.length, 'line')}</span></summary>
      <pre>${rows.map(({ after }) => after?.text).join('\n')}</pre>
    </details>`;
  }
  return markup`<details class="card file" open>
    <summary><code>${file}</code></summary>
    <table class="diff">
      <colgroup><col class="number"><col><col class="number"><col></colgroup>
      <thead><tr><th colspan="2">Before</th><th colspan="2">After</th></tr></thead>
      <tbody>${rows.map(rowMarkup)}</tbody>
    </table>
  </details>`;
}
