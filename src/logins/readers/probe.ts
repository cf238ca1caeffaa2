// Asks the evaluator about one piece of code, after the parsing statements that come before it.
import type { AssignmentExpression, Node } from '@babel/types';
import { contains, isFunction, parentOf, routineOf, siblingsOf } from '../../analysis/ast.js';
import { exits } from '../../analysis/calls.js';
import { callersOf } from '../../analysis/uses.js';
import { memo } from '../../model/memo.js';
import { Evaluator, slotOf, type Slot } from './evaluate.js';
import { UNTOUCHED, type Outcome } from './meaning.js';
import { NotUnderstood, WOULD_THROW } from './operations.js';
import type { Sample } from './samples.js';
import { runStatement } from './statements.js';

/** A statement whose effect is known, or the passing of `argument` to the parameter `node`. */
export interface Step {
  node: Node;
  argument?: Node;
  /** A name of each slot that it sets. */
  targets: Node[];
}

export interface Effect {
  target: Node;
  outcomes: Outcome[];
}

/** `x = value`, as a statement or as the test of an `if`. */
export function assignmentIn(node: Node): AssignmentExpression | undefined {
  const isTest = parentOf(node)?.type === 'IfStatement';
  const expression = node.type === 'ExpressionStatement' ? node.expression : isTest ? node : undefined;
  return expression?.type === 'AssignmentExpression' && expression.operator === '=' ? expression : undefined;
}

/** A test, with the result that lets the code run. */
type Guard = [Node, boolean];

/** The tests that decide whether `node` runs. */
const ownGuardsOf = memo((node: Node): Guard[] => {
  const parent = parentOf(node);
  if (!parent) return [];
  const guards: Guard[] = [];
  if ((parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') && parent.test !== node)
    guards.push([parent.test, parent.consequent === node]);
  if (parent.type === 'LogicalExpression' && parent.right === node && parent.operator !== '??')
    guards.push([parent.left, parent.operator === '&&']);
  const siblings = siblingsOf(node) ?? [];
  const index = Math.max(siblings.indexOf(node), 0);
  for (const sibling of siblings.slice(Math.max(index - 20, 0), index))
    if (sibling.type === 'IfStatement' && exits(sibling.consequent)) guards.push([sibling.test, false]);
  return guards.concat(ownGuardsOf(parent));
});

/** With those of the function's call, if there is only one. */
function guardsOf(node: Node): Guard[] {
  const routine = routineOf(node);
  const callers = isFunction(routine) ? callersOf(routine) : [];
  return callers.length === 1 ? ownGuardsOf(node).concat(ownGuardsOf(callers[0]!)) : ownGuardsOf(node);
}

/** Host errors, such as that of a bad percent sign, are errors that the browser would raise too. */
function attempt(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof NotUnderstood) throw error;
    return WOULD_THROW;
  }
}

function unlessNotUnderstood<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof NotUnderstood) return undefined;
    throw error;
  }
}

function evaluatorAfter(steps: Step[], sample: Sample): Evaluator {
  const evaluator = new Evaluator(sample);
  evaluator.trustsObjects = true;
  for (const step of steps) {
    const run = (): unknown =>
      step.argument ? evaluator.assign(step.node, evaluator.value(step.argument)) : runStatement(evaluator, step.node);
    if (unlessNotUnderstood(() => attempt(run)) === WOULD_THROW)
      for (const target of step.targets) evaluator.values.set(slotOf(target)!, WOULD_THROW);
  }
  evaluator.trustsObjects = false;
  evaluator.changed.clear();
  return evaluator;
}

/** Undefined where the code is not understood. */
type Result = { value: unknown; hasEffects: boolean } | undefined;

function resultOf(compute: (evaluator: Evaluator) => unknown, steps: Step[], sample: Sample): Result {
  const evaluator = evaluatorAfter(steps, sample);
  return unlessNotUnderstood(() => ({
    value: attempt(() => compute(evaluator)),
    hasEffects: evaluator.changed.size > 0,
  }));
}

const lastResultsOf = memo<Node, Map<Sample, { steps: Step[]; result: Result }>>(() => new Map());

/** A survey asks about most expressions many times over, with the same steps before them. */
function valueOf(node: Node, steps: Step[], sample: Sample): Result {
  const last = lastResultsOf(node).get(sample);
  const isSame = (step: Step, index: number): boolean =>
    step.node === steps[index]!.node && step.argument === steps[index]!.argument;
  if (last?.steps.length === steps.length && last.steps.every(isSame)) return last.result;
  const result = resultOf((evaluator) => evaluator.value(node), steps, sample);
  lastResultsOf(node).set(sample, { steps, result });
  return result;
}

export class Probe {
  readonly steps: Step[] = [];

  constructor(readonly samples: Sample[]) {}

  /** The values of a side-effect-free expression; undefined if it is anything else. */
  values(node: Node, compute?: (evaluator: Evaluator) => unknown): Outcome[] | undefined {
    const steps = this.#stepsBefore(node);
    const values: unknown[] = [];
    for (const sample of this.samples) {
      const result = compute ? resultOf(compute, steps, sample) : valueOf(node, steps, sample);
      if (!result || result.hasEffects) return undefined;
      values.push(result.value);
    }
    return this.reach(node).map((reached, index) => ({ sample: this.samples[index]!, value: values[index], reached }));
  }

  /** What a statement leaves in each slot that it sets; undefined if it does anything else. */
  effects(statement: Node): Effect[] | undefined {
    const steps = this.#stepsBefore(statement);
    return unlessNotUnderstood(() => {
      const runs = this.samples.map((sample) => {
        const evaluator = evaluatorAfter(steps, sample);
        evaluator.trustsObjects = true;
        const exit = attempt(() => runStatement(evaluator, statement));
        if (exit && exit !== WOULD_THROW) throw new NotUnderstood();
        return { evaluator, threw: Boolean(exit) };
      });
      const reached = this.reach(statement);
      const targets = new Map<Slot, Node>(runs.flatMap(({ evaluator }) => [...evaluator.changed]));
      return [...targets].map(([slot, target]) => ({
        target,
        outcomes: runs.map(({ evaluator, threw }, index) => ({
          sample: evaluator.sample,
          reached: reached[index]!,
          value: threw ? WOULD_THROW : evaluator.changed.has(slot) ? evaluator.values.get(slot) : UNTOUCHED,
        })),
      }));
    });
  }

  /** For each sample, whether the code may run at that address. */
  reach(node: Node, samples = this.samples): boolean[] {
    const guards = guardsOf(node).map(([test, wanted]) => ({ test, wanted, steps: this.#stepsBefore(test) }));
    return samples.map((sample) =>
      guards.every(({ test, wanted, steps }) => {
        const result = valueOf(test, steps, sample);
        return !result || result.value === WOULD_THROW || Boolean(result.value) === wanted;
      }),
    );
  }

  #stepsBefore(node: Node): Step[] {
    return this.steps.filter((step) => {
      const routine = routineOf(step.node);
      const isEarlier = step.node.end! <= node.start! || (routineOf(node) !== routine && !contains(step.node, node));
      return isEarlier && (contains(routine, node) || routine.type === 'Program');
    });
  }
}
