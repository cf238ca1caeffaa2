// What one expression takes from the login reply, given its values at the samples and the code around it.
import type { Node } from '@babel/types';
import { isFunction, parentOf, sourceOf, wrapped } from '../../analysis/ast.js';
import { encodingMatters, keysLookedUp, looksOnlyForReply, onlyReplyKeys } from './keys.js';
import { meaningOf, type Meaning, type Outcome } from './meaning.js';
import { WOULD_THROW } from './operations.js';

export interface Understood {
  /** An expression, or a function that is nothing but this. */
  node: Node;
  meaning: Meaning;
  /** The code throws where there is no reply. */
  throws: boolean;
}

export function isTested(node: Node): boolean {
  const whole = wrapped(node);
  const parent = parentOf(whole)!;
  if (parent.type === 'LogicalExpression')
    return (parent.operator === '&&' && parent.left === whole) || (parent.operator !== '??' && isTested(parent));
  return parent.type === 'UnaryExpression'
    ? parent.operator === '!'
    : 'test' in parent && parent.test === whole && parent.type !== 'SwitchCase';
}

export function meaningAt(holders: Node[], outcomes: Outcome[], tested = false): Meaning | undefined {
  const meaning = meaningOf(outcomes, tested);
  if (meaning?.kind !== 'fields' && meaning?.kind !== 'params') return meaning;
  const keys = keysLookedUp(holders);
  if (!onlyReplyKeys(keys)) return undefined;
  return meaning.kind === 'fields' ? { ...meaning, encoded: meaning.encoded && encodingMatters(keys) } : meaning;
}

export function understandingOf(node: Node, outcomes: Outcome[], holders = [node]): Understood | undefined {
  const meaning = looksOnlyForReply(node) && meaningAt(holders, outcomes, !isFunction(node) && isTested(node));
  const throws = outcomes.some(({ value, reached }) => reached && value === WOULD_THROW);
  // A test of length can single out the samples that have a key by chance.
  const isChance =
    meaning && meaning.kind === 'presence' && meaning.key && /\.length\s*[<>=!]+\s*([2-9]|\d\d)/.test(sourceOf(node));
  return meaning && !isChance ? { node, meaning, throws } : undefined;
}
