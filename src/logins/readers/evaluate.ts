// Folds string-handling code over a sample address. It walks the syntax tree and applies only the operations listed in
// operations.ts, for a bounded number of steps: the scanned code is never handed to the JavaScript engine.
import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import {
  calleeName,
  fileOf,
  isCall,
  isFunction,
  isMember,
  isWrapper,
  nameOf,
  parentOf,
  pathOf,
  receiverOf,
  unwrap,
  type Call,
  type Fn,
} from '../../analysis/ast.js';
import { importDeclaredBy, requiredBy } from '../../analysis/modules.js';
import { calleesOf, writtenValues } from '../../analysis/origins.js';
import { addressReadsIn } from '../../analysis/sites/address.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { constantOf } from '../../analysis/text.js';
import { variableOf, type Variable } from '../../analysis/variables.js';
import {
  FUNCTIONS,
  NOT_UNDERSTOOD,
  QUERY_PARSERS,
  WOULD_THROW,
  binary,
  bounded,
  callMethod,
  isFields,
  newFields,
  readProperty,
  safePattern,
  writeProperty,
} from './operations.js';
import type { Sample } from './samples.js';
import { runStatement } from './statements.js';

/** A local variable, or by its dotted name a global one or a property of something unknown, such as `this.token`. */
export type Slot = Variable | string;

const MOST_STEPS = 20_000;
const DEEPEST_CALL = 6;

export function slotOf(node: Node): Slot | undefined {
  const variable = variableOf(unwrap(node));
  return variable && !variable.isGlobal ? variable : pathOf(node);
}

export class Evaluator {
  readonly values = new Map<Slot, unknown>();
  /** What has been assigned or changed, with a node that names it. Locals of finished calls are left out. */
  readonly changed = new Map<Slot, Node>();
  /** Whether an object that other code could have filled is taken to be still as it was made. */
  trustsObjects = false;
  #addressReads = 0;
  #steps = 0;
  #depth = 0;

  constructor(readonly sample: Sample) {}

  step(): void {
    if (++this.#steps > MOST_STEPS) throw NOT_UNDERSTOOD;
  }

  value(node: Node): unknown {
    this.step();
    const address = addressReadsIn(fileOf(node)).get(node);
    if (address) {
      // The samples vary only the fragment, so they cannot speak for code that depends on the query or the path.
      if (!address.isOwn || address.part === 'search') throw NOT_UNDERSTOOD;
      this.#addressReads++;
      return address.part === 'fragment' ? this.sample.hash.slice(1) || null : this.sample[address.part];
    }
    if (isWrapper(node)) return this.value(node.expression);
    if (isCall(node)) return bounded(this.#call(node));
    if (isMember(node)) return this.#member(node);
    if (isFunction(node)) return (...given: unknown[]) => this.invoke(node, given);
    return bounded(this.#simple(node));
  }

  invoke(fn: Fn, given: unknown[]): unknown {
    if (fn.async || fn.generator || this.#depth >= DEEPEST_CALL) throw NOT_UNDERSTOOD;
    this.#depth++;
    try {
      fn.params.forEach((parameter, index) => this.assign(parameter, given[index]));
      return fn.body.type === 'BlockStatement' ? runStatement(this, fn.body)?.value : this.value(fn.body);
    } finally {
      this.#depth--;
      const isLocal = (slot: Slot): boolean =>
        typeof slot !== 'string' && slot.writes.every(({ start, end }) => start! >= fn.start! && end! <= fn.end!);
      for (const slot of this.changed.keys()) if (isLocal(slot)) this.changed.delete(slot);
    }
  }

  assign(target: Node, value: unknown): void {
    const plain = unwrap(target);
    if (plain.type === 'AssignmentPattern')
      return this.assign(plain.left, value === undefined ? this.value(plain.right) : value);
    if (plain.type === 'ArrayPattern') {
      return plain.elements.forEach((element, index) => {
        if (element?.type === 'RestElement') this.assign(element.argument, callMethod(value, 'slice', [index]));
        else if (element) this.assign(element, readProperty(value, String(index)));
      });
    }
    if (plain.type === 'ObjectPattern') {
      for (const property of plain.properties) {
        if (property.type !== 'ObjectProperty') throw NOT_UNDERSTOOD;
        this.assign(property.value, readProperty(value, this.#key(property)));
      }
      return;
    }
    if (isMember(plain) && this.#assignInto(plain, value)) return;
    const slot = slotOf(plain);
    if (slot === undefined || /(^|\.)(location|document|\w+Storage)(\.|$)/.test(pathOf(plain) ?? ''))
      throw NOT_UNDERSTOOD;
    this.values.set(slot, value);
    this.changed.set(slot, plain);
  }

  #assignInto(member: t.MemberExpression | t.OptionalMemberExpression, value: unknown): boolean {
    const owner = slotOf(member.object);
    const isOpaque = typeof owner === 'string' && /^this(\.|$)/.test(owner) && !this.values.has(owner);
    if (isOpaque && member.computed) this.values.set(owner, newFields());
    else if (!member.computed && (isOpaque || !this.#isKnownObject(member.object))) return false;
    writeProperty(this.value(member.object), this.#key(member), value);
    this.#noteChange(member.object);
    return true;
  }

  #isKnownObject(node: Node): boolean {
    try {
      return this.values.has(slotOf(node) ?? '') && isFields(this.value(node));
    } catch {
      return false;
    }
  }

  #noteChange(object: Node): void {
    const slot = slotOf(object);
    if (slot !== undefined) this.changed.set(slot, unwrap(object));
  }

  #key(node: Node & { computed: boolean }): string {
    return (
      nameOf(node) ?? String(this.value('property' in node ? (node.property as Node) : (node as t.ObjectProperty).key))
    );
  }

  #variable(name: Node): unknown {
    const slot = slotOf(name)!;
    if (!this.values.has(slot)) this.values.set(slot, this.#initialValue(name));
    const value = this.values.get(slot);
    if (value === WOULD_THROW) throw WOULD_THROW;
    return value;
  }

  #initialValue(name: Node): unknown {
    const [write, ...rewrites] = variableOf(name)?.writes ?? [];
    if (!write) {
      const known = FUNCTIONS.get(nameOf(name) ?? '');
      if (known) return (first: never) => known(first);
      if (nameOf(name) === 'undefined') return undefined;
    }
    const [source, ...others] = write && !rewrites.length ? writtenValues(write) : [];
    const holder = write && parentOf(write)!;
    const isFixed =
      holder &&
      (holder.type === 'VariableDeclarator' ||
        isFunction(source?.node) ||
        importDeclaredBy(write) ||
        addressReadsIn(fileOf(write)).has(write));
    if (!source || others.length || !isFixed) throw NOT_UNDERSTOOD;
    const before = this.#addressReads;
    const value = this.value(
      source.node === write && !addressReadsIn(fileOf(write)).has(write) ? notUnderstood() : source.node,
    );
    const isMutable = isFields(value) || Array.isArray(value) || value instanceof Map;
    if (isMutable && this.#addressReads === before && !this.trustsObjects) throw NOT_UNDERSTOOD;
    return value;
  }

  #member(member: t.MemberExpression | t.OptionalMemberExpression): unknown {
    const path = pathOf(member);
    if (path && this.values.has(path)) return this.values.get(path);
    const constant =
      path && !this.values.has(slotOf(member.object) ?? '') && /^[A-Z_]+$/.test(nameOf(member)!)
        ? constantOf(member)
        : undefined;
    if (constant !== undefined) return constant;
    const object = this.value(member.object);
    return member.type === 'OptionalMemberExpression' && (object === undefined || object === null)
      ? undefined
      : readProperty(object, this.#key(member));
  }

  #list(items: (Node | null)[]): unknown[] {
    return items.flatMap((item) =>
      item?.type === 'SpreadElement' ? [...(this.value(item.argument) as unknown[])] : [item && this.value(item)],
    );
  }

  #call(call: Call): unknown {
    if (isLogCall(call)) return undefined;
    const [own, ...others] = calleesOf(call);
    if (own)
      return others.length || call.type === 'NewExpression'
        ? notUnderstood()
        : this.invoke(own, this.#list(call.arguments));
    const known = FUNCTIONS.get(pathOf(call.callee) ?? '') ?? queryParserOf(call);
    if (known) return known(...(this.#list(call.arguments) as never[]));
    const receiver = receiverOf(call) ?? notUnderstood();
    const object = this.value(receiver);
    if (call.type === 'OptionalCallExpression' && (object === undefined || object === null)) return undefined;
    if (/^(push|set)$/.test(calleeName(call) ?? '')) this.#noteChange(receiver);
    return callMethod(object, calleeName(call) ?? '', this.#list(call.arguments));
  }

  #object({ properties }: t.ObjectExpression): unknown {
    const fields = newFields();
    for (const property of properties) {
      if (property.type === 'SpreadElement') Object.assign(fields, this.value(property.argument));
      else
        fields[this.#key(property)] = property.type === 'ObjectProperty' ? this.value(property.value) : notUnderstood();
    }
    return fields;
  }

  #unary({ operator, argument }: t.UnaryExpression): unknown {
    const value = this.value(argument) as number;
    const results = {
      '!': () => !value,
      '-': () => -value,
      '+': () => +value,
      '~': () => ~value,
      typeof: () => typeof value,
      void: () => undefined,
    };
    return operator in results ? results[operator as '!']() : notUnderstood();
  }

  #simple(node: Node): unknown {
    switch (node.type) {
      case 'Identifier':
        return this.#variable(node);
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'RegExpLiteral':
        return safePattern(node.pattern, node.flags);
      case 'TemplateLiteral':
        return node.quasis
          .map(
            ({ value }, index) =>
              value.cooked + (node.expressions[index] ? String(this.value(node.expressions[index])) : ''),
          )
          .join('');
      case 'ArrayExpression':
        return this.#list(node.elements);
      case 'ObjectExpression':
        return this.#object(node);
      case 'UnaryExpression':
        return this.#unary(node);
      case 'BinaryExpression':
        return binary(node.operator, this.value(node.left), this.value(node.right));
      case 'LogicalExpression': {
        const left = this.value(node.left);
        const isDecided =
          node.operator === '&&' ? !left : node.operator === '||' ? left : left !== undefined && left !== null;
        return isDecided ? left : this.value(node.right);
      }
      case 'ConditionalExpression':
        return this.value(this.value(node.test) ? node.consequent : node.alternate);
      case 'SequenceExpression':
        return this.#list(node.expressions).at(-1);
      case 'UpdateExpression': {
        const old = this.value(node.argument) as number;
        const next = old + (node.operator === '++' ? 1 : -1);
        this.assign(node.argument, next);
        return node.prefix ? next : old;
      }
      case 'AssignmentExpression': {
        const right = this.value(node.right);
        const value = node.operator === '=' ? right : binary(node.operator.slice(0, -1), this.value(node.left), right);
        this.assign(node.left, value);
        return value;
      }
      default:
        return notUnderstood();
    }
  }
}

function notUnderstood(): never {
  throw NOT_UNDERSTOOD;
}

function queryParserOf(call: Call): ReturnType<typeof QUERY_PARSERS.get> {
  const [declaration] =
    (calleeName(call) === 'parse' && variableOf(unwrap(receiverOf(call) ?? call.callee))?.writes) || [];
  const source =
    declaration &&
    (importDeclaredBy(declaration)?.specifier ?? writtenValues(declaration).map(({ node }) => requiredBy(node))[0]);
  return QUERY_PARSERS.get(source ?? '');
}
