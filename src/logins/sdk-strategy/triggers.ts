// What sets a piece of code running, and how often.
import type { Node } from '@babel/types';
import {
  callOf,
  calleeName,
  fileOf,
  isCall,
  isFunction,
  literalText,
  nameOf,
  parentOf,
  routineOf,
  scriptOf,
  wrapped,
  type Call,
  type Fn,
} from '../../analysis/ast.js';
import { isRepeated } from '../../analysis/calls.js';
import { aliasesOf, stepForward } from '../../analysis/uses.js';

export interface Trigger {
  node: Node;
  /** A click or the like. Anything else may happen as the page loads. */
  byUser: boolean;
}

const MOST_STEPS = 500;
const USER_EVENT = /^(on)?((dbl)?click|submit|change|input|key(up|down|press))$/i;
const CALLS_BACK_ONCE = /^(then|catch|finally|done|Promise|setTimeout|ready|\$|jQuery|require|define|onMount(ed)?)$/;

function handlesUserEvent(handler: Node): boolean {
  const holder = parentOf(wrapped(handler));
  const names = isCall(holder)
    ? [calleeName(holder), literalText(holder.arguments[0])]
    : [nameOf(holder?.type === 'AssignmentExpression' ? holder.left : holder)].filter((name) => name?.startsWith('on'));
  return names.some((name) => USER_EVENT.test(name ?? ''));
}

/** As in `onclick="signIn()"`. */
function isInUserAttribute(node: Node): boolean {
  const { isHandler, start } = scriptOf(node);
  const before = fileOf(node).text.slice(Math.max(0, start - 40), start);
  return Boolean(isHandler) && USER_EVENT.test(/(\w+)\W+$/.exec(before)?.[1] ?? '');
}

function callsBackOnce(call: Call): boolean {
  const [event, dependencies] = call.arguments;
  if (calleeName(call) === 'useEffect')
    return dependencies?.type === 'ArrayExpression' && !dependencies.elements.length;
  return CALLS_BACK_ONCE.test(calleeName(call) ?? '') || /^(load|DOMContentLoaded)$/.test(literalText(event) ?? '');
}

const twice = (triggers: Trigger[]): Trigger[] => [...triggers.slice(0, MOST_STEPS), ...triggers.slice(0, MOST_STEPS)];

/** A trigger is listed twice where it may run the code more than once, as in a loop or a recursion. */
export function triggersOf(code: Node): Trigger[] {
  let steps = 0;

  function ofNode(node: Node): Trigger[] {
    if (++steps > MOST_STEPS) return twice([{ node, byUser: false }]);
    const routine = routineOf(node);
    const triggers = isFunction(routine) ? ofFunction(routine) : [{ node, byUser: isInUserAttribute(node) }];
    return isRepeated(node) ? twice(triggers) : triggers;
  }

  function ofFunction(fn: Fn): Trigger[] {
    const isConstructor = fn.type === 'ClassMethod' && fn.kind === 'constructor';
    const triggers = aliasesOf(isConstructor ? parentOf(parentOf(fn)!)! : fn).flatMap(ofUse);
    // With no caller in sight, a framework calls it.
    return triggers.length ? triggers : [{ node: fn, byUser: false }];
  }

  function ofUse(alias: Node): Trigger[] {
    const call = callOf(alias);
    if (call) return ofNode(call);
    if (handlesUserEvent(alias)) return [{ node: alias, byUser: true }];
    const holder = parentOf(alias);
    const isOnLoad = holder?.type === 'AssignmentExpression' && nameOf(holder.left) === 'onload';
    if (isOnLoad || holder?.type === 'JSXOpeningElement') return ofNode(holder);
    if (!isCall(holder) || stepForward({ node: alias })?.length) return [];
    return callsBackOnce(holder) ? ofNode(holder) : twice(ofNode(holder));
  }

  return ofNode(code);
}
