// The last resort for parsing that is woven into the app's own logic: it stays, and is given the reply as query text.
import type { Node } from '@babel/types';
import {
  calleeName,
  callOf,
  descendantsOf,
  fileOf,
  isCall,
  isMember,
  literalText,
  memberOn,
  nameOf,
  parentOf,
  routineOf,
  sourceOf,
} from '../../analysis/ast.js';
import { addressReadsIn } from '../../analysis/sites/address.js';
import { inputsOf } from '../../analysis/slice.js';
import { isReplyText } from './keys.js';

const DROPS_HASH_SIGN = /^\.((slice|substr|substring)\(1\)|replace\((['"]#['"]|\/\^?#\/), ?(''|"")\))$/;
const DEPENDS_ON_HASH_SIGN = /#|(slice|substr|substring)\(\d/;
const LOOKS_UP = /^(get|has|includes|indexOf|startsWith|match|split)$/;

/** The word that `node` looks for, and in what. */
function lookUpAt(node: Node): [word: string, subject: Node] | undefined {
  const parent = parentOf(node)!;
  if (isMember(node) && !callOf(node) && nameOf(node) !== 'length') return [nameOf(node) ?? '', node.object];
  const word = literalText(node);
  if (word === undefined) return undefined;
  if (parent.type === 'SwitchCase') return [word, (parentOf(parent) as Node & { discriminant: Node }).discriminant];
  const isLookUp = isCall(parent)
    ? LOOKS_UP.test(calleeName(parent) ?? '')
    : parent.type === 'BinaryExpression' && parent.operator !== '+';
  return isLookUp ? [word, parent] : undefined;
}

function servesOtherKeys(source: Node): boolean {
  const lookUps = descendantsOf(routineOf(source)).map(lookUpAt);
  return lookUps.some((lookUp) => lookUp && !isReplyText(lookUp[0]) && inputsOf(lookUp[1]).includes(source));
}

/** The expression that the reply's text can stand in for exactly, if this read of the hash has one. */
export function textExpressionOf(source: Node): Node | undefined {
  const read = addressReadsIn(fileOf(source)).get(source);
  if (read?.part !== 'hash' || !read.isOwn || !isMember(source) || servesOtherKeys(source)) return undefined;
  const method = memberOn(source);
  const call = method && callOf(method);
  if (!call) return undefined;
  if (DROPS_HASH_SIGN.test(sourceOf(call).slice(sourceOf(source).length).trim())) return call;
  return /^(split|match)$/.test(calleeName(call) ?? '') && !DEPENDS_ON_HASH_SIGN.test(sourceOf(routineOf(source)))
    ? source
    : undefined;
}
