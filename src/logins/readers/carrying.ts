// Code that puts the fragment into an address. The reply must go along, and its text must not.
import type { Node } from '@babel/types';
import type { End } from '../../analysis/address/carrier.js';
import { filesRunningWith } from '../../analysis/app-files.js';
import { fileOf, parentOf, routineOf } from '../../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../../analysis/flows.js';
import { pageAt, redirectPath } from '../../analysis/redirects.js';
import { HOLE, textsOf } from '../../analysis/text.js';
import { THE_HELPER } from '../../model/advice.js';
import { briefly } from '../../rewrite/advice.js';
import { decline } from '../../rewrite/decline.js';
import { pagesRunning } from '../../source/graph.js';
import { isLook, type Account } from './accounts.js';
import type { Wrapping } from './wrap.js';

const originOf = (url: string): string | undefined => /^https?:\/\/[\w.:-]+(?=\/|.?$)/.exec(url)?.[0];

/** The project's pages that an address with the fragment at its end may lead to. */
export function pagesReachedBy({ node, form }: End): string[] {
  const { project, path } = fileOf(node);
  return (form === 'link' ? textsOf(node) : []).flatMap((url) => {
    const target = redirectPath(url.replace(/\uFFFC{1,3}$/, ''));
    return (target && pageAt(project, pagesRunning(project, path)[0] ?? path, target)) || [];
  });
}

function checkLoad(end: End, { read }: Account, flow: Flow): void {
  const { node, form, isFragment } = end;
  if (form === 'page' && node === read.node && routineOf(node).type === 'Program') {
    decline(
      `${briefly(parentOf(node)!)} reloads a page whose address has no fragment, so it would reload for ever after the login; remove it, then run fix again`,
      node,
    );
  }
  if (form !== 'link' || !isFragment) return;
  const own = flow.siteFiles.flatMap(redirectUrisIn).flatMap((uri) => originOf(uri) ?? []);
  const isElsewhere = (url: string): boolean => originOf(url) !== undefined && !own.includes(originOf(url)!);
  const onlyForwards = !flow.siteFiles.includes(fileOf(node)) && !pagesReachedBy(end).length;
  if (textsOf(node).some((url) => isElsewhere(url) || (onlyForwards && url.startsWith(HOLE)))) {
    decline(
      `${briefly(node)} takes the fragment, with the token in it, to what may be another site; make that address the redirect URI and remove this step, then run fix again`,
      node,
    );
  }
}

function checkLink(end: End, flow: Flow): void {
  const { project } = fileOf(end.node);
  const readers = flow.reads.map(({ node }) => fileOf(node).path);
  const page = pagesReachedBy(end).find((path) =>
    filesRunningWith(project, path).some((part) => readers.includes(part)),
  );
  if (page && end.isFragment) {
    decline(
      `${briefly(end.node)} hands the token to ${page} in the fragment of a link or frame; keep it with sessionStorage.setItem and have ${page} read it there, then run fix again`,
      end.node,
    );
  }
}

function check(end: End, account: Account, flow: Flow): void {
  if (end.fate === 'load') checkLoad(end, account, flow);
  if (end.fate === 'link') checkLink(end, flow);
  if (end.fate === 'query' && end.isFragment) {
    decline(
      `${briefly(end.node)} puts the fragment, with the token in it, into the query of a URL; send it in the body of a POST, then run fix again`,
      end.node,
    );
  }
  if (end.fate === 'lost') {
    decline(
      `${briefly(account.read.node)} goes to more places than fix can follow; use a second read where the reply is parsed, or write withLoginReply(…) from ${THE_HELPER} around this one, then run fix again`,
      account.read.node,
    );
  }
}

/** A reply that the app has not read goes on to its next page by itself, so only where `isRead` must it be forwarded. */
export function carryingOf(
  accounts: Account[],
  flow: Flow,
  isRead: boolean,
): { wrappings: Wrapping[]; keeping: Node[] } {
  const helpers = new Map<Node, Wrapping['helper']>();
  const keeping: Node[] = [];
  for (const account of accounts) {
    for (const end of account.ends.filter((end) => !isLook(end))) {
      check(end, account, flow);
      const { fate, form, node } = end;
      const moves = fate === 'load' ? form !== 'hash' : fate === 'route' && form === 'link';
      if (fate === 'load' || fate === 'route') keeping.push(node);
      if (moves && isRead) helpers.set(node, 'forwardLoginReply');
      else if (account.verdict === 'wrap' && !helpers.has(node)) helpers.set(node, 'withoutLoginReply');
    }
  }
  return { wrappings: [...helpers].map(([node, helper]) => ({ node, helper })), keeping };
}
