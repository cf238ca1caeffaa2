// Follows a read of the address forwards, to learn whether the fragment in it is looked at or goes into an address.
import type { JSXOpeningElement, Node } from '@babel/types';
import { kindOf } from '../source/kinds.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  contains,
  descendantsOf,
  fileOf,
  isCall,
  isFunction,
  isMember,
  literalText,
  memberOn,
  nameOf,
  parentOf,
  pathOf,
  receiverOf,
  routineOf,
  sourceOf,
  unwrap,
  wrapped,
  type Call,
  type Member,
} from './ast.js';
import { formAfter, formAfterCut, type Shape } from './address-forms.js';
import { calleesOf, type Value } from './origins.js';
import { ownerOfLocation, type AddressRead } from './sites/address.js';
import { helperCalledBy } from './sites/helper-calls.js';
import { sinkOf } from './sites/sinks.js';
import { isLogCall } from './sites/url-trace.js';
import { constantOf } from './text.js';
import { readsOf, stepForward } from './uses.js';
import { isDeclaration, variableOf } from './variables.js';

/**
 * What becomes of the fragment.
 * `look`: it is tested, shown, or given to code that is not understood. `parse`: it is cut into its pairs.
 * `load` and `route`: it is the fragment of the page's next address, with a page load or without.
 * `link`: it is the fragment of a link, a frame or a new window. `query`: it goes into the query of a URL.
 * `quote`: it is passed on as a mere address, such as a redirect URI. `lost`: the trace gave up.
 */
export type Fate = 'look' | 'parse' | 'load' | 'route' | 'link' | 'query' | 'quote' | 'lost';

export interface End extends Shape {
  fate: Fate;
  /** The expression that holds the fragment at that point. */
  node: Node;
}

export interface Surroundings {
  /** Whether this code is known to need no more thought. */
  isSettled(node: Node): boolean;
  /** The reads of what this call or assignment puts into storage; undefined if it stores nothing. */
  readsOfStored(write: Node): Node[] | undefined;
}

/** `entry` is the argument by which the value, unchanged since, came into a function that others may call too. */
type Carrier = Value & Shape & { entry?: Node };
type Next = (Carrier | End)[];

const MOST_CARRIERS = 1500;
const KEEPS_TEXT = /^(String|decodeURI(Component)?|unescape|encodeURI)$/;
const ENCODES = /^(encodeURIComponent|escape|btoa)$/;
const KEEPS_RECEIVER = /^(toString|toJSON|valueOf|trim\w*|to(Lower|Upper)Case|concat)$/;
const CUTS = /^(slice|substr|substring|replace|replaceAll|split|pop|shift|at|join)$/;
const KEEPS_PAIRS = /^(entries|map|flatMap|filter|reduce|concat|sort|slice)$/;
const NAVIGATES =
  /(^|\.)(navigate(ByUrl|To)?|goto|(\$?router|history)\.(push|replace)|location\.(go|replaceState)|\$location\.(url|hash))$/i;
const REQUESTS = /^(open|fetch|ajax|axios|get|getJSON|post|load|sendBeacon|WebSocket|EventSource)$/;
const SIGNS_IN_OR_OUT = /^(log(in|out)|sign_?(in|out)|authori[sz]e|redirect)|WithPkce$/i;
const REPORTS =
  /^(ga|gtag|fbq|alert|prompt|text|html|val|attr|writeText|share|set|append|Error)$|^(track|page|capture|report|log|setCustom)|(analytics|dataLayer|_[gp]aq)\.\w+$/i;
const NAMES_A_DESTINATION = /redirect|return|callback|referr?er|^(state|next|from|to)$/i;

const end = ({ node, form, isFragment }: Carrier, fate: Fate, at = node): End[] => [
  { fate, node: at.type === 'JSXExpressionContainer' ? at.expression : at, form, isFragment },
];
const changed = (from: Carrier, node: Node, shape?: Partial<Shape>): Carrier[] => [
  { ...from, node, entry: undefined, isObject: false, ...shape },
];
const parsed = (from: Carrier, node: Node): Next => [...end(from, 'parse'), ...changed(from, node, { form: 'pairs' })];

/** The whole address is handed about for many reasons, but the fragment alone only to be read. */
const handedOver = (carrier: Carrier): End[] => end(carrier, carrier.isFragment ? 'look' : 'quote');

/** The value is, or is part of, an address that the browser goes to. */
function visited(carrier: Carrier, fate: 'load' | 'route' | 'link' | 'quote'): End[] {
  if (carrier.form === 'query') return end(carrier, 'query');
  const keepsFragment = /^(page|link|hash)$/.test(carrier.form);
  return keepsFragment ? end(carrier, fate, carrier.entry) : end(carrier, 'quote');
}

function throughObject(carrier: Carrier, member: Member): Next {
  const name = nameOf(member);
  if (name === 'hash') return changed(carrier, member, { form: 'hash', isFragment: true });
  if (name === undefined) return end(carrier, 'look');
  if (/^(href|toString|toJSON)$/.test(name)) return changed(carrier, callOf(member) ?? member);
  return carrier.form === 'query' && name.startsWith('search') ? end(carrier, 'parse') : [];
}

function throughMember(carrier: Carrier, member: Member): Next {
  const [name = '', call] = [nameOf(member), callOf(member)];
  if (assignmentTo(member)) return [];
  if (/^(value|current)$/.test(name)) return [{ ...carrier, node: member }];
  if (carrier.isObject) return throughObject(carrier, member);
  if (carrier.form === 'pairs') {
    if (call && /^(toString|join)$/.test(name)) return changed(carrier, call, { form: 'text' });
    return call && KEEPS_PAIRS.test(name) ? changed(carrier, call) : end(carrier, 'parse');
  }
  if (!call) return member.computed ? changed(carrier, member) : end(carrier, 'look');
  if (KEEPS_RECEIVER.test(name)) return changed(carrier, call);
  if (!CUTS.test(name)) return end(carrier, 'look');
  if (call.arguments.some(isFunction)) return parsed(carrier, call);
  const cut = formAfterCut(carrier, call);
  if (!cut) return [];
  return cut.form === 'pairs' ? parsed(carrier, cut.node) : changed(carrier, cut.node, cut);
}

function intoUnknownCall(carrier: Carrier, call: Call): Next {
  const [name = '', path = ''] = [calleeName(call), pathOf(call.callee)];
  const isFirst = call.arguments[0] === carrier.node;
  if (SIGNS_IN_OR_OUT.test(name)) return visited(carrier, 'quote');
  if (NAVIGATES.test(path)) return visited(name === 'hash' ? { ...carrier, form: 'hash' } : carrier, 'route');
  if (isFirst && REQUESTS.test(name) && (!carrier.isFragment || /^(link|inside|query)$/.test(carrier.form)))
    return visited(carrier, 'quote');
  if (REPORTS.test(name) || REPORTS.test(path)) return handedOver(carrier);
  if (/^(exec|test)$/.test(name)) return end(carrier, 'look');
  const result = changed(carrier, call, { form: name === 'stringify' ? 'text' : 'pairs' });
  return [...end(carrier, /^(URLSearchParams|parse\w*|deparam)$/.test(name) ? 'parse' : 'look'), ...result];
}

function throughCall(carrier: Carrier, call: Call): Next {
  const name = calleeName(call) ?? '';
  const index = (call.arguments as Node[]).indexOf(carrier.node);
  const helper = helperCalledBy(call);
  if (isLogCall(call) || helper?.endsWith('LoginReply')) return [];
  if (helper) return end(carrier, 'quote');
  if (/^(push|replace)State$/.test(name) && /history$/i.test(pathOf(receiverOf(call)) ?? ''))
    return index === 2 ? visited(carrier, 'route') : end(carrier, 'quote');
  if (KEEPS_TEXT.test(name)) return changed(carrier, call);
  // A URL takes no fragment from its base.
  if (name === 'URL') return index ? [] : changed(carrier, call, { isObject: true });
  const inside = stepForward(carrier);
  if (!inside) return calleesOf(call).length ? end(carrier, 'look') : intoUnknownCall(carrier, call);
  return inside.map((value) => ({ ...carrier, ...value, entry: carrier.entry ?? carrier.node }));
}

/** Reads of a URL object that come after its hash is replaced see none of the old one. */
function losesHash({ node, isObject }: Carrier): boolean {
  const writes = isObject ? (variableOf(node)?.reads ?? []).flatMap((read) => memberOn(read) ?? []) : [];
  return writes.some(
    (member) =>
      nameOf(member) === 'hash' &&
      assignmentTo(member) &&
      assignmentTo(member)!.end! <= node.start! &&
      contains(parentOf(parentOf(assignmentTo(member)!)!)!, node) &&
      routineOf(member) === routineOf(node),
  );
}

/** Into a variable or a property, or out of a function. Where no read of it is known, something unseen may read it. */
function copied(carrier: Carrier, target?: Node): Next {
  const values = stepForward(carrier) ?? [];
  const variable = target && variableOf(target);
  const isInTemplate = target && kindOf(fileOf(target).path) === 'component' && routineOf(target).type === 'Program';
  const copies = values.map((value) => ({ ...carrier, ...value }));
  if (isInTemplate && carrier.isFragment) return [...end(carrier, 'look'), ...copies];
  return copies.length || (variable && !variable.isGlobal) ? copies : handedOver(carrier);
}

function intoPattern(carrier: Carrier, pattern: Node): Next {
  if (carrier.form === 'pairs') return end(carrier, 'parse');
  return descendantsOf(pattern)
    .filter((name) => name.type === 'Identifier' && variableOf(name)?.writes.includes(name))
    .flatMap((name): Next => {
      const part = carrier.isObject ? nameOf(parentOf(name)) : 'href';
      if (part === undefined) return end(carrier, 'look');
      if (part.startsWith('search') && carrier.form === 'query') return end(carrier, 'parse');
      const shape = part === 'hash' ? ({ form: 'hash', isFragment: true } as const) : {};
      return /^(hash|href)$/.test(part) ? readsOf(name).flatMap((read) => changed(carrier, read, shape)) : [];
    });
}

function assigned(carrier: Carrier, target: Node): Next {
  if (/Pattern$/.test(target.type)) return intoPattern(carrier, target);
  // At the top of a classic script, `var location = …` declares nothing: it sends the browser away.
  if (isDeclaration(target) && nameOf(target) === 'location' && variableOf(target)?.isGlobal)
    return visited(carrier, 'load');
  if (!isMember(target) || unwrap(target.object).type === 'ThisExpression') return copied(carrier, target);
  const name = nameOf(target) ?? '';
  if (name === 'hash' && ownerOfLocation(target.object))
    return carrier.form === 'inside' ? end(carrier, 'quote') : visited({ ...carrier, form: 'hash' }, 'route');
  if (name === 'search') return carrier.isFragment ? end(carrier, 'query') : end(carrier, 'quote');
  const urls = name === 'hash' ? (variableOf(target.object)?.reads ?? []) : [];
  const later = urls.filter((url) => url.start! > carrier.node.end! && !memberOn(url)?.computed);
  if (later.some((url) => nameOf(memberOn(url)) !== 'hash') && isBuiltUrl(target.object))
    return later.flatMap((url) => changed(carrier, url, { form: 'link', isObject: true }));
  return /^(href|src|action|location)$/.test(name) ? visited(carrier, 'link') : copied(carrier, target);
}

function isBuiltUrl(name: Node): boolean {
  const declarator = parentOf(variableOf(name)!.writes[0] ?? name);
  return declarator?.type === 'VariableDeclarator' && isCall(declarator.init) && calleeName(declarator.init) === 'URL';
}

function intoProperty(carrier: Carrier, property: Node): Next {
  const name = nameOf(property) ?? '';
  const holder = parentOf(parentOf(property)!);
  const isForRouter = isCall(holder) && /^(navigate\w*|push|replace|next)$/.test(calleeName(holder) ?? '');
  if (isForRouter && /^(hash|fragment)$/.test(name)) return visited({ ...carrier, form: 'link' }, 'route');
  if (property.type === 'JSXAttribute' && /^(to|href|src)$/.test(name)) {
    const element = nameOf((parentOf(property) as JSXOpeningElement).name) ?? '';
    return visited(carrier, /^(Navigate|Redirect)$/.test(element) ? 'route' : 'link');
  }
  if (name === 'url' && carrier.form === 'query') return end(carrier, 'query');
  if (NAMES_A_DESTINATION.test(name)) return stepForward(carrier)?.length ? copied(carrier) : end(carrier, 'quote');
  const isForUnknownCode = isCall(holder) && !calleesOf(holder).length && !isLogCall(holder);
  return [...(isForUnknownCode ? tested(carrier) : []), ...copied(carrier)];
}

function joined(carrier: Carrier, whole: Node): Next {
  const form = formAfter(carrier, whole);
  return form ? changed(carrier, whole, { form }) : end(carrier, 'quote');
}

function intoArray(carrier: Carrier, array: Node): Next {
  const [holder, join] = [parentOf(array), memberOn(array)];
  if (isCall(holder) && /^use[A-Z]/.test(calleeName(holder) ?? '')) return [];
  if (nameOf(join) === 'join' && callOf(join!) && carrier.form !== 'pairs')
    return changed(carrier, callOf(join!)!, { form: /^(text|inside)$/.test(carrier.form) ? 'inside' : 'link' });
  return handedOver(carrier);
}

/** An address is never empty, so a test of it says nothing of the fragment. */
const tested = (carrier: Carrier): End[] => (carrier.isFragment ? end(carrier, 'look') : []);

function nextFrom(carrier: Carrier): Next {
  const { node } = carrier;
  const parent = parentOf(node)!;
  if (wrapped(node) !== node) return [{ ...carrier, node: wrapped(node) }];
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
