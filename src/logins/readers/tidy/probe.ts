// Asks the evaluator what one piece of code makes of the sample addresses.
import type { Node } from '@babel/types';
import { isDeepStrictEqual } from 'node:util';
import { isFunction, parentOf, routineOf, siblingsOf } from '../../../analysis/ast.js';
import { exits } from '../../../analysis/calls.js';
import { callersOf } from '../../../analysis/uses.js';
import { memo } from '../../../model/memo.js';
import { Evaluator } from './evaluate.js';
import { dependsOnLength, isReplyWord, isTested, keysLookedUp, wordsIn } from './keys.js';
import { meaningOf, type Meaning } from './meaning.js';
import { NOT_UNDERSTOOD, WOULD_THROW } from './operations.js';
import { REPLY_KEY, samplesAt, type Sample } from './samples.js';

/** Code that would take these from the query too does more than read the reply. */
const PAGE_WITH_REPLY_KEYS = '/page.html?own=1&access_token=a&expires_in=1&state=b&error=c&end=1';
const NAMES_REPLY = /token|state|error|expires|scope|bearer/i;
const NAMES_A_HOST_OR_FILE = /localhost|^https?$|\./;
const GUARDS_LOOKED_BACK = 20;

/** A test, with the result that lets the code run. */
type Guard = [Node, boolean];

const guardsOf = memo((node: Node): Guard[] => {
  const parent = parentOf(node);
  if (!parent) return [];
  const guards: Guard[] = [];
  if ((parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') && parent.test !== node)
    guards.push([parent.test, parent.consequent === node]);
  if (parent.type === 'LogicalExpression' && parent.right === node && parent.operator !== '??')
    guards.push([parent.left, parent.operator === '&&']);
  const siblings = node.type === 'FunctionDeclaration' ? [] : (siblingsOf(node) ?? []);
  const index = Math.max(siblings.indexOf(node), 0);
  for (const sibling of siblings.slice(Math.max(index - GUARDS_LOOKED_BACK, 0), index))
    if (sibling.type === 'IfStatement' && exits(sibling.consequent)) guards.push([sibling.test, false]);
  return guards.concat(guardsOf(parent));
});

/** A function stands for a call of it with no arguments. The host's own errors are ones that a browser would raise. */
function valueAt(node: Node, sample: Sample): unknown {
  const evaluator = new Evaluator(sample);
  try {
    return isFunction(node) ? evaluator.invoke(node, []) : evaluator.value(node);
  } catch (error) {
    return error === NOT_UNDERSTOOD ? NOT_UNDERSTOOD : WOULD_THROW;
  }
}

function mayRunAt(node: Node, sample: Sample): boolean {
  const routine = routineOf(node);
  const callers = isFunction(routine) ? callersOf(routine) : [];
  return [node, ...(callers.length === 1 ? callers : [])].flatMap(guardsOf).every(([test, wanted]) => {
    const value = valueAt(test, sample);
    if (value === NOT_UNDERSTOOD || value === WOULD_THROW || Boolean(value) === wanted) return true;
    return !isSpokenFor(test);
  });
}

const isSpokenFor = (code: Node): boolean => wordsIn(code).every(isReplyWord) && !dependsOnLength(code);

const comparable = (value: unknown): unknown =>
  value instanceof URLSearchParams || value instanceof URL ? String(value) : value;

const areAlike = (values: unknown[]): boolean =>
  values.every((value) => value !== NOT_UNDERSTOOD && isDeepStrictEqual(comparable(value), comparable(values[0])));

export class Probe {
  readonly #samples: Sample[];

  constructor(
    readonly providerId: string | undefined,
    /** Whether the login has a state of the app's, which brings any word at all back in the fragment. */
    readonly hasState: boolean,
  ) {
    this.#samples = samplesAt(PAGE_WITH_REPLY_KEYS, 's/?a=b&c', providerId);
  }

  readonly #valuesOf = memo((node: Node): unknown[] | undefined => {
    const values: unknown[] = [];
    for (const sample of this.#samples) {
      values.push(valueAt(node, sample));
      if (values.at(-1) === NOT_UNDERSTOOD) return undefined;
    }
    return values;
  });

  /** Whether the code only computes, with operations that the evaluator knows. */
  isPure(node: Node): boolean {
    return this.#valuesOf(node) !== undefined;
  }

  varies(node: Node): boolean {
    return this.isPure(node) && !areAlike(this.#valuesOf(node)!);
  }

  /** Whether the code gives the same with a reply as without, also where the rest of the address holds its words. */
  ignoresReply(node: Node): boolean {
    if (!this.isPure(node) || this.varies(node) || dependsOnLength(node)) return false;
    const words = wordsIn(node);
    if (words.some((word) => NAMES_REPLY.test(word))) return false;
    const inState = this.hasState ? words.filter((word) => !NAMES_A_HOST_OR_FILE.test(word)) : [];
    const pages = ['/', `/${words.join('/')}?${words.map((word) => `${word}=1&`).join('')}end=1`];
    const results = pages.map((page) =>
      samplesAt(page, inState.join('='), this.providerId).map((sample) => valueAt(node, sample)),
    );
    return results.every(areAlike) && results.some(([value]) => value !== WOULD_THROW);
  }

  /** What the code takes from the reply, if it does nothing else. `holders` are the expressions that get its value. */
  meaningOf(node: Node, holders = [node]): Meaning | undefined {
    const values = this.#valuesOf(node);
    if (!values || !this.varies(node) || !isSpokenFor(node)) return undefined;
    const outcomes = this.#samples.map((sample, index) => ({
      sample,
      value: values[index],
      reached: mayRunAt(node, sample),
    }));
    const meaning = meaningOf(outcomes, !isFunction(node) && isTested(node));
    if (meaning?.kind !== 'fields' && meaning?.kind !== 'params') return meaning;
    // An app that keeps its own keys in the fragment must go on parsing it for those.
    const keys = keysLookedUp(holders);
    if (!keys.length || !keys.every((key) => REPLY_KEY.test(key))) return undefined;
    const mayNeedEncoding = keys.some((key) => /^(state|scope|error_description)$/.test(key));
    return meaning.kind === 'fields' ? { ...meaning, encoded: meaning.encoded && mayNeedEncoding } : meaning;
  }
}
