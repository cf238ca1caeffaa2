import { knownHost } from '../../src/analysis/flows.js';
import { THE_HELPER } from '../../src/model/advice.js';
import { defineRule } from '../rule.js';

export const implicitRequest = defineRule({
  id: 'implicit-request',
  title: 'Authorize request for a token',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: ({ flows }) =>
    flows.flatMap((flow) =>
      flow.requests
        .filter(({ isImplicit }) => isImplicit)
        .map((request) => ({
          place: request.place,
          message: 'This authorize request asks for a token, which is the implicit grant.',
          advice: `Ask for a code, and start the login with redirectWithPkce from ${THE_HELPER}.`,
          provider: flow.providerOf(request)?.id ?? knownHost(request),
          inMigration: 'part',
        })),
    ),
});
