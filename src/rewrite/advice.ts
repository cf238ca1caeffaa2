// Puts the app's own names into the advice of a decline.
import type { Node } from '@babel/types';
import { fileOf, sourceOf } from '../analysis/ast.js';
import { locator } from '../source/positions.js';

const LONGEST_CODE = 60;
const MOST_PLACES = 5;

/** The code of an expression, if that is short. */
export function briefly(node: Node): string {
  const code = sourceOf(node).replace(/\s+/g, ' ');
  return code.length > LONGEST_CODE ? '…' : code;
}

/** As in "app.js:3, api.js:12". */
export function linesOfNodes(nodes: Node[]): string {
  const shown = nodes.slice(0, MOST_PLACES).map((node) => {
    const { path, text } = fileOf(node);
    return `${path}:${locator(text)(node.start!).line}`;
  });
  const more = nodes.length - shown.length;
  return [...new Set(shown)].join(', ') + (more ? ` and ${more} more` : '');
}
