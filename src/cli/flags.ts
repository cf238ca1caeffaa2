// The kinds of flag that several commands have.
import { UserError } from '../model/errors.js';

/** A flag that takes one value. Given twice, the last one counts. */
export const ONE_VALUE = {
  type: 'string',
  requiresArg: true,
  coerce: (value: string | string[]): string => [value].flat().at(-1) ?? '',
} as const;

// With nargs, a list flag takes one word each time and leaves the PATH that follows it alone.
export const MANY_VALUES = { type: 'string', array: true, nargs: 1 } as const;

/** Read as text, since yargs would turn a word into NaN and the complaint could not quote it. */
export const wholeNumber = (
  complaint: string,
): Omit<typeof ONE_VALUE, 'coerce'> & { coerce: (value: string | string[]) => number } => ({
  ...ONE_VALUE,
  coerce(value) {
    const text = ONE_VALUE.coerce(value);
    if (!/^\d+$/.test(text)) throw new UserError(`${complaint}, not "${text}".`);
    return Number(text);
  },
});

export const CONCURRENCY = {
  ...wholeNumber('--concurrency must be a whole number'),
  describe: 'Number of repositories to work on at once (default: 4)',
} as const;

export const OUTPUT_FORMAT = {
  ...ONE_VALUE,
  choices: ['pretty', 'json'],
  default: 'pretty',
  describe: 'pretty (default) or json',
} as const;
