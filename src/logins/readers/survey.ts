// Walks the code that touches the fragment and sorts it: expressions with a known meaning, statements that only
// parse, and uses that must stay.
import type { Node } from '@babel/types';
import {
  ancestorsOf,
  callOf,
  childrenOf,
  contains,
  fileOf,
  isCall,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  routineOf,
  unwrap,
  wrapped,
  type Fn,
} from '../../analysis/ast.js';
import { calleesOf } from '../../analysis/origins.js';
import { addressReadsIn } from '../../analysis/sites/address.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { aliasesOf, callersOf, readsOf } from '../../analysis/uses.js';
import { isDeclaration, variableOf } from '../../analysis/variables.js';
import { closure, unique } from '../../model/collections.js';
import { asParser, effectsOf, type Parser } from './compound.js';
import { slotOf } from './evaluate.js';
import { ignoresReply, meaningOf, type Outcome } from './meaning.js';
import { Probe, assignmentIn, type Step } from './probe.js';
import type { Sample } from './samples.js';
import { meaningAt, understandingOf, type Understood } from './understanding.js';

const MOST_ROUNDS = 12;
const OTHER_URL_PART = /^(search|searchParams|origin|pathname|host|hostname|protocol)$/;

const isExpression = ({ type }: Node): boolean => /Expression$|^Identifier$|^TemplateLiteral$/.test(type);

export class Survey {
  understood: Understood[] = [];
  parsers: Parser[] = [];
  /** Statements that put a piece of the fragment's text into variables. */
  rawSteps: Step[] = [];
  /** Uses whose value does not depend on the reply, such as a test for a route. */
  unrelated: Node[] = [];
  /** Uses of the fragment's text that are not understood. */
  escapes: Node[] = [];
  probe: Probe;
  /** Functions that are understood through their calls, such as a get-by-name helper. */
  readonly #readByCalls = new Set<Fn>();
  readonly #parameters = new Map<Node, Step>();
  readonly #triggers = new Set<Node>();
  readonly #marked = new Set<Node>();
  #deferred: Fn[] = [];

  constructor(sources: Node[], samples: Sample[]) {
    this.probe = new Probe(samples);
    this.#mark(sources);
    // A variable or function found to carry the fragment makes its uses worth a look, wherever they are.
    for (let round = 0, seen = 0; seen !== this.#triggers.size && round < MOST_ROUNDS; round++) {
      seen = this.#triggers.size;
      Object.assign(this, {
        understood: [],
        parsers: [],
        rawSteps: [],
        unrelated: [],
        escapes: [],
        probe: new Probe(samples),
      });
      this.#deferred = [];
      // A function may be visited before the call that hands it the fragment.
      this.probe.steps.push(...this.#parameters.values());
      for (const program of [...this.#marked].filter(({ type }) => type === 'Program')) this.#visit(program);
      for (const fn of this.#deferred) this.#visitFunction(fn);
    }
  }

  #mark(nodes: Node[]): void {
    for (const node of nodes) {
      this.#triggers.add(node);
      for (const part of [node, ...ancestorsOf(node)]) this.#marked.add(part);
    }
  }

  #visit(node: Node): void {
    if (!this.#marked.has(node)) return;
    if (isFunction(node)) this.#deferred.push(node);
    else if (!this.#visitBinding(node) && !this.#visitCompound(node) && !this.#visitExpression(node)) {
      for (const child of childrenOf(node)) this.#visit(child);
    }
  }

  #understand(node: Node, outcomes: Outcome[], holders?: Node[]): boolean {
    const understood = understandingOf(node, outcomes, holders);
    if (understood) this.understood.push(understood);
    return Boolean(understood);
  }

  #visitExpression(node: Node): boolean {
    if (!isExpression(node) || (isCall(node) && isLogCall(node))) return false;
    if (isMember(node) && !callOf(node) && OTHER_URL_PART.test(nameOf(node) ?? ''))
      return this.unrelated.push(node) > 0;
    const outcomes = this.#valuesOf(node);
    if (outcomes && ignoresReply(outcomes)) return this.unrelated.push(node) > 0;
    if (outcomes && this.#understand(node, outcomes)) return true;
    if (outcomes && (this.#understandsParts(node) || this.#passesOn(node))) return true;
    if (this.#triggers.has(node)) this.escapes.push(node);
    return this.#triggers.has(node) && !isCall(node);
  }

  /**
   * Whether an expression chooses between things that must each be looked at alone: two variables, or the reply and
   * something that the samples hold constant, such as a query parameter.
   */
  #choosesAmongOthers(node: Node): boolean {
    const parts = closure([node], (part) => (isFunction(part) ? [] : childrenOf(part)));
    const operands = parts.filter(({ type }) => /^(Logical|Conditional)Expression$/.test(type)).flatMap(childrenOf);
    const isOther = (operand: Node): boolean => {
      if (/Literal$/.test(operand.type) || nameOf(operand) === 'undefined') return false;
      const outcomes = this.#marked.has(operand) && this.probe.values(operand);
      return !outcomes || ignoresReply(outcomes);
    };
    const variables = parts.filter((part) => this.#triggers.has(part)).flatMap((name) => variableOf(name) ?? []);
    return operands.length > 0 && (unique(variables).length > 1 || operands.some(isOther));
  }

  #valuesOf(node: Node): Outcome[] | undefined {
    return (isMember(node) && callOf(node)) || this.#choosesAmongOthers(node) ? undefined : this.probe.values(node);
  }

  /** `Number(match[1])` has no meaning of its own, but holds none of the fragment's text once its part is rewritten. */
  #understandsParts(node: Node): boolean {
    const found: Understood[] = [];
    const isCovered = (part: Node): boolean => {
      if (!this.#marked.has(part)) return true;
      if (isFunction(part)) return false;
      const outcomes = part !== node && isExpression(part) ? this.#valuesOf(part) : undefined;
      const understood = outcomes && understandingOf(part, outcomes);
      if (understood) found.push(understood);
      return understood
        ? understood.meaning.kind === 'value'
        : !this.#triggers.has(part) && childrenOf(part).every(isCovered);
    };
    if (!isCovered(node)) return false;
    this.understood.push(...found);
    return true;
  }

  /** The fragment's text leaves for the function's callers, or enters a function that only this call runs. */
  #passesOn(node: Node): boolean {
    const parent = parentOf(wrapped(node))!;
    const routine = routineOf(node);
    if (
      (parent.type === 'ReturnStatement' || parent === routine) &&
      isFunction(routine) &&
      this.#callsAreUnderstood(routine)
    ) {
      this.#readThroughCalls(routine);
      return true;
    }
    const [callee, ...others] = isCall(parent) && parent.callee !== wrapped(node) ? calleesOf(parent) : [];
    const parameter = isCall(parent) && callee?.params[(parent.arguments as Node[]).indexOf(wrapped(node))];
    if (!callee || others.length || !parameter || parameter.type !== 'Identifier' || callersOf(callee).length > 1)
      return false;
    this.#parameters.set(parameter, { node: parameter, argument: wrapped(node), targets: [parameter] });
    this.#addRaw(this.#parameters.get(parameter)!);
    return true;
  }

  #addRaw(step: Step): void {
    this.rawSteps.push(step);
    this.probe.steps.push(step);
    this.#mark(step.targets.flatMap(readsOf).filter((read) => !contains(step.node, read)));
  }

  /** `const x = <fragment>`, `x = <fragment>` and `const { hash } = location`. */
  #visitBinding(node: Node): boolean {
    const assignment = assignmentIn(node);
    if (node.type === 'Identifier' && this.#triggers.has(node) && isDeclaration(node)) {
      this.rawSteps.push({ node, targets: [node] });
      this.#mark(readsOf(node));
      return true;
    }
    const [target, value] =
      node.type === 'VariableDeclarator' ? [node.id, node.init] : [assignment?.left, assignment?.right];
    const outcomes =
      target &&
      value &&
      this.#marked.has(value) &&
      variableOf(unwrap(target)) &&
      !isFunction(value) &&
      this.#valuesOf(value);
    if (!outcomes) return false;
    if (ignoresReply(outcomes)) this.unrelated.push(value);
    else if (!this.#understand(value, outcomes) && !this.#understandsParts(value))
      this.#addRaw({ node, targets: [target] });
    else if (variableOf(unwrap(target))!.writes.length === 1) this.probe.steps.push({ node, targets: [target] });
    return true;
  }

  #visitCompound(node: Node): boolean {
    const effects = effectsOf(node, this.probe);
    if (!effects) return false;
    const targets = effects.map(({ target }) => target);
    const isRaw = (target: Node): boolean =>
      this.rawSteps.some((step) => step.targets.some((other) => slotOf(other) === slotOf(target)));
    const parser = asParser(node, effects);
    if (parser) {
      this.parsers.push(parser);
      this.probe.steps.push({ node, targets });
    } else if (targets.every((target) => (node.type === 'IfStatement' ? isRaw(target) : variableOf(target))))
      this.#addRaw({ node, targets });
    else return false;
    return true;
  }

  #callsAreUnderstood(fn: Fn): boolean {
    const callers = callersOf(fn);
    const isOnlyCalled = aliasesOf(fn).every((alias) => !isCall(parentOf(alias)) || callOf(alias));
    return callers.length > 0 && isOnlyCalled && callers.every((call) => this.probe.values(call));
  }

  #readThroughCalls(fn: Fn): void {
    this.#readByCalls.add(fn);
    this.#mark(callersOf(fn));
  }

  #visitFunction(fn: Fn): void {
    if (this.#readByCalls.has(fn)) return;
    const isGetter = 'kind' in fn && fn.kind !== 'method';
    if (
      fn.params.length &&
      !isGetter &&
      this.#callsAreUnderstood(fn) &&
      !fn.params.some((parameter) => this.#parameters.has(parameter))
    ) {
      const answers = callersOf(fn).map((call) => this.probe.values(call)!);
      if (answers.every((outcomes) => ignoresReply(outcomes) || meaningOf(outcomes))) return this.#readThroughCalls(fn);
    }
    const outcomes = fn.params.length ? undefined : this.probe.values(fn.body, (evaluator) => evaluator.invoke(fn, []));
    const callers = callersOf(fn);
    if (outcomes && !ignoresReply(outcomes) && meaningAt(callers, outcomes)) {
      const isPrivate =
        unique([fn, ...callers].map(fileOf)).length === 1 &&
        fn.type === 'FunctionDeclaration' &&
        !/^Export/.test(parentOf(fn)!.type);
      if (isPrivate && this.#callsAreUnderstood(fn) && aliasesOf(fn).length === callers.length + 1)
        return this.#readThroughCalls(fn);
      this.#understand(fn, outcomes, callers);
    } else for (const child of childrenOf(fn)) this.#visit(child);
  }

  /** The get-by-name helpers and the like that nothing needs once these uses are replaced. */
  helpersOnlyCalledFrom(uses: Understood[]): Fn[] {
    return [...this.#readByCalls].filter((fn) =>
      callersOf(fn).every((call) => uses.some(({ node }) => contains(node, call))),
    );
  }

  /** Whether a use that must stay reads the fragment itself or a piece of it, and not merely the whole address. */
  static readsFragment(node: Node): boolean {
    return addressReadsIn(fileOf(node)).get(node)?.part !== 'href';
  }
}
