import { descendantsOf, enclosing, isCall, isMember, parentOf, sourceOf } from '../../src/analysis/ast.js';
import { runsOnlyInCallback } from '../../src/analysis/callback.js';
import type { StateCheck } from '../../src/analysis/sites/state-checks.js';
import { briefly } from '../../src/rewrite/advice.js';
import { decline } from '../../src/rewrite/decline.js';
import type { Rewrite } from '../../src/rewrite/rewrite.js';
import { fitted } from '../../src/rewrite/style.js';

export function requireState({ node, received, isSkippedWhenAbsent }: StateCheck, rewrite: Rewrite): void {
  const flow = rewrite.flow!;
  if (!flow.requests.length || flow.requests.some((request) => !request.values('state').length))
    decline(
      'the request may send no state; add state=crypto.randomUUID() to it and keep that in sessionStorage for this check, then run fix again',
      node,
    );
  if (isSkippedWhenAbsent || !runsOnlyInCallback(node, flow))
    decline(
      `this check may also run when no login is under way; where the code is exchanged, first write if (!(${briefly(received)})) throw new Error('No state')`,
      node,
    );
  const isSimple = received.type === 'Identifier' || isMember(received) || isCall(received);
  const hasEffects = descendantsOf(received).some(({ type }) => /^(Await|Assignment)Expression$/.test(type));
  if (!isSimple || hasEffects || enclosing(received, ({ type }) => type === 'TemplateLiteral'))
    decline(
      `write const returnedState = ${briefly(received)} before this check and compare that, then run fix again`,
      node,
    );
  const operator = node.operator.startsWith('!') ? '||' : '&&';
  const guard = `${operator === '||' ? '!' : ''}${sourceOf(received)} ${operator} `;
  const parent = parentOf(node)!;
  const isInChain = parent.type === 'LogicalExpression' && parent.operator === operator;
  const needsBrackets = !isInChain && fitted(`a ${operator} b`, node).startsWith('(');
  rewrite.wrap(node, needsBrackets ? `(${guard}` : guard, needsBrackets ? ')' : '');
  rewrite.note(node, 'Refuses a callback that has no state.');
}
