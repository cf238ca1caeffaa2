import type { Node } from '@babel/types';
import { withoutTests } from '../../src/analysis/app-files.js';
import { calleeName, isCall, literalText, placeOf, sourceOf, type Call } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { calleesOf } from '../../src/analysis/origins.js';
import { parametersNamed, valuesOf, type Parameter } from '../../src/analysis/sites/parameters.js';
import { ingredientsOf } from '../../src/analysis/sites/randomness.js';
import { goesThroughHelper } from '../../src/analysis/sites/requests.js';
import { secretsHeldBy } from '../../src/analysis/sites/secrets.js';
import { sliceOf } from '../../src/analysis/slice.js';
import { constantOf, isKnown } from '../../src/analysis/text.js';
import { THE_HELPER } from '../../src/model/advice.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';

const ADVICE = `Send the base64url SHA-256 of the verifier, made by createChallenge from ${THE_HELPER}.`;

const isDigest = (node: Node): node is Call =>
  isCall(node) && calleeName(node) === 'digest' && node.arguments.length === 2;

const digestOf = (value: Node): Call | undefined =>
  ingredientsOf(value)
    .map(({ node }) => node)
    .find(isDigest);

/** How the digest is written out. The verifier's own encoding lies beyond the digest, and says nothing about that. */
function encodingOf(value: Node): 'hex' | 'base64' | 'base64url' | undefined {
  const steps = sliceOf({ node: value }, 'inputs', isDigest).map(({ node }) => node);
  const calls = steps.filter(isCall);
  const hasCall = (name: RegExp): boolean => calls.some((call) => name.test(calleeName(call) ?? ''));
  if (calls.some((call) => sourceOf(call).endsWith('toString(16)')) && !hasCall(/^parseInt$/)) return 'hex';
  if (!hasCall(/^btoa$/)) return steps.some((step) => literalText(step) === 'base64url') ? 'base64url' : undefined;
  const marks = steps.map((step) => (step.type === 'RegExpLiteral' ? step.pattern : literalText(step))).join('');
  const dropsPadding = marks.includes('=') || hasCall(/^(slice|substring|substr)$/);
  return marks.includes('+') && marks.includes('/') && dropsPadding ? 'base64url' : 'base64';
}

function isBareVerifier(value: Node): boolean {
  const mayHash = ({ node }: { node: Node }): boolean =>
    isCall(node) && !calleesOf(node).length && /sha|hash|challenge/i.test(calleeName(node) ?? '');
  return secretsHeldBy({ node: value }).has('verifier') && !ingredientsOf(value).some(mayHash);
}

function faultOf(challenge: Parameter): string | undefined {
  const { value } = challenge;
  if (valuesOf(challenge).every((text) => text && isKnown(text))) return 'is a constant';
  if (!value) return undefined;
  const digest = digestOf(value);
  if (!digest) return isBareVerifier(value) ? 'is the verifier itself, not its SHA-256' : undefined;
  const algorithm = constantOf(digest.arguments[0]);
  if (algorithm && algorithm.toUpperCase() !== 'SHA-256') return `uses ${algorithm}, not SHA-256`;
  const encoding = encodingOf(value);
  return encoding && encoding !== 'base64url' ? `is ${encoding}, not base64url` : undefined;
}

const challengesIn = (file: SourceFile): Parameter[] =>
  parametersNamed(file, 'code_challenge_method').some((method) => valuesOf(method).join() === 'S256')
    ? parametersNamed(file, 'code_challenge')
    : [];

function requestsWithoutChallenge(flow: Flow): Detection[] {
  if (!flow.exchanges.length || flow.files.some(({ text }) => text.includes('code_challenge'))) return [];
  return flow.requests
    .filter((request) => request.responseTypes.includes('code') && !goesThroughHelper(request))
    .map(({ place }) => ({
      place,
      message: 'This code request has no challenge, though the browser exchanges the code.',
      advice: ADVICE,
    }));
}

export const badChallenge = defineRule({
  id: 'bad-challenge',
  title: 'Missing or malformed code challenge',
  severity: 'error',
  items: [2],
  detect: ({ files, flows }) => [
    ...flows.flatMap(requestsWithoutChallenge),
    ...withoutTests(files)
      .flatMap(challengesIn)
      .flatMap((challenge) => {
        const fault = faultOf(challenge);
        return fault ? { place: challenge.place, message: `The code challenge ${fault}.`, advice: ADVICE } : [];
      }),
  ],
  evidence({ files }) {
    const [digest] = withoutTests(files)
      .flatMap(challengesIn)
      .flatMap(({ value }) => (value && encodingOf(value) === 'base64url' && digestOf(value)) || []);
    return digest ? { 2: placeOf(digest) } : {};
  },
});
