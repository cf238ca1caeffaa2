// Replaces a loop that parses the fragment with assignments from the helper.
import type { Node } from '@babel/types';
import { contains, fileOf, isMember, parentOf, routineOf, siblingsOf, sourceOf, wrapped } from '../../analysis/ast.js';
import { isDeclaration, variableOf } from '../../analysis/variables.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { indentAt, styleOf } from '../../rewrite/style.js';
import type { Parser } from './compound.js';
import { UNTOUCHED } from './meaning.js';
import { phrase } from './phrase.js';

/** The `{}` that a variable starts as, if the loop is the first thing to touch it. */
function emptyStartOf(target: Node, loop: Node): Node | undefined {
  const { writes = [], reads = [] } = variableOf(target) ?? {};
  const declarator = writes.length === 1 ? parentOf(writes[0]!) : undefined;
  const init = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
  if (
    init?.type !== 'ObjectExpression' ||
    init.properties.length ||
    !siblingsOf(loop)?.includes(parentOf(declarator!)!)
  )
    return undefined;
  const between = siblingsOf(loop)!.filter(({ start, end }) => start! > init.end! && end! <= loop.start!);
  const isQuiet =
    between.every(({ type }) => /Declaration$/.test(type)) &&
    !reads.some((read) => routineOf(read) === routineOf(loop) && read.start! < loop.start!);
  return isQuiet ? init : undefined;
}

export function replaceParser({ node, results }: Parser, rewrite: Rewrite): void {
  const assignments = results.flatMap(({ target, meaning }) => {
    const [name, code] = [sourceOf(target), phrase(meaning, { at: node, rewrite })];
    if (node.type === 'VariableDeclarator') return `${name} = ${code}`;
    const isFilled = meaning.kind === 'fields' && isMember(parentOf(wrapped(target)));
    const start = isFilled ? emptyStartOf(target, node) : undefined;
    if (start) rewrite.replace(start, code);
    if (isFilled) return start ? [] : `Object.assign(${name}, ${code})`;
    const isDeclaredInside = variableOf(target)?.writes.some((write) => isDeclaration(write) && contains(node, write));
    const keepsOldValue = meaning.kind === 'value' && meaning.absent === UNTOUCHED && !isDeclaredInside;
    return `${isDeclaredInside ? 'var ' : ''}${name} = ${code}${keepsOldValue ? ` || ${name}` : ''}`;
  });
  const { semicolon, newline } = styleOf(fileOf(node));
  const lines = assignments.map((code) => code + semicolon).join(newline + indentAt(fileOf(node).text, node.start!));
  if (!assignments.length) rewrite.remove(node);
  else if (node.type === 'VariableDeclarator') rewrite.replace(node, assignments.join(', '));
  else rewrite.replace(node, siblingsOf(node) ? lines : `{ ${assignments.join('; ')}; }`);
}
