import type { Node } from '@babel/types';
import { withoutTests } from '../../src/analysis/app-files.js';
import { calleeName, fileOf, isCall, placeOf } from '../../src/analysis/ast.js';
import { calleesOf } from '../../src/analysis/origins.js';
import { addressReadsIn } from '../../src/analysis/sites/address.js';
import { parametersNamed, valuesOf } from '../../src/analysis/sites/parameters.js';
import {
  cryptoSourceOf,
  ingredientsOf,
  isClock,
  isMathRandom,
  randomValuesIn,
  type RandomValue,
} from '../../src/analysis/sites/randomness.js';
import { goesThroughHelper, type AuthorizeRequest } from '../../src/analysis/sites/requests.js';
import { contentsOf } from '../../src/analysis/slice.js';
import { isKnown } from '../../src/analysis/text.js';
import { groupBy, unique } from '../../src/model/collections.js';
import { decline } from '../../src/rewrite/decline.js';
import { strengthen } from '../../src/rewrite/randomness/strengthen.js';
import { isUnitTest } from '../../src/source/kinds.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';

/** A weak source, and the values that it feeds. With no source, the value is a constant. */
export interface WeakRandom {
  source?: Node;
  values: RandomValue[];
}

const ADVICE = 'Make it with crypto.getRandomValues, new for each login.';

/** A library's generator, whose code is out of sight. */
const isForeignRandom = (node: Node): boolean =>
  isCall(node) && /random|[ug]uid|nonce/i.test(calleeName(node) ?? '') && !calleesOf(node).length;

function weakSourcesOf({ role, node, request }: RandomValue): Node[] {
  const ingredients = ingredientsOf(node).map((input) => input.node);
  const isStrong = Boolean(cryptoSourceOf(node));
  // One strong field is enough for a state that is a record; the rest is the app's data.
  if (isStrong && role === 'state' && contentsOf(node).some(({ type }) => type === 'ObjectExpression')) return [];
  const random = ingredients.filter(isMathRandom);
  if (random.length || isStrong || ingredients.some(isForeignRandom)) return random;
  // The helper sends a random state of its own, and an SDK's state is the app's data, so a time in either is harmless.
  const mustBeRandom = role !== 'state' || (request && !goesThroughHelper(request));
  const carriesData = ingredients.some((input) => addressReadsIn(fileOf(input)).has(input));
  return mustBeRandom && !carriesData ? ingredients.filter(isClock).slice(0, 1) : [];
}

const isConstant = ([value, ...others]: string[]): boolean => Boolean(value) && isKnown(value!) && !others.length;

function fixedParameters(request: AuthorizeRequest): Detection<WeakRandom>[] {
  if (goesThroughHelper(request) || isUnitTest(request.file.path)) return [];
  return (['state', 'nonce'] as const).flatMap((role) => {
    const isSetAgain = parametersNamed(request.file, role).some(({ value }) => value && cryptoSourceOf(value));
    if (isSetAgain || !isConstant(request.values(role))) return [];
    return {
      place: (request.parameters(role)[0] ?? request).place,
      message: `The ${role} is a constant, so anyone can know it.`,
      advice: ADVICE,
      ...(role === 'state' && request.isImplicit && { inMigration: 'cured', site: { values: [] } }),
    };
  });
}

/** Only what is sent counts: a constant that is merely named after the verifier is most often its storage key. */
function fixedVerifiers(file: SourceFile): Detection<WeakRandom>[] {
  const sent = file.text.includes('authorization_code') ? parametersNamed(file, 'code_verifier') : [];
  return sent
    .filter((parameter) => isConstant(valuesOf(parameter)) && !/^code_?verifier$/i.test(valuesOf(parameter)[0]!))
    .map(({ place }) => ({ place, message: 'The verifier is a constant, so anyone can know it.', advice: ADVICE }));
}

function guessable(values: RandomValue[]): Detection<WeakRandom>[] {
  const uses = values.flatMap((value) => weakSourcesOf(value).map((source) => ({ source, value })));
  return [...groupBy(uses, ({ source }) => source)].map(([source, own]) => {
    const fed = own.map(({ value }) => value);
    const roles = unique(fed.map(({ role }) => role));
    const subject = `The ${roles.join(' and ')} ${roles.length > 1 ? 'come' : 'comes'}`;
    return {
      place: placeOf(source),
      message: `${subject} from ${isClock(source) ? 'the clock' : 'Math.random'}, which can be predicted.`,
      advice: ADVICE,
      site: { source, values: fed },
    };
  });
}

export const weakRandom = defineRule({
  id: 'weak-random',
  title: 'Guessable state, nonce or verifier',
  severity: 'error',
  items: [1, 5],
  detect: ({ files, flows }) => [
    ...guessable(withoutTests(files).flatMap(randomValuesIn)),
    ...withoutTests(files).flatMap(fixedVerifiers),
    ...flows.flatMap(({ requests }) => requests.flatMap(fixedParameters)),
  ],
  repair: {
    apply: ([{ values, source }], rewrite) =>
      strengthen(values, source ?? decline('make the state random, and new for each login'), rewrite),
  },
});
