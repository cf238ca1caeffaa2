// Tokens and verifiers that the app writes to web storage.
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import { contentsOf } from '../slice.js';
import { HOLE } from '../text.js';
import { parametersNamed } from './parameters.js';
import { isEmptyValue, secretNamedBy, secretsHeldBy, type Secret } from './secrets.js';
import { storageAccessesIn, storageUsesIn, type StorageUse } from './storage.js';

export interface StoredSecret extends StorageUse {
  secret: Secret;
}

/** The keys whose value this file sends as `code_verifier`, whatever they are called. */
function verifierKeysIn(file: SourceFile): string[] {
  const sent = new Set(parametersNamed(file, 'code_verifier').flatMap(({ value }) => (value ? contentsOf(value) : [])));
  return storageAccessesIn(file).flatMap(({ node, keys, operation }) =>
    operation === 'read' && sent.has(node) && keys.length === 1 ? keys : [],
  );
}

export const storedSecretsIn = memo((file: SourceFile): StoredSecret[] => {
  const writes = storageUsesIn(file).filter(
    ({ access }) => access.operation === 'write' && access.value && !isEmptyValue(access.value),
  );
  const verifierKeys = writes.length ? verifierKeysIn(file) : [];
  return writes.flatMap((use) => {
    const secrets = secretsHeldBy({ node: use.access.value!, frame: use.frame });
    for (const key of use.keys) {
      const named = key !== HOLE && verifierKeys.includes(key) ? 'verifier' : secretNamedBy(key);
      if (named) secrets.add(named);
    }
    return [...secrets].map((secret) => ({ ...use, secret }));
  });
});
