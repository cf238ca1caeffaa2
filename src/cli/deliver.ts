import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { failingFindings, type Gate } from '../audit/gate.js';
import { UserError, messageOf } from '../model/errors.js';
import type { Report } from '../model/report.js';
import { colorsFor } from '../report/colors.js';
import { terminalText } from '../report/escape.js';
import type { RenderOptions } from '../report/formats.js';
import { render } from '../report/index.js';
import type { ExitCode } from './command.js';
import { invocation } from './invocation.js';
import type { Destination } from './report-flags.js';

const FORMAT_BY_EXTENSION = new Map(
  Object.entries({ '.html': 'html', '.json': 'json', '.md': 'markdown', '.sarif': 'sarif' }),
);

export function tell(message: string): void {
  process.stderr.write(`${terminalText(message)}\n`);
}

export function saveFile(path: string, text: string): void {
  try {
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Prints or saves the report. */
export async function deliver(report: Report, { format, output }: Destination, options?: RenderOptions): Promise<void> {
  if (output === undefined) {
    // The other formats are passed on to people whose copy is somewhere else.
    const program = format === 'pretty' ? invocation() : undefined;
    process.stdout.write(await render(report, format, { ...options, program, colors: colorsFor(process.stdout) }));
    return;
  }
  saveFile(output, await render(report, format, { ...options }));
  const implied = format === 'pretty' && FORMAT_BY_EXTENSION.get(extname(output).toLowerCase());
  tell(`Wrote the report to ${output}${implied ? ` as plain text. Did you mean to add --format ${implied}?` : '.'}`);
}

export function exitCodeOf(report: Report, gate: Gate): ExitCode {
  const failed = report.failures?.map(({ name }) => name) ?? [];
  if (failed.length > 0) {
    tell(`Not audited: ${failed.join(', ')}.`);
    return 2;
  }
  if (failingFindings(report, gate).length > 0) return 1;
  if (failingFindings(report, { failOn: gate.failOn }).length > 0) {
    tell(`Passing for now: no deadline is within ${gate.failWithin} days.`);
  }
  return 0;
}
