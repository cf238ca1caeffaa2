// The only operations that the evaluator knows: pure ones, on strings, lists, plain objects and URLs.

/** The code does something outside this list. */
export class NotUnderstood extends Error {}
/** The code would throw at this address. */
class WouldThrow extends Error {}

export const NOT_UNDERSTOOD = new NotUnderstood();
export const WOULD_THROW = new WouldThrow();

export type Fields = Record<string, unknown>;
type Operation = (...values: never[]) => unknown;

const LONGEST = 2000;
const MOST_REPEATS = 5;

export const newFields = (): Fields => Object.create(null) as Fields;
export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && !!value && !Object.getPrototypeOf(value);

/** Refuses any pattern that could backtrack badly, even on a short sample. */
export function safePattern(source: string, flags?: string): RegExp {
  const shape = source
    .replace(/\\[^1-9k]/g, 'x')
    .replace(/\[[^\]]*\]/g, 'x')
    .replace(/\(\?(<?[=!]|:|<\w+>)/g, '(');
  const repeats = shape.match(/[*+{]/g)?.length ?? 0;
  if (source.length > 200 || repeats > MOST_REPEATS || shape.split(/[?|]/).length > 12 || /\)[*+{]|\\/.test(shape))
    throw NOT_UNDERSTOOD;
  return new RegExp(source, flags);
}

function parseQuery(text: string): Fields {
  return Object.assign(newFields(), Object.fromEntries(new URLSearchParams(text.replace(/^[#?&]/, ''))));
}

/** Global functions and constructors, by their dotted names. */
export const FUNCTIONS = new Map<string, Operation>(
  Object.entries({
    decodeURIComponent,
    decodeURI,
    encodeURIComponent,
    unescape,
    parseInt,
    parseFloat,
    String,
    Number,
    Boolean,
    RegExp: (source: string | RegExp, flags?: string) =>
      safePattern(typeof source === 'string' ? source : source.source, flags),
    URL: (url: string, base?: string) => new URL(url, base),
    URLSearchParams: (query: string) => new URLSearchParams(query),
    Object: newFields,
    'Object.create': newFields,
    'Object.keys': Object.keys,
    'Object.values': Object.values,
    'Object.entries': Object.entries,
    'Object.assign': (target: Fields, ...sources: Fields[]) =>
      isFields(target) ? Object.assign(target, ...sources) : undefined,
    'Object.fromEntries': (entries: [string, unknown][]) => Object.assign(newFields(), Object.fromEntries(entries)),
    'Array.from': (items: unknown[]) => [...items],
  }),
);

/** The `parse` of each query-string package. Only query-string itself drops a leading `#`. */
export const QUERY_PARSERS = new Map<string, Operation>([
  ['query-string', parseQuery],
  ...['qs', 'querystring', 'querystringify'].map((name): [string, Operation] => [
    name,
    (text: string) => parseQuery(text.replace(/^#/, '%23')),
  ]),
]);

const METHOD_NAMES: [(value: unknown) => boolean, string][] = [
  [
    (value) => typeof value === 'string',
    'split slice substring substr replace replaceAll match matchAll indexOf lastIndexOf includes startsWith endsWith trim toLowerCase toString charAt search concat at',
  ],
  [
    Array.isArray,
    'forEach map filter reduce find findIndex some every includes indexOf slice join shift pop push concat at flat',
  ],
  [(value) => value instanceof RegExp, 'exec test'],
  [(value) => value instanceof URLSearchParams, 'get has entries keys forEach toString'],
  [(value) => value instanceof URL, 'toString'],
];

const METHODS = METHOD_NAMES.map(([accepts, names]) => ({ accepts, names: new Set(names.split(' ')) }));

export function callMethod(receiver: unknown, name: string, values: unknown[]): unknown {
  if (receiver === undefined || receiver === null) throw WOULD_THROW;
  if (isFields(receiver) && name === 'hasOwnProperty') return Object.hasOwn(receiver, String(values[0]));
  if (!METHODS.some(({ accepts, names }) => names.has(name) && accepts(receiver))) throw NOT_UNDERSTOOD;
  const takesPattern = /^(match|matchAll|search)$/.test(name) && typeof values[0] === 'string';
  const result = (receiver as Record<string, (...given: unknown[]) => unknown>)[name]!(
    ...(takesPattern ? [safePattern(values[0] as string)] : values),
  );
  return /^(matchAll|entries|keys)$/.test(name) ? [...(result as Iterable<unknown>)] : result;
}

export function readProperty(object: unknown, key: string): unknown {
  if (object === undefined || object === null) throw WOULD_THROW;
  if (isFields(object)) return object[key];
  const isIndexed =
    (typeof object === 'string' || Array.isArray(object)) &&
    (/^(\d+|length)$/.test(key) || (Array.isArray(object) && !(key in Array.prototype)));
  const isUrlPart = object instanceof URL && /^(hash|href)$/.test(key);
  if (!isIndexed && !isUrlPart && !(object instanceof URLSearchParams && key === 'size')) throw NOT_UNDERSTOOD;
  return (object as unknown as Fields)[key];
}

export function writeProperty(object: unknown, key: string, value: unknown): void {
  if (!isFields(object) && !(Array.isArray(object) && !(key in Array.prototype) && !(Number(key) > LONGEST)))
    throw NOT_UNDERSTOOD;
  (object as Fields)[key] = value;
}

/** A value past any use in a URL means that the code is doing something else. */
export function bounded<Value>(value: Value): Value {
  if ((typeof value === 'string' || Array.isArray(value)) && value.length > LONGEST) throw NOT_UNDERSTOOD;
  return value;
}

export function binary(operator: string, left: unknown, right: unknown): unknown {
  const [a, b] = [left, right] as [number, number];
  const results: Record<string, () => unknown> = {
    '+': () => a + b,
    '-': () => a - b,
    '*': () => a * b,
    '<': () => a < b,
    '<=': () => a <= b,
    '>': () => a > b,
    '>=': () => a >= b,
    '===': () => a === b,
    '!==': () => a !== b,
    '==': () => a == b,
    '!=': () => a != b,
    in: () => isFields(right) && String(left) in right,
  };
  if (!results[operator]) throw NOT_UNDERSTOOD;
  return results[operator]();
}
