// Follows a query parameter forwards: into the URL that is built around it, and on to where that URL is used.
import type { Node } from '@babel/types';
import { unique } from '../../model/collections.js';
import { neighboursOf } from '../../source/graph.js';
import { covers } from '../../source/positions.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  fileOf,
  functionName,
  isCall,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  pathOf,
  placeOf,
  receiverOf,
  routineOf,
  scriptOf,
  type Call,
  type Place,
} from '../ast.js';
import { mentions } from '../mentions.js';
import type { Value } from '../origins.js';
import { readsOf, stepForward } from '../uses.js';
import { variableOf } from '../variables.js';
import { laterReadsOf } from './parameters.js';
import { sinkOf, type Sink } from './sinks.js';
import { isHrefBinding, templateBindingsOf } from './template-uses.js';

export interface UrlTrace {
  /** Every expression that holds the parameter. */
  carriers: Value[];
  sinks: Sink[];
  /** Uses that are not understood, and so may be a way to the login page that a rewrite would miss. */
  escapes: (Place & { node?: Node })[];
}

/** `isPiece` marks one key or value on its way through a serialiser, which may safely be percent-encoded. */
type Step = Value & { isPiece?: boolean };

const MOST_CARRIERS = 500;
const BUILDS_FROM_ARGUMENT =
  /^(URL|URLSearchParams|HttpParams|param|stringify|String|encodeURI|decodeURI(Component)?|keys|entries|toPairs|assign|extend|concat|format|fromEntries|from|createSearchParams|bypassSecurityTrustUrl)$/;
const BUILDS_FROM_RECEIVER =
  /^(toString|join|map|flatMap|filter|reduce|concat|replace(All)?|trim|slice|substr(ing)?|sort|entries|keys|set|append)$/;
const CHANGES_RECEIVER = /^(set|append|push|unshift)$/;
const ONLY_LOOKS = /^(includes|indexOf|startsWith|has|get|delete|hasOwnProperty|push|unshift|length)$/;
const ENDS_HERE =
  /^(ExpressionStatement|IfStatement|UnaryExpression|ConditionalExpression|LogicalExpression|JSXElement|JSXFragment)$/;

export const isLogCall = (call: Call): boolean =>
  /^(this\.)?(console|\$?log(ger)?)\.\w+$/i.test(pathOf(call.callee) ?? '');

function namesIn(pattern: Node | null | undefined): Node[] {
  if (pattern?.type === 'VariableDeclaration') return namesIn(pattern.declarations[0]?.id);
  return pattern?.type === 'ArrayPattern' ? pattern.elements.flatMap(namesIn) : pattern ? [pattern] : [];
}

function throughMember(step: Step, member: Node): Step[] | undefined {
  const name = nameOf(member);
  const call = callOf(member);
  if (assignmentTo(member)) return [];
  if (!call)
    return name === undefined
      ? [{ ...step, node: member, isPiece: true }]
      : /^(href|search|searchParams)$/.test(name)
        ? [{ ...step, node: member }]
        : [];
  const [callback] = call.arguments;
  if (name === 'forEach' && isFunction(callback)) {
    return callback.params
      .flatMap(namesIn)
      .flatMap(readsOf)
      .map((node) => ({ ...step, node, isPiece: true }));
  }
  return BUILDS_FROM_RECEIVER.test(name ?? '')
    ? [{ ...step, node: call }]
    : ONLY_LOOKS.test(name ?? '')
      ? []
      : undefined;
}

function throughArgument(step: Step, call: Call): Step[] | undefined {
  const name = calleeName(call) ?? '';
  const receiver = receiverOf(call);
  if (isLogCall(call) || (step.isPiece && ONLY_LOOKS.test(name) && !CHANGES_RECEIVER.test(name))) return [];
  if (receiver && CHANGES_RECEIVER.test(name)) {
    const reads = laterReadsOf(receiver);
    return reads.length ? reads.map((node) => ({ node, frame: step.frame })) : undefined;
  }
  if (/^use(Effect|Callback|Memo)$/.test(name) && call.arguments[0] !== step.node) return [];
  if (pathOf(call.callee) === 'JSON.stringify')
    return isCall(parentOf(call)) && isLogCall(parentOf(call) as Call) ? [] : undefined;
  if (!BUILDS_FROM_ARGUMENT.test(name) && !(step.isPiece && name === 'encodeURIComponent')) return undefined;
  const merged = /^(assign|extend)$/.test(name) && call.arguments[0] ? laterReadsOf(call.arguments[0]) : [];
  return [call, ...merged].map((node) => ({ ...step, node }));
}

function throughOperation(step: Step, parent: Node): Step[] | undefined {
  const at = (node: Node): Step[] => [{ ...step, node }];
  if (isMember(parent)) return parent.object === step.node ? throughMember(step, parent) : [];
  if (isCall(parent)) return parent.callee === step.node ? undefined : throughArgument(step, parent);
  const routine = parent.type === 'ReturnStatement' ? routineOf(parent) : parent;
  const mapping = isFunction(routine) ? parentOf(routine) : undefined;
  if (isCall(mapping) && BUILDS_FROM_RECEIVER.test(calleeName(mapping) ?? ''))
    return [{ node: mapping, frame: step.frame }];
  if (isCall(mapping) && calleeName(mapping) === 'forEach') return [];
  switch (parent.type) {
    case 'BinaryExpression':
      return parent.operator === '+' ? at(parent) : [];
    case 'TemplateLiteral':
    case 'ArrayExpression':
      return at(parent);
    case 'SpreadElement':
      return isCall(parentOf(parent)) ? undefined : at(parentOf(parent)!);
    case 'ForInStatement':
    case 'ForOfStatement':
      return namesIn(parent.left)
        .flatMap(readsOf)
        .map((node) => ({ ...step, node, isPiece: true }));
    case 'VariableDeclarator':
      return parent.id.type === 'ArrayPattern' ? namesIn(parent.id).flatMap(readsOf).flatMap(at) : [];
    default:
      return ENDS_HERE.test(parent.type) ? [] : undefined;
  }
}

function nextSteps(step: Step): Step[] | undefined {
  const parent = parentOf(step.node)!;
  const target = parent.type === 'AssignmentExpression' && parent.right === step.node ? parent.left : undefined;
  if (isMember(target) && nameOf(target) === 'search')
    return laterReadsOf(target.object).map((node) => ({ node, frame: step.frame }));
  if (isCall(parent) && isLogCall(parent)) return [];
  const copies = stepForward(step)?.map((copy): Step => ({ ...copy, isPiece: step.isPiece && !target }));
  if (!copies) return throughOperation(step, parent);
  // Some libraries take the parameters inside an options object.
  if (parent.type === 'ObjectProperty' && /^(fromObject|query)$/.test(nameOf(parent) ?? ''))
    return [...copies, { ...step, node: parentOf(parent)! }];
  return copies;
}

/** The name under which a template could use what is stored or returned here. */
function sharedNameAt(node: Node): string | undefined {
  const parent = parentOf(node)!;
  if (parent.type === 'ReturnStatement') return functionName(routineOf(parent));
  if (isFunction(parent)) return functionName(parent);
  const target =
    parent.type === 'VariableDeclarator' ? parent.id : parent.type === 'AssignmentExpression' ? parent.left : undefined;
  if (!target) return /Property$/.test(parent.type) ? nameOf(parent) : undefined;
  const holder = isMember(target) && nameOf(target) === 'value' ? target.object : target;
  const isLocal = !isMember(holder) && variableOf(holder)?.writes.every((write) => routineOf(write).type !== 'Program');
  return isLocal ? undefined : nameOf(holder);
}

/** Returns whether any template mentions the name. */
function traceIntoTemplates(node: Node, name: string, trace: UrlTrace): boolean {
  const { project, path } = fileOf(node);
  const mayShowName = (other: string): boolean => {
    const text = project.text(other);
    const holdsTemplate = /\.(vue|svelte)$/i.test(other) || /\btemplate\s?:|\sng-app/.test(text);
    return (holdsTemplate && mentions(text, name)) || /\btemplateUrl\s?:/.test(text);
  };
  const uses = unique(neighboursOf(project, path).flat())
    .filter(mayShowName)
    .flatMap((other) => project.file(other) ?? [])
    .flatMap(templateBindingsOf)
    .filter(({ expression }) => mentions(expression, name));
  for (const { file, element, attribute, expression } of uses) {
    const isWhole =
      /^[\w$.?]*(\([^()]*\))?$/.test(expression) && mentions(expression.replace(/\(.*/s, '').split('.').at(-1)!, name);
    if (isHrefBinding(attribute) && isWhole && element.tag === 'a') trace.sinks.push({ kind: 'markup', file, element });
    else if (!/^(v-(if|show|else-if)|\*ngif|ng-(if|show))$/.test(attribute.name))
      trace.escapes.push({ path: file.path, start: attribute.start, end: attribute.end });
  }
  return uses.length > 0;
}

export function traceUrl(holders: Node[]): UrlTrace {
  const queue: Step[] = holders.map((node) => ({ node }));
  const trace: UrlTrace = { carriers: [], sinks: [], escapes: [] };
  const seen = new Map<Node, Set<Node | undefined>>();
  const escape = (node: Node): number => trace.escapes.push({ ...placeOf(node), node });
  for (const step of queue) {
    const { node, frame } = step;
    const callers = seen.get(node) ?? new Set();
    if (callers.has(frame?.call)) continue;
    seen.set(node, callers.add(frame?.call));
    if (trace.carriers.push(step) > MOST_CARRIERS) {
      escape(node);
      break;
    }
    const sink = sinkOf(node);
    if (sink && callers.size === 1) trace.sinks.push(sink);
    if (sink?.kind === 'submit') trace.carriers.push({ node: sink.url });
    if (sink) continue;
    const next = nextSteps(step);
    const name = sharedNameAt(node);
    const isInTemplate = name !== undefined && traceIntoTemplates(node, name, trace);
    const parent = parentOf(node)!;
    // A property that the app never reads is there for someone else's code.
    const isHandedOver =
      !next?.length &&
      !isInTemplate &&
      (parent.type === 'ObjectProperty' ||
        parent.type === 'JSXAttribute' ||
        (parent.type === 'AssignmentExpression' && isMember(parent.left)));
    if (!next || isHandedOver) escape(node);
    for (const following of next ?? []) queue.push(following);
  }
  // A handler that the URL was followed into is accounted for by what was found there.
  const inHandlers = trace.carriers.filter(({ node }) => scriptOf(node).isHandler).map(({ node }) => placeOf(node));
  trace.escapes = trace.escapes.filter(
    (use) => use.node ?? !inHandlers.some((place) => place.path === use.path && covers(use, place)),
  );
  return trace;
}
