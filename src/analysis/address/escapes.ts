import type { Node } from '@babel/types';
import { closure } from '../../model/collections.js';
import type { SourceFile } from '../../source/parse.js';
import { calleeName, isCall, memberOn, nameOf, parentOf } from '../ast.js';
import { calleesOf } from '../origins.js';
import { locationsIn, ownerOfLocation, textReadOf, type AddressRead } from '../sites/address.js';
import { helperCalledBy } from '../sites/helper-calls.js';
import { stepForward } from '../uses.js';

/** `location` itself, where it goes to code that may take any part of it. */
export function locationEscapesIn(file: SourceFile): AddressRead[] {
  const copiesOf = (node: Node): Node[] =>
    helperCalledBy(parentOf(node)!) ? [] : (stepForward({ node }) ?? []).map((copy) => copy.node);
  const escapes = (node: Node): boolean => {
    const parent = parentOf(node)!;
    if (textReadOf(node) || stepForward({ node })) return false;
    if (memberOn(node)) return nameOf(memberOn(node)) === undefined;
    if (parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern')
      return parent.id.properties.some((property) => nameOf(property) === undefined);
    if (isCall(parent)) {
      const index = (parent.arguments as Node[]).indexOf(node);
      const isTakenApart = calleesOf(parent).some(({ params }) => params[index]?.type === 'ObjectPattern');
      return !isTakenApart && !/^(\$|jQuery)$/.test(calleeName(parent) ?? '') && !helperCalledBy(parent);
    }
    return parent.type === 'SpreadElement' || parent.type === 'ForInStatement';
  };
  return locationsIn(file)
    .filter((node) => ownerOfLocation(node) === 'browser')
    .flatMap((node) => closure([node], copiesOf))
    .filter(escapes)
    .map((node) => ({ node, part: 'href', owner: 'browser' }));
}
