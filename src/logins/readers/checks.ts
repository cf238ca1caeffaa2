// Refuses a rewrite of the readers where something that stays still depends on the token being in the fragment.
import type { Node } from '@babel/types';
import {
  calleeName,
  contains,
  enclosing,
  fileOf,
  isCall,
  isStatement,
  parentOf,
  routineOf,
  wrapped,
} from '../../analysis/ast.js';
import { addressReadsIn } from '../../analysis/sites/address.js';
import { fragmentSourcesOf, type TokenRead } from '../../analysis/sites/readers.js';
import { sinkOf } from '../../analysis/sites/sinks.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { keysLookedUp } from './keys.js';
import { reaches, regionGuardedBy } from './relevance.js';
import { EMPTY_SAMPLE, REPLY_KEY, ROUTE, TOKEN_SAMPLE } from './samples.js';
import { Survey } from './survey.js';
import type { Understood } from './understanding.js';

export const BY_HAND = 'take the token from loginReply() of pkce-migrate/runtime by hand';
const UNKNOWN_TEST = `the login depends on a test of the fragment that fix does not understand; ${BY_HAND}`;
const BUILDS_A_VALUE = /^(BinaryExpression|TemplateLiteral|ObjectProperty|ObjectExpression|MemberExpression)$/;

/** `readers` are the routines that read the reply. */
export function checkEscape(escape: Node, survey: Survey, readers: Set<Node>): void {
  const reach = survey.probe.reach(escape);
  const [reachesRoute] = survey.probe.reach(escape, [ROUTE]);
  const whole = enclosing(escape, ({ type }) => !BUILDS_A_VALUE.test(type));
  const isForwarded = isCall(whole) && /^(postMessage|sendMessage|CustomEvent)$/.test(calleeName(whole) ?? '');
  const operand = [wrapped(escape), parentOf(escape)!].find(({ type }) =>
    /^(BinaryExpression|TemplateLiteral)$/.test(type),
  );
  const isCarriedOn = operand && sinkOf(operand)?.kind === 'navigate' && readers.has(routineOf(escape));
  const isParsedElsewhere =
    isCall(whole) &&
    parentOf(escape)!.type !== 'ObjectProperty' &&
    keysLookedUp([whole]).some((key) => REPLY_KEY.test(key));
  const needsReply = (!reachesRoute && !reach[EMPTY_SAMPLE]) || isParsedElsewhere || isCarriedOn;
  if (reach[TOKEN_SAMPLE] && (isForwarded || (Survey.readsFragment(escape) && needsReply))) {
    decline(`the fragment, with the token in it, is passed on to code that fix cannot follow; ${BY_HAND}`, escape);
  }
}

function isInTest(node: Node): boolean {
  const holder = enclosing(node, (up) => isStatement(up) || up.type === 'ConditionalExpression');
  if (holder?.type === 'IfStatement' || holder?.type === 'ConditionalExpression') return contains(holder.test, node);
  const choice = enclosing(node, ({ type }) => type === 'LogicalExpression');
  return choice?.type === 'LogicalExpression' && choice.operator === '&&' && contains(choice.left, node);
}

/** A test such as `location.hash.length > 50` would never hold again, and the code behind it never run. */
export function checkGuards(survey: Survey, escapes: Node[], uses: Understood[], sites: Node[]): void {
  const guard = escapes.find(
    (escape) => Survey.readsFragment(escape) && isInTest(escape) && reaches(regionGuardedBy(escape), sites),
  );
  // Code that runs at none of the samples is behind a test that they cannot speak for.
  const reads = uses.filter(({ meaning }) => meaning.kind !== 'presence').map(({ node }) => node);
  const unreached = [...reads, ...sites].find((node) => !survey.probe.reach(node).includes(true));
  if (guard ?? unreached) decline(UNKNOWN_TEST, guard ?? unreached);
}

export function checkRead({ node, subject }: TokenRead, rewrite: Rewrite): void {
  if (rewrite.drops(node)) return;
  const before = fragmentSourcesOf(subject);
  if (before.length && !fragmentSourcesOf(subject, (part) => rewrite.drops(part)).length) return;
  const isOtherWindow = !before.length || before.some((source) => !addressReadsIn(fileOf(source)).get(source)?.isOwn);
  decline(
    isOtherWindow
      ? 'the token is read from the address of another window or from a router; let the page at the redirect URI call loginReply() and pass the token on'
      : `fix cannot tell all that this code takes from the fragment; ${BY_HAND}`,
    node,
  );
}
