import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { audit } from '../../src/audit/audit.js';
import { UserError } from '../../src/model/errors.js';
import { patchOf } from '../../src/report/patch.js';
import { planFix } from '../../src/engine/plan.js';
import { projectOf } from '../support/project.js';
import { damage, damaged, searchOf } from './mutations.js';

it('ends on damaged fixtures, throwing nothing but a UserError', async () => {
  let rewritten = 0;
  const search = searchOf(250);
  const survives = async (choice, framedLogin) => {
    const root = projectOf(damaged(choice));
    try {
      await audit(root);
      if (patchOf(await planFix(root, { framedLogin })).length) rewritten++;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    } finally {
      rmSync(root, { recursive: true });
    }
  };
  await fc.assert(fc.asyncProperty(damage, fc.constantFrom(undefined, 'popup'), survives), search);
  // Enough of the damaged apps must reach the codemods for the search to mean something.
  expect(rewritten).toBeGreaterThan(search.numRuns / 10);
});
