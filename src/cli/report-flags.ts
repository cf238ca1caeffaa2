import type { Argv } from 'yargs';
import { FAIL_LEVELS, type Gate } from '../audit/gate.js';
import { UserError } from '../model/errors.js';
import { FORMATS, type Format } from '../report/formats.js';
import { ONE_VALUE } from './flags.js';

export interface ReportFlags {
  format: Format;
  output: string | undefined;
  'fail-on': Gate['failOn'];
  'fail-within': string | undefined;
  today: string | undefined;
}

/** The flags that `audit` and `report` share. */
export function withReportFlags<T>(parser: Argv<T>): Argv<T & ReportFlags> {
  return parser.options({
    format: { ...ONE_VALUE, choices: FORMATS, default: 'pretty', describe: 'Format of the report' },
    output: { ...ONE_VALUE, describe: 'Write the report to this file' },
    'fail-on': { ...ONE_VALUE, choices: FAIL_LEVELS, default: 'error', describe: 'Lowest severity that exits 1' },
    'fail-within': { ...ONE_VALUE, describe: 'Deadline findings fail only within this many days of their date' },
    today: { ...ONE_VALUE, describe: 'Count the days left from this date (YYYY-MM-DD)' },
  }) as Argv<T & ReportFlags>;
}

export function gateFrom({ 'fail-on': failOn, 'fail-within': days }: ReportFlags): Gate {
  if (days === undefined) return { failOn };
  if (!/^\d+$/.test(days)) throw new UserError(`--fail-within takes a whole number of days, not "${days}".`);
  return { failOn, failWithin: Number(days) };
}
