// The kinds of flag that several commands have.

/** A flag that takes one value. Given twice, the last one counts. */
export const ONE_VALUE = {
  type: 'string',
  requiresArg: true,
  coerce: (value: string | string[]): string => [value].flat().at(-1) ?? '',
} as const;

// With nargs, a list flag takes one word each time and leaves the PATH that follows it alone.
export const RULE_LIST = { type: 'string', array: true, nargs: 1 } as const;
