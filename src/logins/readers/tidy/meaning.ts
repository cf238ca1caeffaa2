// Tells from an expression's values at the sample addresses what it takes from the login reply.
import { isDeepStrictEqual } from 'node:util';
import { WOULD_THROW, isFields } from './operations.js';
import { EMPTY_SAMPLE, REPLY_KEY, TOKEN_SAMPLE, type Sample } from './samples.js';

/** Where there is no reply, the code gives what the helper does. */
export const AS_HELPER = Symbol('as the helper');

export type Meaning =
  /** One field of the reply. `absent` is what the code gives when the field is missing. */
  | { kind: 'value'; key: string; absent: unknown; encoded: boolean }
  /** Whether there is such a field or, with no key, any reply. */
  | { kind: 'presence'; key?: string; negated: boolean }
  | { kind: 'fields'; absent: unknown; encoded: boolean }
  | { kind: 'params' };

/** `reached` is false where the code does not run at this address, so that any value will do. */
export interface Outcome {
  sample: Sample;
  value: unknown;
  reached: boolean;
}

const isNothing = (value: unknown): boolean => !value;
const form = (text: string, encoded: boolean): string => (encoded ? encodeURIComponent(text) : text);

function asValue(outcomes: Outcome[], key: string, encoded: boolean): Meaning | undefined {
  const having = outcomes.filter(({ sample }) => key in sample.reply);
  const isRight = ({ sample, value }: Outcome): boolean => value === form(sample.reply[key]!, encoded);
  if (!having.some(isRight) || !having.every((outcome) => isRight(outcome) || !outcome.reached)) return undefined;
  const absences = outcomes
    .filter(({ sample, reached }) => reached && !(key in sample.reply))
    .map(({ value }) => value);
  if (!absences.every((value) => isNothing(value) && value === absences[0])) return undefined;
  return { kind: 'value', key, encoded, absent: absences[0] };
}

function asPresence(outcomes: Outcome[], isTested: boolean): Meaning | undefined {
  const known = outcomes.filter(({ value, reached }) => reached || value !== WOULD_THROW);
  if (!known.every(({ value }) => isTested || typeof value === 'boolean')) return undefined;
  for (const key of ['access_token', undefined, 'error', 'state']) {
    const has = ({ sample }: Outcome): boolean => (key ? key in sample.reply : Boolean(sample.hash));
    for (const negated of [false, true])
      if (known.every((outcome) => Boolean(outcome.value) === (has(outcome) !== negated)))
        return { kind: 'presence', key, negated };
  }
  return undefined;
}

function holdsReply({ sample }: Outcome, entries: [string, unknown][], encoded: boolean): boolean {
  const found = entries.filter(([key]) => REPLY_KEY.test(key));
  return isDeepStrictEqual(
    Object.fromEntries(found),
    Object.fromEntries(Object.entries(sample.reply).map(([key, text]) => [key, form(text, encoded)])),
  );
}

function asWholeReply(outcomes: Outcome[]): Meaning | undefined {
  const empty = outcomes[EMPTY_SAMPLE]!;
  const givesNothing = !empty.reached || isNothing(empty.value);
  const rest = outcomes.filter(
    (outcome) => outcome === outcomes[TOKEN_SAMPLE] || (outcome.reached && !(outcome === empty && givesNothing)),
  );
  const absent = empty.reached && givesNothing ? empty.value : AS_HELPER;
  if (
    absent === AS_HELPER &&
    rest.every((outcome) => outcome.value instanceof URLSearchParams && holdsReply(outcome, [...outcome.value], false))
  )
    return { kind: 'params' };
  const encoded = [false, true].find((raw) =>
    rest.every((outcome) => isFields(outcome.value) && holdsReply(outcome, Object.entries(outcome.value), raw)),
  );
  return encoded === undefined ? undefined : { kind: 'fields', encoded, absent };
}

/** `isTested` says that only the truth of the value matters. */
export function meaningOf(outcomes: Outcome[], isTested = false): Meaning | undefined {
  // The helper never throws, and an app may count on an exception to stop it.
  if (outcomes.some(({ value, reached }) => reached && value === WOULD_THROW)) return undefined;
  const hasText = outcomes.some(({ value }) => typeof value === 'string');
  const keys = new Set(hasText ? outcomes.flatMap(({ sample }) => Object.keys(sample.reply)) : []);
  const value = [...keys].flatMap((key) => asValue(outcomes, key, false) ?? asValue(outcomes, key, true) ?? [])[0];
  return (
    value ??
    (isTested
      ? (asPresence(outcomes, true) ?? asWholeReply(outcomes))
      : (asWholeReply(outcomes) ?? asPresence(outcomes, false)))
  );
}
