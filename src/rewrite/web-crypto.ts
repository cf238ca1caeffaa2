import type { Node } from '@babel/types';
import { fileOf, isFunction, routineOf } from '../analysis/ast.js';
import { callChainOf, runsInRender } from '../analysis/calls.js';
import { isBrowserCode } from '../analysis/sites/browser.js';
import { rendersOnServer, runsNatively } from '../source/platforms.js';
import { decline } from './decline.js';

/** The helper's functions use `window.crypto`, so they must not go where there is none. */
export function requireWebCrypto(node: Node): void {
  const file = fileOf(node);
  const runsOnLoad = (step: Node): boolean => !isFunction(routineOf(step)) || runsInRender(step);
  if (!isBrowserCode(file) || runsNatively(file) || (rendersOnServer(file) && callChainOf(node).some(runsOnLoad)))
    decline(
      "this code may run outside a browser; call it only from a browser's event handler or effect, then run fix again, or use node:crypto or expo-crypto here",
      node,
    );
}
