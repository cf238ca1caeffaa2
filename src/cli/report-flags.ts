import type { Argv } from 'yargs';
import { FAIL_LEVELS, type Gate } from '../audit/gate.js';
import { UserError } from '../model/errors.js';
import { FORMATS, type Format } from '../report/formats.js';
import { ONE_VALUE, wholeNumber } from './flags.js';

export interface Destination {
  format: Format;
  /** A file. Without one, the report is printed. */
  output: string | undefined;
}

export interface ReportFlags extends Destination {
  'fail-on': Gate['failOn'];
  'fail-within': number | undefined;
  today: string | undefined;
}

/** The flags that `audit` and `report` share. */
export function withReportFlags<T>(parser: Argv<T>): Argv<T & ReportFlags> {
  return parser.options({
    format: { ...ONE_VALUE, choices: FORMATS, default: 'pretty', describe: `${FORMATS.join(', ')} (default: pretty)` },
    output: { ...ONE_VALUE, describe: 'Write the report to this file' },
    'fail-on': {
      ...ONE_VALUE,
      choices: FAIL_LEVELS,
      default: 'error',
      describe: 'Lowest severity that exits 1: error (default), warning or never',
    },
    'fail-within': {
      ...wholeNumber('--fail-within takes a whole number of days'),
      describe: 'Number of days before its date from which a deadline finding fails',
    },
    today: { ...ONE_VALUE, describe: 'Count the days left from this date (YYYY-MM-DD)' },
  }) as Argv<T & ReportFlags>;
}

export const gateFrom = ({ 'fail-on': failOn, 'fail-within': failWithin }: ReportFlags): Gate => ({
  failOn,
  failWithin,
});

export function copiesFrom(also: string[] = []): Destination[] {
  return also.map((pair) => {
    const [, name, output] = /^(\w+)=(.+)$/s.exec(pair) ?? [];
    const format = FORMATS.find((known) => known === name);
    if (!format) throw new UserError(`--also takes FORMAT=FILE, with one of ${FORMATS.join(', ')}; not "${pair}".`);
    return { format, output };
  });
}
