// Random changes to the fixtures: ones that keep their meaning, and ones that break them.
import fc from 'fast-check';
import { parseFile } from '../../src/source/parse.js';
import { isWebSource } from '../../src/source/kinds.js';
import { FIXTURES, SAVES, mapValues } from '../source/support.js';

/** For a longer search: FUZZ_SEED=7 FUZZ_RUNS=5000 npx vitest run test/fix/fuzz --testTimeout=0 */
export const searchOf = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 7636),
  numRuns: Number(process.env.FUZZ_RUNS ?? numRuns),
});

const fixtureName = fc.constantFrom(...Object.keys(FIXTURES));
const position = fc.noBias(fc.nat(100_000));
const pick = (items, at) => items[at % items.length];

/** Type-checking a rewrite costs as much as dozens of other runs. */
const isTyped = (name) => Object.keys(FIXTURES[name]).some((path) => /\.tsx?$/.test(path));
const mostlyUntyped = fc.oneof(
  { weight: 3, arbitrary: fixtureName.filter((name) => !isTyped(name)) },
  { weight: 1, arbitrary: fixtureName },
);

export const parsed = (path, text) => parseFile({ content: () => undefined }, path, text);

function nodesIn(path, text, pattern) {
  const { nodesByType, scripts } = parsed(path, text);
  const inHandler = ({ start }) =>
    scripts.some((script) => script.isHandler && script.start <= start && start < script.end);
  return [...nodesByType]
    .flatMap(([type, nodes]) => (pattern.test(type) ? nodes : []))
    .filter((node) => !inHandler(node));
}

const insertAt = (text, offset, addition) => text.slice(0, offset) + addition + text.slice(offset);

const GAPS = [' ', '\n', '\n\n\t', '/* note */', ' // note\n'];

function withGap(path, text, { at, gap }) {
  const calls = nodesIn(path, text, /^(Call|New)Expression$/);
  const offsets = [
    ...nodesIn(path, text, /^(ExpressionStatement|IfStatement|VariableDeclarator|ObjectProperty)$/).map(
      ({ start }) => start,
    ),
    ...nodesIn(path, text, /^(Binary|Logical|Assignment)Expression$/).map(({ right }) => right.start),
    ...nodesIn(path, text, /^MemberExpression$/).map(({ object }) => object.end),
    ...calls.flatMap((call) => call.arguments.flatMap(({ start, end }) => [start, end])),
  ];
  return offsets.length ? insertAt(text, pick(offsets, at), gap) : text;
}

const INDENTS = {
  same: (text) => text,
  none: (text) => text.replace(/^ +/gm, ''),
  tabs: (text) => text.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
};

export const layout = fc.record({
  name: mostlyUntyped,
  gaps: fc.array(fc.record({ at: position, gap: fc.constantFrom(...GAPS) }), { maxLength: 12, size: 'max' }),
  indent: fc.constantFrom(...Object.keys(INDENTS)),
  isTrimmed: fc.boolean(),
  save: fc.constantFrom(...Object.keys(SAVES).filter((form) => form !== 'Windows-1252')),
});

/** The fixture's files as bytes, with other white space, comments and encoding. */
export const laidOut = ({ name, gaps, indent, isTrimmed, save }) =>
  mapValues(FIXTURES[name], (original, path) => {
    if (!isWebSource(path)) return Buffer.from(original);
    const spaced = gaps.reduce((text, gap) => withGap(path, text, gap), original.replaceAll('\r\n', '\n'));
    return SAVES[save](INDENTS[indent](isTrimmed ? spaced.trimEnd() : spaced));
  });

const TOKEN = /'[^'\n]*'|"[^"\n]*"|[\w$]+|\S/g;
const tokensOf = (text) =>
  Array.from(text.matchAll(TOKEN), ({ index, 0: token }) => ({ start: index, end: index + token.length }));

const ODD_VALUES = [
  '',
  '...a',
  'null',
  'this',
  '[,]',
  '({})',
  '``',
  '(() => {})',
  'a?.[b]?.()',
  'new A',
  '/a/',
  'await a',
];
const NODES = /Expression$|Literal$|Identifier$/;
const STATEMENTS = /Statement$|Declaration$/;

function replaceOne(text, ranges, at, replacement) {
  const range = pick(ranges, at);
  return range ? text.slice(0, range.start) + replacement + text.slice(range.end) : text;
}

const sliceOf = (text, range) => (range ? text.slice(range.start, range.end) : '');

/** Most damage to tokens only reaches the parser, so whole nodes are damaged too. */
const DAMAGES = {
  deleteToken: ({ text, at }) => replaceOne(text, tokensOf(text), at, ''),
  swapToken: ({ text, at, from }) => replaceOne(text, tokensOf(text), at, sliceOf(text, pick(tokensOf(text), from))),
  truncate: ({ text, at }) => text.slice(0, at % (text.length + 1)),
  splice: ({ text, at, from, donor }) =>
    text.slice(0, at % (text.length + 1)) + donor.text.slice(from % (donor.text.length + 1)),
  deleteStatement: ({ path, text, at }) => replaceOne(text, nodesIn(path, text, STATEMENTS), at, ';'),
  oddValue: ({ path, text, at, from }) => replaceOne(text, nodesIn(path, text, NODES), at, pick(ODD_VALUES, from)),
  swapNode({ path, text, at, from }) {
    const nodes = nodesIn(path, text, NODES);
    return replaceOne(text, nodes, at, sliceOf(text, pick(nodes, from)));
  },
  graftStatement({ path, text, at, from, donor }) {
    const graft = sliceOf(donor.text, pick(nodesIn(donor.path, donor.text, STATEMENTS), from));
    return insertAt(text, pick(nodesIn(path, text, STATEMENTS), at)?.start ?? 0, `${graft}\n`);
  },
};

const SOURCES = Object.values(FIXTURES)
  .flatMap((files) => Object.entries(files).map(([path, text]) => ({ path, text })))
  .filter(({ path }) => isWebSource(path));

export const damage = fc.record({
  name: mostlyUntyped,
  steps: fc.array(
    fc.record({
      kind: fc.constantFrom(...Object.keys(DAMAGES)),
      file: position,
      at: position,
      from: position,
      source: position,
    }),
    { minLength: 1, maxLength: 4 },
  ),
});

export function damaged({ name, steps }) {
  const files = { ...FIXTURES[name] };
  for (const { kind, file, source, ...places } of steps) {
    const path = pick(Object.keys(files), file);
    files[path] = DAMAGES[kind]({ path, text: files[path], donor: pick(SOURCES, source), ...places });
  }
  return files;
}
