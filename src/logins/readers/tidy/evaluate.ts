// Folds string-handling code over a sample address. It walks the syntax tree and applies only the operations listed in
// operations.ts, for a bounded number of steps: the scanned code is never handed to the JavaScript engine.
import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import {
  calleeName,
  contains,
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
} from '../../../analysis/ast.js';
import { importDeclaredBy, requiredBy } from '../../../analysis/modules.js';
import { calleesOf, writtenValues } from '../../../analysis/origins.js';
import { addressReadsIn } from '../../../analysis/sites/address.js';
import { isLogCall } from '../../../analysis/sites/url-trace.js';
import { constantOf } from '../../../analysis/text.js';
import { isDeclaration, variableOf, type Variable } from '../../../analysis/variables.js';
import {
  FUNCTIONS,
  NOT_UNDERSTOOD,
  QUERY_PARSERS,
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

const MOST_STEPS = 20_000;
const DEEPEST_CALL = 6;

export class Evaluator {
  readonly #values = new Map<Variable, unknown>();
  /** The functions that are running. Only their own variables may be changed. */
  readonly #running: Fn[] = [];
  #addressReads = 0;
  #steps = 0;

  constructor(readonly sample: Sample) {}

  step(): void {
    if (++this.#steps > MOST_STEPS) throw NOT_UNDERSTOOD;
  }

  value(node: Node): unknown {
    this.step();
    const address = addressReadsIn(fileOf(node)).get(node);
    if (address) {
      // The samples vary only the fragment, so they cannot speak for code that depends on the query or the path.
      if (address.owner === 'other' || address.part === 'search') throw NOT_UNDERSTOOD;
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
    if (fn.async || fn.generator || this.#running.length >= DEEPEST_CALL) throw NOT_UNDERSTOOD;
    this.#running.push(fn);
    try {
      fn.params.forEach((parameter, index) => this.assign(parameter, given[index]));
      return fn.body.type === 'BlockStatement' ? runStatement(this, fn.body)?.value : this.value(fn.body);
    } finally {
      this.#running.pop();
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
    if (isMember(plain)) writeProperty(this.#toChange(plain.object), this.#key(plain), value);
    else this.#values.set(this.#local(plain), value);
  }

  #local(name: Node): Variable {
    const variable = name.type === 'Identifier' ? variableOf(name) : undefined;
    const isDeclaredInside = (write: Node): boolean =>
      isDeclaration(write) && this.#running.some((fn) => contains(fn, write));
    return variable?.writes.some(isDeclaredInside) ? variable : notUnderstood();
  }

  #toChange(object: Node): unknown {
    const plain = unwrap(object);
    if (isMember(plain)) this.#toChange(plain.object);
    else if (!isCall(plain)) this.#local(plain);
    return this.value(plain);
  }

  #key(node: Node & { computed: boolean }): string {
    return (
      nameOf(node) ?? String(this.value('property' in node ? (node.property as Node) : (node as t.ObjectProperty).key))
    );
  }

  #variable(name: Node): unknown {
    const variable = variableOf(name)!;
    if (!this.#values.has(variable)) this.#values.set(variable, this.#initialValue(name));
    return this.#values.get(variable);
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
    const isMutable = isFields(value) || Array.isArray(value);
    // Other code may have filled an object that does not come from the address.
    if (isMutable && this.#addressReads === before) throw NOT_UNDERSTOOD;
    return value;
  }

  #member(member: t.MemberExpression | t.OptionalMemberExpression): unknown {
    const constant = /^[A-Z_]+$/.test(nameOf(member) ?? '') ? constantOf(member) : undefined;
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
    const changes = /^(push|shift|pop)$/.test(calleeName(call) ?? '');
    const object = changes ? this.#toChange(receiver) : this.value(receiver);
    if (call.type === 'OptionalCallExpression' && (object === undefined || object === null)) return undefined;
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
