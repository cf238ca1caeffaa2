import type { Node } from '@babel/types';
import { withoutTests } from '../../src/analysis/app-files.js';
import { calleeName, isCall, literalText, nameOf, placeOf, sourceOf, type Call } from '../../src/analysis/ast.js';
import { isRepeated } from '../../src/analysis/calls.js';
import { calleesOf, originsOf, type Value } from '../../src/analysis/origins.js';
import {
  cryptoSourceOf,
  ingredientsOf,
  randomValuesIn,
  type RandomValue,
} from '../../src/analysis/sites/randomness.js';
import { constantOf } from '../../src/analysis/text.js';
import { groupBy } from '../../src/model/collections.js';
import { strengthen } from '../../src/rewrite/randomness/strengthen.js';
import { defineRule } from '../rule.js';

const ENOUGH_BYTES = 64;
const FEWEST_CHARACTERS = 43;
const UUID = { bytes: 16, characters: 36 };

interface Size {
  /** The expression that sets it. */
  node: Node;
  bytes: number;
  characters: number;
}

/** A call, with its first argument as a number. */
interface Step {
  call: Call;
  name: string;
  count: number;
}

function stepsAmong(values: Value[]): Step[] {
  return values.flatMap(({ node: call, frame }) =>
    isCall(call) ? { call, name: calleeName(call) ?? '', count: Number(constantOf(call.arguments[0], frame)) } : [],
  );
}

function charactersPerByte(ingredients: Value[]): number {
  const words = ingredients.map(({ node }) => literalText(node) ?? nameOf(node) ?? '');
  const steps = stepsAmong(ingredients);
  const hasRadix = steps.some(({ name, count }) => name === 'toString' && count > 0);
  if (hasRadix || words.some((word) => /hex/i.test(word))) return 2;
  return [...words, ...steps.map(({ name }) => name)].some((word) => /btoa|base64/i.test(word)) ? 4 / 3 : 1;
}

/** An element of a wide array counts in full, unless it is cut down to a character or two. */
function bytesPerElement({ name }: Step, ingredients: Value[]): number {
  const bits = Number(/^Uint(\d+)Array$/.exec(name)?.[1] ?? 8);
  const isCut = ingredients.some(({ node }) => /[%&]|\.(slice|substr|substring)\(-/.test(sourceOf(node).slice(0, 300)));
  return isCut ? 1 : bits / 8;
}

function madeSizeOf(node: Node): Size | undefined {
  const ingredients = ingredientsOf(node);
  const steps = stepsAmong(ingredients);
  const uuids = steps.filter(({ name }) => /^(randomUUID|uuid(v4)?)$/.test(name)).map(({ call }) => call);
  if (uuids.some(isRepeated)) return undefined;
  if (uuids[0]) return { node: uuids[0], bytes: UUID.bytes * uuids.length, characters: UUID.characters * uuids.length };
  const sized = steps.filter(({ count }) => count > 0);
  const source =
    sized.find(({ name }) => /^(Uint\d+Array|randomBytes|generatePKCECodeVerifier|nanoid)$/.test(name)) ??
    sized.find(({ call, name }) => calleesOf(call).length && /random|verifier|generate|nonce/i.test(name));
  if (!source) return undefined;
  const bytes = source.count * bytesPerElement(source, ingredients);
  return { node: source.call, bytes, characters: Math.ceil(bytes * charactersPerByte(ingredients)) };
}

/** The length to which a final `slice(0, n)` cuts the text. */
function cutLengthOf(node: Node): number {
  const lengths = originsOf({ node }).map(({ node: call, frame }) => {
    const isCut = isCall(call) && /^(slice|substring|substr)$/.test(calleeName(call) ?? '');
    return isCut && constantOf(call.arguments[0]) === '0' ? Number(constantOf(call.arguments[1], frame)) : NaN;
  });
  return lengths.find((length) => length > 0) ?? Infinity;
}

function sizeOf({ node, role }: RandomValue): Size | undefined {
  const size = role === 'verifier' ? madeSizeOf(node) : undefined;
  const length = size ? cutLengthOf(node) : Infinity;
  if (!size || length >= size.characters) return size;
  return { ...size, bytes: Math.floor((size.bytes * length) / size.characters), characters: length };
}

export const shortVerifier = defineRule({
  id: 'short-verifier',
  title: 'Verifier under 64 random bytes',
  severity: 'warning',
  items: [1],
  detect({ files }) {
    const sized = withoutTests(files)
      .flatMap(randomValuesIn)
      .flatMap((value) => {
        const size = sizeOf(value);
        return size && size.bytes < ENOUGH_BYTES ? { value, size } : [];
      });
    return [...groupBy(sized, ({ size }) => size.node).values()].map((uses) => {
      const { value, size } = uses[0]!;
      const isInvalid = size.characters < FEWEST_CHARACTERS;
      return {
        place: placeOf(value.node),
        severity: isInvalid ? 'error' : 'warning',
        message: isInvalid
          ? `The verifier has ${size.characters} characters; servers refuse fewer than ${FEWEST_CHARACTERS}.`
          : `The verifier holds at most ${size.bytes} random bytes; the checklist asks for ${ENOUGH_BYTES}.`,
        advice: `Make it from ${ENOUGH_BYTES} random bytes, encoded as base64url.`,
        site: uses.map((use) => use.value),
      };
    });
  },
  evidence({ files }) {
    const values = withoutTests(files).flatMap(randomValuesIn);
    const strong = values.find((value) => (sizeOf(value)?.bytes ?? 0) >= ENOUGH_BYTES && cryptoSourceOf(value.node));
    return strong ? { 1: placeOf(strong.node) } : {};
  },
  repair: { apply: ([values], rewrite) => strengthen(values, undefined, rewrite) },
});
