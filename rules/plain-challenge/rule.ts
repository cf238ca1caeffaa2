import { withoutTests } from '../../src/analysis/app-files.js';
import { parametersNamed, valuesOf } from '../../src/analysis/sites/parameters.js';
import { requestsIn } from '../../src/analysis/sites/requests.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';
import { useS256, type PlainChallenge } from './repair.js';

const ADVICE =
  'Send the base64url SHA-256 of the verifier with code_challenge_method=S256, and do not fall back to plain.';

function detectIn(file: SourceFile): Detection<PlainChallenge>[] {
  const methods = parametersNamed(file, 'code_challenge_method');
  const challenges = parametersNamed(file, 'code_challenge');
  const only = challenges.length === 1 ? challenges[0] : undefined;
  const stated = methods
    .filter((method) => valuesOf(method).some((value) => value.toLowerCase() === 'plain'))
    .map((method) => ({
      place: method.place,
      message: 'The challenge method can be plain, which shows the verifier in the URL.',
      advice: ADVICE,
      site: only && { challenge: only, method },
    }));
  const omitted = (file.text.includes('code_challenge_method') ? [] : requestsIn(file))
    .flatMap((request) => (request.values('code_challenge_method').length ? [] : request.parameters('code_challenge')))
    .map((challenge) => ({
      place: challenge.place,
      message: 'The request names no challenge method, which means plain.',
      advice: ADVICE,
      site: { challenge },
    }));
  return [...stated, ...omitted];
}

export const plainChallenge = defineRule({
  id: 'plain-challenge',
  title: 'Challenge method is plain',
  severity: 'error',
  items: [4],
  detect: ({ files }) => withoutTests(files).flatMap(detectIn),
  evidence({ files }) {
    const method = withoutTests(files)
      .flatMap((file) => parametersNamed(file, 'code_challenge_method'))
      .find((stated) => valuesOf(stated).join() === 'S256');
    return method ? { 4: method.place } : {};
  },
  repair: { apply: ([site], rewrite) => useS256(site, rewrite) },
});
