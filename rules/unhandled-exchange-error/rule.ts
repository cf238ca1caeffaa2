import type { Node } from '@babel/types';
import {
  ancestorsOf,
  calleeName,
  contains,
  descendantsOf,
  enclosing,
  isCall,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  routineOf,
} from '../../src/analysis/ast.js';
import { callChainOf, codeRunBy } from '../../src/analysis/calls.js';
import { calleesOf } from '../../src/analysis/origins.js';
import type { Parameter } from '../../src/analysis/sites/parameters.js';
import { memo } from '../../src/model/memo.js';
import { defineRule } from '../rule.js';

const MOST_FUNCTIONS = 12;

const isCallOf = (node: Node, name: RegExp): boolean => isCall(node) && name.test(calleeName(node) ?? '');

function takesRejection(node: Node): boolean {
  const hasSecondCallback = isCall(node) && isCallOf(node, /^(then|subscribe)$/) && node.arguments.length > 1;
  return hasSecondCallback || isCallOf(node, /^(catch|fail|catchError)$/);
}

const isCaught = (node: Node): boolean =>
  [...ancestorsOf(node)].some((up) =>
    up.type === 'TryStatement' ? up.handler && contains(up.block, node) : takesRejection(up),
  );

/** The function around a node or, in top-level code, its block. */
function scopeOf(node: Node): Node {
  const routine = routineOf(node);
  return isFunction(routine) ? routine : (enclosing(node, ({ type }) => type === 'BlockStatement') ?? routine);
}

const namesProperty = (node: Node, name: RegExp): boolean =>
  (isMember(node) || node.type === 'ObjectProperty' || node.type === 'ObjectMethod') && name.test(nameOf(node) ?? '');

/** What the code around a token request does about failure: its own function, those that it calls, and its callers. */
const handlingOf = memo(({ node }: Parameter) => {
  const chain = callChainOf(node);
  // One function may only build the form, for another to send.
  const senders = chain
    .map(parentOf)
    .filter(isCall)
    .flatMap((call) => calleesOf(call));
  const own = [scopeOf(node), ...senders]
    .flatMap((code) => codeRunBy(code).slice(0, MOST_FUNCTIONS))
    .flatMap(descendantsOf);
  const outer = chain.map(scopeOf).flatMap(descendantsOf);
  const waits = own.some((part) => isCallOf(part, /^(setTimeout|retry\w*)$/));
  return {
    checksReply:
      own.some((part) => namesProperty(part, /^(ok|status|error)$/)) ||
      outer.some((part) => namesProperty(part, /^(ok|status)$/)),
    catches:
      own.some((part) => part.type === 'CatchClause' || takesRejection(part) || namesProperty(part, /^onerror$/)) ||
      chain.some(isCaught),
    retries: waits && own.some((part) => /attempt|retr(y|ies)/i.test(nameOf(part) ?? '')),
  };
});

export const unhandledExchangeError = defineRule({
  id: 'unhandled-exchange-error',
  title: 'Token request with no error handling',
  severity: 'warning',
  items: [8],
  detect: ({ flows }) =>
    flows
      .flatMap(({ exchanges }) => exchanges)
      .filter((exchange) => !handlingOf(exchange).checksReply && !handlingOf(exchange).catches)
      .map(({ place }) => ({
        place,
        message: 'Nothing handles a failed reply or a network error from this token request.',
        advice: 'Check the status, catch network errors, and retry those, 429 and 5xx a few times.',
      })),
  evidence({ flows }) {
    const exchange = flows
      .flatMap(({ exchanges }) => exchanges)
      .find((candidate) => Object.values(handlingOf(candidate)).every(Boolean));
    return exchange ? { 8: exchange.place } : {};
  },
});
