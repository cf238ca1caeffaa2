// Accounts for every read of the address on the pages that a login returns to.
import type { Node } from '@babel/types';
import { parsedMatching } from '../../analysis/app-files.js';
import { contains, isCall, parentOf, routineOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { unique } from '../../model/collections.js';
import { removeDeadCode } from '../../rewrite/dead-code.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import type { Account } from './accounts.js';
import { carryingOf, pagesReachedBy } from './carrying.js';
import { rewriteClearing } from './clearing.js';
import { unexplainedTokenTest } from './leftovers.js';
import { accountsOf, pageThatMustRead } from './pages.js';
import { replaceExplained } from './tidy/replace.js';
import { checkUnparsed } from './unparsed.js';
import { verdictsOn } from './verdicts.js';
import { acceptFirstField, applyWrappings, wrappingsOf } from './wrap.js';

export interface ReaderOptions {
  /** Another login stays implicit on these pages, so the real fragment must still reach the code. */
  wrapOnly?: boolean;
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
  const { settled, hasOwnFragments, hearsHashChange } = verdictsOn(accounts, wrapOnly);

  const explained = settled.flatMap((account) => (account.verdict === 'tidy' ? account.explained : []));
  const replaced = explained.flatMap(({ kind, node }) => (kind === 'reply' ? node : []));
  const wrapped = settled.flatMap(({ read, verdict }) => (verdict === 'wrap' ? read : []));
  replaceExplained(explained, rewrite);
  removeLogs(settled, replaced, rewrite);
  removeDeadCode(rewrite);

  const readers = [...replaced, ...wrapped.map(({ node }) => node)];
  const { wrappings, keeping } = carryingOf(settled, flow, readers.length > 0);
  if (readers.length) {
    const usesFragment = hasOwnFragments || wrapped.some(({ part }) => part === 'hash');
    const files = parsedMatching(accounts.project, accounts.paths, /(push|replace)State/);
    rewriteClearing(
      unique([...accounts.files, ...files]),
      { readers, keeping, usesFragment, hearsHashChange },
      rewrite,
    );
  }
  for (const read of wrapped) if (accounts.feedsToken(read)) acceptFirstField(read, rewrite);
  applyWrappings([...wrappings, ...wrappingsOf(wrapped)], rewrite);

  const isAccounted = (node: Node): boolean => rewrite.drops(node) || readers.some((reader) => contains(reader, node));
  const unexplained = wrapOnly ? undefined : unexplainedTokenTest(accounts, isAccounted);
  if (unexplained) throw unexplained;
  checkSomethingReads(flow, settled);
}
