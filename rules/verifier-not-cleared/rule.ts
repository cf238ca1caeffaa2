import type { Analysis } from '../../src/analysis/analysis.js';
import { filesOfFlow, parsedMatching, withoutTests } from '../../src/analysis/app-files.js';
import { fileOf, functionName, listedStatementOf, parentOf, placeOf, routineOf } from '../../src/analysis/ast.js';
import { isEmptyValue } from '../../src/analysis/sites/secrets.js';
import { storageAccessesIn, type StorageAccess } from '../../src/analysis/sites/storage.js';
import { storedSecretsIn, type StoredSecret } from '../../src/analysis/sites/stored-secrets.js';
import { HOLE, mayBeEqual } from '../../src/analysis/text.js';
import { storageSlotOf } from '../../src/rewrite/storage/stored-secret.js';
import { defineRule } from '../rule.js';
import { clearVerifier } from './repair.js';

const storedVerifiers = ({ files }: Analysis): StoredSecret[] =>
  withoutTests(files)
    .flatMap(storedSecretsIn)
    .filter(({ secret }) => secret === 'verifier');

function removes({ area, operation, keys, value }: StorageAccess, stored: StoredSecret): boolean {
  if (area !== stored.access.area) return false;
  const empties = operation === 'remove' || (value !== undefined && isEmptyValue(value));
  return operation === 'clear' || (empties && keys.some((key) => stored.keys.some((own) => mayBeEqual(key, own))));
}

/** A logout comes too late, and a tidy-up just before the write too early. */
function isMistimed({ node }: StorageAccess, stored: StoredSecret): boolean {
  const block = parentOf(listedStatementOf(node)!);
  const precedesWrite =
    block === parentOf(listedStatementOf(stored.node)!) &&
    routineOf(node) === routineOf(stored.node) &&
    node.start! < stored.node.start!;
  return precedesWrite || /(log|sign)_?out/i.test(functionName(routineOf(node)) ?? '');
}

function removalOf(stored: StoredSecret, analysis: Analysis): StorageAccess | undefined {
  const file = fileOf(stored.node);
  const flow = analysis.flowOf(file.path);
  const files = flow ? [...flow.files, ...parsedMatching(file.project, filesOfFlow(flow), /Storage/)] : [file];
  return withoutTests(files)
    .flatMap(storageAccessesIn)
    .find((access) => removes(access, stored) && !isMistimed(access, stored));
}

export const verifierNotCleared = defineRule({
  id: 'verifier-not-cleared',
  title: 'Verifier kept after the exchange',
  severity: 'warning',
  items: [3],
  detect: (analysis) =>
    storedVerifiers(analysis)
      .filter((stored) => analysis.flowOf(fileOf(stored.node).path)?.exchanges.length && !removalOf(stored, analysis))
      .map((site) => ({
        place: placeOf(site.node),
        message: 'The verifier is still in storage after the exchange.',
        advice: 'Remove it as soon as the code has been exchanged.',
        site,
      })),
  evidence(analysis) {
    const removal = storedVerifiers(analysis)
      .map((stored) => removalOf(stored, analysis))
      .find((access) => access?.area === 'session' && !access.keys.includes(HOLE));
    return removal ? { 3: placeOf(removal.node) } : {};
  },
  repair: {
    keyOf: storageSlotOf,
    apply([site], rewrite, progress) {
      const isMoved = progress.isFixedAt(placeOf(site.node));
      clearVerifier(site, isMoved ? 'session' : site.access.area, rewrite.flow!, rewrite);
    },
  },
});
