// Follows a read of the address forwards, to learn whether the fragment in it is looked at or goes into an address.
import type { Node } from '@babel/types';
import {
  calleeName,
  callOf,
  isCall,
  isFunction,
  isMember,
  literalText,
  memberOn,
  parentOf,
  sourceOf,
  unwrap,
  wrapped,
} from '../ast.js';
import { ownerOfLocation, type AddressRead } from '../sites/address.js';
import { sinkOf } from '../sites/sinks.js';
import { constantOf } from '../text.js';
import { readsOf, stepForward } from '../uses.js';
import { isDeclaration } from '../variables.js';
import { throughCall, throughMember } from './calls.js';
import { changed, end, handedOver, tested, visited, type Carrier, type End, type Next } from './carrier.js';
import { formAfter } from './forms.js';
import { anchorHashesOf, assigned, copied, intoArray, intoProperty, losesHash } from './holders.js';

export interface Surroundings {
  /** Whether this code is known to need no more thought. */
  isSettled(node: Node): boolean;
  /** The reads of what this call or assignment puts into storage; undefined if it stores nothing. */
  readsOfStored(write: Node): Node[] | undefined;
}

const MOST_CARRIERS = 1500;
const ENCODES = /^(encodeURIComponent|escape|btoa)$/;

function joined(carrier: Carrier, whole: Node): Next {
  const form = formAfter(carrier, whole);
  return form ? changed(carrier, whole, { form }) : end(carrier, 'quote');
}

function nextFrom(carrier: Carrier): Next {
  const { node } = carrier;
  const parent = parentOf(node)!;
  if (wrapped(node) !== node) return [{ ...carrier, node: wrapped(node) }];
  const parser = anchorHashesOf(carrier, parent);
  if (parser.length) return parser;
  const sink = sinkOf(node);
  if (sink?.kind === 'navigate') return visited(carrier, sink.target ? 'link' : 'load');
  if (sink && sink.kind !== 'submit') return visited(carrier, 'link');
  if (isMember(parent)) return parent.object === node ? throughMember(carrier, parent) : end(carrier, 'look');
  if (isCall(parent)) return parent.callee === node ? [] : throughCall(carrier, parent);
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'ExportSpecifier':
      return [];
    case 'TemplateLiteral':
      return joined(carrier, parent);
    case 'BinaryExpression':
      return parent.operator === '+' ? joined(carrier, parent) : carrier.isObject ? [] : end(carrier, 'look');
    case 'VariableDeclarator':
      return assigned(carrier, parent.id);
    case 'AssignmentExpression': {
      const form = parent.operator === '+=' ? formAfter(carrier, parent) : carrier.form;
      if (parent.left === node) return [];
      if (!form) return end(carrier, 'quote');
      return [...assigned({ ...carrier, form }, unwrap(parent.left)), { ...carrier, node: parent, form }];
    }
    case 'ObjectProperty':
    case 'JSXAttribute':
      return parent.value === node ? intoProperty(carrier, parent) : end(carrier, 'look');
    case 'ArrayExpression':
      return intoArray(carrier, parent);
    case 'SpreadElement':
      return carrier.form === 'pairs' ? changed(carrier, parentOf(parent)!) : end(carrier, 'look');
    case 'LogicalExpression': {
      const decides = parent.left === node && literalText(parent.right) !== '';
      const goesOn = parent.operator !== '&&' || parent.right === node;
      return [...(decides ? tested(carrier) : []), ...(goesOn ? [{ ...carrier, node: parent }] : [])];
    }
    case 'ConditionalExpression':
      return parent.test === node ? tested(carrier) : [{ ...carrier, node: parent }];
    case 'IfStatement':
    case 'UnaryExpression':
      return tested(carrier);
    case 'JSXElement':
      return handedOver(carrier);
    default:
      return stepForward(carrier)?.length ? copied(carrier) : unfollowed(carrier, parent);
  }
}

/** A result that no known code takes goes to a framework or a template, as a rule to be shown or linked to. */
const unfollowed = (carrier: Carrier, parent: Node): End[] =>
  parent.type === 'ReturnStatement' || isFunction(parent) ? handedOver(carrier) : end(carrier, 'look');

function startOf({ node, part }: AddressRead): Carrier[] {
  const form = part === 'hash' ? 'hash' : part === 'fragment' ? 'text' : 'page';
  const isObject = part === 'href' && ownerOfLocation(node) !== undefined;
  const holders = isDeclaration(node) ? readsOf(node) : [node];
  return holders.map((holder) => ({ node: holder, form, isFragment: part !== 'href', isObject }));
}

export function traceAddress(read: AddressRead, surroundings: Surroundings): End[] {
  const seen = new Map<Node, string[]>();
  let count = 0;

  /** Text that is stored or encoded cannot be told apart later, so all that follows is judged at this point. */
  function judgedHere(carrier: Carrier, later: Carrier[], matters: RegExp): End[] {
    const telling = later.flatMap(follow).filter(({ fate, node }) => matters.test(fate) || isTokenTest(node));
    return telling.length ? telling : end(carrier, 'quote');
  }

  function follow(carrier: Carrier): End[] {
    const { node, form, frame } = carrier;
    const key = `${form} ${frame?.call.start}`;
    if (seen.get(node)?.includes(key) || surroundings.isSettled(node) || losesHash(carrier)) return [];
    if (++count > MOST_CARRIERS) return end(carrier, 'lost');
    seen.set(node, [...(seen.get(node) ?? []), key]);
    const parent = parentOf(node)!;
    const stored = surroundings.readsOfStored(parent)?.map((later) => ({ ...carrier, node: later, frame: undefined }));
    if (stored) return judgedHere(carrier, stored, /parse|query/);
    if (isCall(parent) && ENCODES.test(calleeName(parent) ?? '')) {
      const encoded = carrier.isFragment ? changed(carrier, parent, { form: 'inside' }) : [];
      return judgedHere(carrier, encoded, /look|parse|query/);
    }
    return nextFrom(carrier).flatMap((next) => ('fate' in next ? next : follow(next)));
  }

  return startOf(read).flatMap(follow);
}

function isTokenTest(node: Node): boolean {
  const call = memberOn(node) ? callOf(memberOn(node)!) : parentOf(node);
  const names = (part: Node): boolean => /access_token|(state|error)=/.test(constantOf(part) ?? sourceOf(part));
  return isCall(call) && [call.callee, ...call.arguments].some(names);
}
