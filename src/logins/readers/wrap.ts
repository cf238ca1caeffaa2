// Wraps a read of the address, so that it gets what the implicit grant would have left there.
import type { Node } from '@babel/types';
import {
  calleeName,
  callOf,
  enclosing,
  fileOf,
  isCall,
  isMember,
  isStatement,
  memberOn,
  nameOf,
  parentOf,
  routineOf,
  sourceOf,
} from '../../analysis/ast.js';
import { originNodes, writtenValues } from '../../analysis/origins.js';
import type { AddressRead } from '../../analysis/sites/address.js';
import { readsOf } from '../../analysis/uses.js';
import { isDeclaration } from '../../analysis/variables.js';
import { THE_HELPER } from '../../model/advice.js';
import { briefly } from '../../rewrite/advice.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { isLook, type Account, type Accounts } from './accounts.js';

const NOTES = {
  withLoginReply: 'Reads the address through withLoginReply, which adds the reply that the fragment used to hold.',
  withoutLoginReply: 'Keeps the login reply out of an address that is made from that read.',
  forwardLoginReply: 'Passes the login reply on to the next address, as the fragment did.',
};

const NAMES_REPLY = /access_token|['"`/#&](state|error)(=|['"`])|\.(state|error)\b/;
const EXPECTS_ROUTE = /\/access_token|(slice|substr|substring)\(2\)|['"`]#!?\/['"`]/;
const PICKS_LATER_PAIR = /split\(.&.\)\[[1-9]/;

/** An expression to be passed through one of the helper's functions. */
export interface Wrapping {
  node: Node;
  helper: keyof typeof NOTES;
  isBare?: boolean;
}

/** Of two around the same expression, the first is the outer. */
export function applyWrappings(wrappings: Wrapping[], rewrite: Rewrite): void {
  const closers = new Map<string, { node: Node; text: string }>();
  const outermostFirst = wrappings.toSorted((a, b) => a.node.start! - b.node.start! || b.node.end! - a.node.end!);
  for (const { node, helper, isBare } of outermostFirst.filter(({ node }) => !rewrite.drops(node))) {
    const [parent, { path }] = [parentOf(node)!, fileOf(node)];
    const key = parent.type === 'ObjectProperty' && parent.shorthand ? `${sourceOf(node)}: ` : '';
    rewrite.insert(path, node.start!, `${key}${rewrite.helper(helper, node)}(`);
    rewrite.note(node, NOTES[helper]);
    // Equal edits at one place count as one, so brackets that close together are one edit.
    const end = `${node.end} ${path}`;
    closers.set(end, { node, text: `${isBare ? ', { bare: true }' : ''})${closers.get(end)?.text ?? ''}` });
  }
  for (const { node, text } of closers.values()) rewrite.insert(fileOf(node).path, node.end!, text);
}

/** React Router's location is a snapshot, which a callback may read after the page has moved on. */
function isSnapshot({ node, owner }: AddressRead): boolean {
  const isFromHook = (origin: Node): boolean =>
    isCall(origin) ? calleeName(origin) === 'useLocation' : nameOf(origin) === 'location';
  return owner === 'router' && isMember(node) && originNodes(node.object).some(isFromHook);
}

/** The expressions to wrap for this read. Of `const { hash } = location`, it is the location. */
export function sitesOf(read: AddressRead): Node[] {
  const { node } = read;
  if (isMember(node) && isSnapshot(read)) return [node.object];
  if (!isDeclaration(node)) return [node];
  const pattern = enclosing(node, ({ type }) => type === 'ObjectPattern');
  const locations = pattern ? writtenValues(pattern).map((value) => value.node) : [];
  return pattern && !locations.includes(pattern) ? locations : readsOf(node);
}

function isWatchedForChange(read: Node): boolean {
  const call = parentOf(routineOf(read));
  const isSource = isCall(call) && calleeName(call) === 'watch' && call.arguments[0] === routineOf(read);
  return isSource && !/immediate/.test(call.arguments[2] ? sourceOf(call.arguments[2]) : '');
}

function namesReply({ read, ends }: Account, accounts: Accounts): boolean {
  const around = (node: Node): Node => enclosing(node, (up) => isStatement(parentOf(up) ?? up)) ?? node;
  const looks = ends.filter(isLook).map(({ node }) => (memberOn(node) || isCall(parentOf(node)) ? around(node) : node));
  return accounts.feedsToken(read) || looks.some((look) => NAMES_REPLY.test(sourceOf(look)));
}

/** Whether the wrapper gives this read what it got before. It declines a read that needs the reply and cannot have it. */
export function canWrap(account: Account, accounts: Accounts, hasHashRouter: boolean): boolean {
  const { node, owner, part } = account.read;
  const code = sourceOf(routineOf(node));
  const refuse = (reason: string): false => (namesReply(account, accounts) ? decline(reason, node) : false);
  const readsRoute = owner === 'other' ? part === 'fragment' : owner === 'router' && hasHashRouter;
  if (readsRoute || (hasHashRouter && accounts.feedsToken(account.read) && EXPECTS_ROUTE.test(code))) {
    return refuse(
      `${briefly(node)} gets the reply as a route of the hash router; read new URLSearchParams(location.hash.slice(1)) before the router starts, then run fix again`,
    );
  }
  if (owner === 'other') {
    return refuse(
      `${briefly(node)} is the address of another window, which will hold no reply; have the page at the redirect URI read its own location.hash and pass the token on, then run fix again`,
    );
  }
  if (owner === 'router' && accounts.followsSdkLogin(node)) {
    return refuse(
      `${briefly(node)} is the router's copy of a fragment that the SDK has wiped; take accessToken and state from the result of the login, then run fix again`,
    );
  }
  if (
    owner === 'router' &&
    isWatchedForChange(node) &&
    accounts.flow.reads.some((read) => fileOf(read.node) === fileOf(node))
  ) {
    decline(
      `the watcher of ${briefly(node)} waits for the fragment to arrive, and the reply is there from the start; give it { immediate: true }, then run fix again`,
      node,
    );
  }
  if (accounts.flow.providerId !== 'genesys' && accounts.feedsToken(account.read) && PICKS_LATER_PAIR.test(code)) {
    decline(
      `fields are taken from ${briefly(node)} by their position, which is the provider's choice; take each by name, as in loginReply().expires_in from ${THE_HELPER}`,
      node,
    );
  }
  return true;
}

/** A pattern for a query, such as /[?&]name=/, misses the first field of a fragment. The reply's first is the token. */
export function acceptFirstField({ node, part }: AddressRead, rewrite: Rewrite): void {
  const call = part === 'hash' && memberOn(node) && callOf(memberOn(node)!);
  const [pattern] = call ? call.arguments : [];
  if (pattern?.type === 'RegExpLiteral' && /^\[(\\?\?&|&\\?\?)\]/.test(pattern.pattern))
    rewrite.insert(fileOf(node).path, pattern.start! + '/['.length, '#');
}

export function wrappingsOf(reads: AddressRead[]): Wrapping[] {
  const sites = new Map(reads.flatMap((read) => sitesOf(read).map((site) => [site, read] as const)));
  return [...sites].map(([node, { part }]) => ({ node, helper: 'withLoginReply', isBare: part === 'fragment' }));
}
