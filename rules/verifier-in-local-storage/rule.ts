import { withoutTests } from '../../src/analysis/app-files.js';
import { placeOf } from '../../src/analysis/ast.js';
import { storedSecretsIn } from '../../src/analysis/sites/stored-secrets.js';
import { moveToSession, storageSlotOf } from '../../src/rewrite/storage/stored-secret.js';
import { defineRule } from '../rule.js';

export const verifierInLocalStorage = defineRule({
  id: 'verifier-in-local-storage',
  title: 'Verifier in localStorage',
  severity: 'error',
  items: [3],
  detect: ({ files }) =>
    withoutTests(files)
      .flatMap(storedSecretsIn)
      .filter(({ secret, access }) => secret === 'verifier' && access.area === 'local')
      .map((site) => ({
        place: placeOf(site.node),
        message: 'The verifier is written to localStorage, where it outlives the login.',
        advice: 'Keep it in sessionStorage until the exchange, then remove it.',
        site,
      })),
  repair: { keyOf: storageSlotOf, apply: ([site], rewrite) => moveToSession(site, 'verifier', rewrite) },
});
