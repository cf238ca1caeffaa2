// What a loop, or another statement that fills variables, makes of the fragment.
import type { Node } from '@babel/types';
import { contains, isMember, parentOf, wrapped } from '../../analysis/ast.js';
import { readsOf } from '../../analysis/uses.js';
import { isDeclaration, variableOf } from '../../analysis/variables.js';
import { looksOnlyForReply, replyKeysNamedIn } from './keys.js';
import { ignoresReply, type Meaning } from './meaning.js';
import type { Effect, Probe } from './probe.js';
import { meaningAt } from './understanding.js';

/** A loop or the like, and what it leaves in each variable. */
export interface Parser {
  node: Node;
  results: { target: Node; meaning: Meaning }[];
}

const COMPOUND = /^(For(In|Of)?Statement|WhileStatement|IfStatement|ExpressionStatement|VariableDeclarator)$/;

function isSeenOutside({ target }: Effect, statement: Node): boolean {
  const variable = variableOf(target);
  if (!variable) return true;
  const declarations = variable.writes.filter(isDeclaration);
  // A counter that another loop declares again is not shared with that loop.
  if (declarations.length > 1 && declarations.some((declaration) => contains(statement, declaration))) return false;
  return readsOf(target).some((read) => !contains(statement, read));
}

/** The statement's effects on variables that other code reads, if they depend on the reply. */
export function effectsOf(node: Node, probe: Probe): Effect[] | undefined {
  const isPlainAssignment = node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression';
  const isPattern =
    node.type === 'VariableDeclarator' && node.id.type === 'ArrayPattern' && node.init?.type !== 'ArrayExpression';
  if (!COMPOUND.test(node.type) || isPlainAssignment || (node.type === 'VariableDeclarator' && !isPattern))
    return undefined;
  const effects = probe.effects(node)?.filter((effect) => isSeenOutside(effect, node));
  if (!effects?.length || effects.every(({ outcomes }) => ignoresReply(outcomes))) return undefined;
  return effects;
}

/** Undefined unless the statement does nothing but parse the reply. */
export function asParser(node: Node, effects: Effect[]): Parser | undefined {
  const results = effects.flatMap(({ target, outcomes }) => {
    const meaning = meaningAt(
      readsOf(target).filter((read) => !contains(node, read)),
      outcomes,
    );
    return meaning && meaning.kind !== 'presence' ? { target, meaning } : [];
  });
  const fillsObject = ({ target, meaning }: Parser['results'][number]): boolean =>
    meaning.kind === 'fields' && Boolean(parentOf(target) && isMember(parentOf(wrapped(target))));
  const keeps = (key: string): boolean =>
    results.some(({ meaning }) => meaning.kind !== 'value' || meaning.key === key);
  const isWhole = results.length === effects.length && looksOnlyForReply(node) && replyKeysNamedIn(node).every(keeps);
  return isWhole && (node.type !== 'IfStatement' || results.every(fillsObject)) ? { node, results } : undefined;
}
