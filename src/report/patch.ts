import { structuredPatch } from 'diff';
import type { Plan } from '../model/plan.js';
import type { FileDiff } from '../model/report.js';
import { decode } from '../source/encoding.js';

function hunksOf(before: string, after: string): string {
  const range = (start: number, count: number): string => `${count ? start : start - 1},${count}`;
  return structuredPatch('', '', before, after, '', '', { context: 3 })
    .hunks.map(
      (hunk) =>
        `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@\n${hunk.lines.join('\n')}\n`,
    )
    .join('');
}

/** As git writes a name: quoted if it holds a control character, a quote or a backslash; with a tab after any space. */
function headerName(path: string): string {
  const escaped = [...path]
    .map((letter) =>
      letter < ' ' || '"\\'.includes(letter) ? `\\${letter.charCodeAt(0).toString(8).padStart(3, '0')}` : letter,
    )
    .join('');
  return escaped !== path ? `"${escaped}"` : path.includes(' ') ? `${path}\t` : path;
}

/** Latin-1 maps bytes to characters one to one, so the patch carries any encoding as it is. */
const asBytes = (content: Uint8Array = new Uint8Array()): string => Buffer.from(content).toString('latin1');

/** A patch for `git apply`. `prefix`, such as `app/`, goes before each path. */
export function patchOf({ changes }: Plan, prefix = ''): Buffer {
  return Buffer.concat(
    changes.flatMap(({ file, before, after }) => [
      Buffer.from(
        `--- ${before ? headerName(`a/${prefix}${file}`) : '/dev/null'}\n+++ ${headerName(`b/${prefix}${file}`)}\n`,
      ),
      Buffer.from(hunksOf(asBytes(before), asBytes(after)), 'latin1'),
    ]),
  );
}

/** The changes as text, for people. Secrets in them are not masked. */
export const diffsOf = ({ changes }: Plan): FileDiff[] =>
  changes.map(({ file, before, after }) => ({
    file,
    diff: hunksOf(before ? decode(before).text : '', decode(after).text),
  }));
