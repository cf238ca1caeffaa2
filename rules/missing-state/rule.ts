import type { Flow } from '../../src/analysis/flows.js';
import { isBrowserCode } from '../../src/analysis/sites/browser.js';
import { parametersNamed } from '../../src/analysis/sites/parameters.js';
import { goesThroughHelper, type AuthorizeRequest } from '../../src/analysis/sites/requests.js';
import { secretsHeldBy } from '../../src/analysis/sites/secrets.js';
import { defineRule } from '../rule.js';

const ADVICE = 'Send a random state of its own, keep it in sessionStorage, and compare it in the callback.';

/** A server's own login is not ours to judge. */
function endsInBrowser(request: AuthorizeRequest, flow: Flow): boolean {
  const hasChallenge = request.values('code_challenge').length > 0;
  return request.isImplicit || flow.exchanges.length > 0 || (hasChallenge && isBrowserCode(request.file));
}

/** A request that cannot be followed to its end may get its state out of sight. */
function mayGetStateUnseen(request: AuthorizeRequest): boolean {
  const isFollowed = request.sinks.length > 0 && !request.escapes.length;
  return !request.values('client_id').length || (!isFollowed && parametersNamed(request.file, 'state').length > 0);
}

function faultOf(request: AuthorizeRequest, flow: Flow): string | undefined {
  if (goesThroughHelper(request) || !endsInBrowser(request, flow)) return undefined;
  if (request.parameters('state').some(({ value }) => value && secretsHeldBy({ node: value }).has('verifier')))
    return 'The verifier is sent as state, which shows it in the URL.';
  if (request.values('state').length || mayGetStateUnseen(request)) return undefined;
  return 'This request has no state, so a forged callback cannot be told from a real one.';
}

export const missingState = defineRule({
  id: 'missing-state',
  title: 'Request without its own state',
  severity: 'warning',
  items: [5],
  detect: ({ flows }) =>
    flows.flatMap((flow) =>
      flow.requests.flatMap((request) => {
        const message = faultOf(request, flow);
        const inMigration = request.isImplicit ? 'cured' : undefined;
        return message ? { place: request.place, message, advice: ADVICE, inMigration } : [];
      }),
    ),
});
