// Tells a real secret from what stands in for one.
import type { Node } from '@babel/types';
import { literalText, nameOf, nodesOf } from '../../src/analysis/ast.js';
import { isKnown } from '../../src/analysis/text.js';
import type { SourceFile } from '../../src/source/parse.js';

const IN_BRACKETS = /^[<[{(%$#_]+[\w .{}-]{0,80}[>\]})%#_]$/;
const FILLER = /^[x0*.-]*$|\s/i;
const INSTRUCTION =
  /(?<![a-z\d])(?:(?:your|insert|enter|replace|change_?me)[a-z]*|here|todo|tbd|placeholder|redacted)(?![a-z\d])/i;
const MADE_UP =
  /^.{0,7}$|^(?:1234567|abcdefg)|(?<![a-z\d])(?:my|example|sample|dummy|fake|test|(?:my)?(?:client)?secret)(?![a-z\d])/i;
/** Payment APIs have a `client_secret` too, which is meant for the browser. */
const PREFIXED_NAME = /^(?!.*(?:stripe|payment|intent)).*(?:client|oauth|genesys|gc|purecloud)[_-]?secret/i;
const AS_ISSUED = /^(?=.*\d|.*[a-z][A-Z])[\w.~+/=-]{20,200}$/;

/** Text that asks to be replaced. */
export const isPlaceholder = (text: string): boolean =>
  isKnown(text) && [IN_BRACKETS, FILLER, INSTRUCTION].some((pattern) => pattern.test(text));

/** Also text that no provider would issue. Where the code sends it, it still shows that a secret belongs there. */
export const isMadeUp = (text: string): boolean => isPlaceholder(text) || (isKnown(text) && MADE_UP.test(text));

/** Long values under names such as `pageClientSecret` and `GENESYS_SECRET`. */
export function secretsByNameIn(file: SourceFile): { node: Node; value: Node }[] {
  const named = [
    ...nodesOf(file, 'VariableDeclarator').map((node) => ({ node, name: nameOf(node.id), value: node.init })),
    ...nodesOf(file, 'AssignmentExpression').map((node) => ({ node, name: nameOf(node.left), value: node.right })),
    ...nodesOf(file, 'ObjectProperty', 'ClassProperty').map((node) => ({
      node,
      name: nameOf(node),
      value: node.value,
    })),
  ];
  return named.flatMap(({ node, name = '', value }) => {
    const text = literalText(value) ?? '';
    const isSecret =
      text.length <= 200 && AS_ISSUED.test(text) && PREFIXED_NAME.test(name.slice(0, 100)) && !isMadeUp(text);
    return value && isSecret ? { node, value } : [];
  });
}
