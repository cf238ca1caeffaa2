import { colorsFor, type Colors } from '../report/colors.js';
import { jsonText, terminalText } from '../report/escape.js';
import type { RepoProgress } from '../repos/run.js';

export function printResult<T>(
  result: T,
  format: 'pretty' | 'json',
  pretty: (result: T, colors: Colors) => string,
): void {
  process.stdout.write(format === 'json' ? jsonText(result) : pretty(result, colorsFor(process.stdout)));
}

export function printNotice(notice: string): void {
  process.stderr.write(`${terminalText(notice)}\n`);
}

/** One line on stderr as each of several repositories finishes. */
export function printProgress({ name, done, total, reason }: RepoProgress): void {
  if (total > 1) printNotice(`[${done}/${total}] ${name}${reason === undefined ? '' : ': failed'}`);
}
