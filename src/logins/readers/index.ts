// Accounts for every read of the address on the pages that a login returns to.
import type { Node } from '@babel/types';
import { parsedMatching } from '../../analysis/app-files.js';
import { contains, fileOf, isCall, parentOf, routineOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { unique } from '../../model/collections.js';
import { removeDeadCode } from '../../rewrite/dead-code.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import type { Accounts, Account } from './accounts.js';
import { carryingOf, pagesReachedBy } from './carrying.js';
import { rewriteClearing } from './clearing.js';
import { unexplainedTokenTest } from './leftovers.js';
import { accountsOf, pageThatMustRead } from './pages.js';
import type { Explained } from './tidy/explain.js';
import { replaceExplained } from './tidy/replace.js';
import { checkUnparsed } from './unparsed.js';
import { applyWrappings, canWrap, sitesOf, wrappingsOf } from './wrap.js';

export interface ReaderOptions {
  /** Another login stays implicit on these pages, so the real fragment must still reach the code. */
  wrapOnly?: boolean;
}

const HASH_ROUTER =
  /Hash(Router|History|LocationStrategy)|withHashLocation|useHash: ?true|\$routeProvider|new VueRouter/;
const PATH_ROUTER = /mode: ?.history|html5Mode\((true|\{)/;
const OWN_FRAGMENTS = /hashchange|href=.#\/|\.hash ?= ?(?!['"`]#?['"`])[^= ]/;
const HANDS_OVER_TOKEN = /(#|hash ?= ?.)access_token=(['"] ?\+|\$\{)/;

const holds = ({ project, paths }: Accounts, pattern: RegExp): boolean =>
  paths.some((path) => pattern.test(project.text(path)));

/** A plainer form ignores the real fragment, so it is exact only where that holds nothing but the reply. */
function settle(accounts: Accounts, flow: Flow, mayTidy: boolean, hasRoutes: boolean): Account[] {
  const settled = accounts.reads.map((read) =>
    accounts.of(read, (part) => {
      // A file that is no part of this login may serve another.
      if (!mayTidy || part.kind !== 'reply' || !flow.siteFiles.includes(fileOf(part.node))) return false;
      // A router's copy is reactive or a snapshot, and the helper is neither.
      if (read.owner !== 'browser') return false;
      return !hasRoutes || part.meaning.kind !== 'presence' || part.meaning.key === 'access_token';
    }),
  );
  const testsForAny = (part: Explained): boolean =>
    part.kind === 'reply' && part.meaning.kind === 'presence' && !part.meaning.key;
  const servesMore = ({ read, verdict, ends, explained }: Account): boolean =>
    read.part === 'hash' && (verdict === 'wrap' || ends.length > 0 || explained.some(({ kind }) => kind === 'same'));
  const isTooBroad =
    settled.some(({ verdict, explained }) => verdict === 'tidy' && explained.some(testsForAny)) &&
    (settled.some(servesMore) || !flow.reads.length);
  return isTooBroad ? settle(accounts, flow, mayTidy, true) : settled;
}

/** Reads that are wrapped at one place, or that cancel out in one expression, must all see the same address. */
function wrappedTogether(all: Account[], wrapped: Account[]): Account[] {
  const shared = ({ read, explained }: Account): Node[] => [
    ...sitesOf(read),
    ...explained.flatMap(({ kind, node }) => (kind === 'same' ? node : [])),
  ];
  const places = new Set(wrapped.flatMap(shared));
  return all.map((account) => ({
    ...account,
    verdict: shared(account).some((node) => places.has(node))
      ? 'wrap'
      : account.verdict === 'wrap'
        ? 'harmless'
        : account.verdict,
  }));
}

/** A line that logs only the fragment, beside code that parsed it, logged the token and would now log nothing. */
function removeLogs(settled: Account[], replaced: Node[], rewrite: Rewrite): void {
  for (const { read } of settled) {
    const call = parentOf(read.node)!;
    const isBeside = replaced.some((node) => routineOf(node) === routineOf(call));
    const isLog = read.part === 'hash' && isCall(call) && isLogCall(call) && call.arguments.length === 1;
    if (isLog && isBeside && parentOf(call)!.type === 'ExpressionStatement') rewrite.remove(parentOf(call)!);
  }
}

/** With no reader in sight, the one that there must be is out of sight, and would get nothing. */
function checkSomethingReads(flow: Flow, settled: Account[]): void {
  const takesReply = ({ verdict, ends }: Account): boolean =>
    verdict === 'wrap' && ends.some(({ fate }) => fate === 'parse');
  const forwards = settled.some(({ ends }) => ends.some((end) => end.fate === 'load' && pagesReachedBy(end).length));
  if (flow.reads.length || settled.some(takesReply)) return;
  const cure = 'run fix on a folder that also holds the code that reads the token';
  if (!flow.sdkLogins.length)
    decline(`fix finds no read of the fragment to go with this request; ${cure}`, flow.requests[0]!.place);
  const page = forwards ? undefined : pageThatMustRead(flow);
  if (page) decline(`the login ends on ${page}, where fix finds no read of the fragment; ${cure}`);
}

export function rewriteReaders(flow: Flow, rewrite: Rewrite, { wrapOnly = false }: ReaderOptions = {}): void {
  const accounts = accountsOf(flow);
  checkUnparsed(accounts, rewrite);
  const hasHashRouter = holds(accounts, HASH_ROUTER) && !holds(accounts, PATH_ROUTER);
  const hasRoutes = hasHashRouter || holds(accounts, OWN_FRAGMENTS);
  const mayTidy = !wrapOnly && !holds(accounts, HANDS_OVER_TOKEN);
  const first = settle(accounts, flow, mayTidy, hasRoutes);
  const needy = first.filter((account) => account.verdict === 'wrap' && canWrap(account, accounts, hasHashRouter));
  const settled = wrappedTogether(first, needy).filter(({ read }) => read.owner !== 'other');

  const explained = settled.flatMap((account) => (account.verdict === 'tidy' ? account.explained : []));
  const replaced = explained.flatMap(({ kind, node }) => (kind === 'reply' ? node : []));
  const wrapped = settled.flatMap(({ read, verdict }) => (verdict === 'wrap' ? read : []));
  replaceExplained(explained, rewrite);
  removeLogs(settled, replaced, rewrite);
  removeDeadCode(rewrite);

  const readers = [...replaced, ...wrapped.map(({ node }) => node)];
  const { wrappings, keeping } = carryingOf(settled, flow, readers.length > 0);
  if (readers.length) {
    const hearsHashChange = hasHashRouter || holds(accounts, /hashchange/i);
    const keepsWipe = hasRoutes || wrapOnly || wrapped.some(({ part }) => part === 'hash');
    const files = unique([
      ...accounts.files,
      ...parsedMatching(accounts.project, accounts.paths, /(push|replace)State/),
    ]);
    rewriteClearing(files, { readers, keeping, hasRoutes: keepsWipe, hearsHashChange }, rewrite);
  }
  applyWrappings([...wrappings, ...wrappingsOf(wrapped)], rewrite);

  const isAccounted = (node: Node): boolean => rewrite.drops(node) || readers.some((reader) => contains(reader, node));
  const unexplained = wrapOnly ? undefined : unexplainedTokenTest(accounts, isAccounted);
  if (unexplained) throw unexplained;
  checkSomethingReads(flow, settled);
}
