import { fileOf } from '../../analysis/ast.js';
import type { StoredSecret } from '../../analysis/sites/stored-secrets.js';
import { HOLE } from '../../analysis/text.js';
import { decline } from '../decline.js';
import type { Rewrite } from '../rewrite.js';
import { storageScopeOf } from './key-index.js';
import { moveKey } from './move-key.js';

/** The same for every write of one key in one app. */
export const storageSlotOf = ({ keys, node }: StoredSecret): string =>
  `${storageScopeOf(fileOf(node))}\0${keys.join('\0')}`;

export function moveToSession({ keys, node }: StoredSecret, what: 'token' | 'verifier', rewrite: Rewrite): void {
  if (keys.length > 1)
    decline(
      `this write serves several keys (${keys.join(', ').replaceAll(HOLE, '…')}); give the ${what} a localStorage.setItem of its own, then run fix again`,
      node,
    );
  moveKey(keys[0]!, what, node, rewrite);
}
