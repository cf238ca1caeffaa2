// Settles the accounts of one app together, since what is exact for one read depends on the others.
import type { Node } from '@babel/types';
import { fileOf } from '../../analysis/ast.js';
import type { Account, Accounts } from './accounts.js';
import type { Explained } from './tidy/explain.js';
import { canWrap, sitesOf } from './wrap.js';

export interface Verdicts {
  settled: Account[];
  /** The app keeps routes or values of its own in the fragment. */
  hasOwnFragments: boolean;
  hearsHashChange: boolean;
}

const HASH_ROUTER =
  /Hash(Router|History|LocationStrategy)|withHashLocation|useHash: ?true|\$routeProvider|new VueRouter/;
const PATH_ROUTER = /mode: ?.history|html5Mode\((true|\{)/;
const OWN_FRAGMENTS = /hashchange|href=.#\/|\.hash ?= ?(?!['"`]#?['"`])[^= ]/;
const HANDS_OVER_TOKEN = /(#|hash ?= ?.)access_token=(['"] ?\+|\$\{)/;

const holds = ({ project, paths }: Accounts, pattern: RegExp): boolean =>
  paths.some((path) => pattern.test(project.text(path)));

const testsForAnyReply = (part: Explained): boolean =>
  part.kind === 'reply' && part.meaning.kind === 'presence' && !part.meaning.key;

const usesRealHash = ({ read, verdict, ends, explained }: Account): boolean =>
  read.part === 'hash' && (verdict === 'wrap' || ends.length > 0 || explained.some(({ kind }) => kind === 'same'));

/** A plainer form ignores the real fragment, so it is exact only where that holds nothing but the reply. */
function accountsOfReads(accounts: Accounts, mayTidy: boolean, hasOwnFragments: boolean): Account[] {
  const { flow } = accounts;
  const mayReplace = (part: Explained): boolean => {
    // A file that is no part of this login may serve another.
    if (part.kind !== 'reply' || !flow.siteFiles.includes(fileOf(part.node))) return false;
    return !hasOwnFragments || part.meaning.kind !== 'presence' || part.meaning.key === 'access_token';
  };
  // A router's copy is reactive or a snapshot, and the helper is neither.
  const all = accounts.reads.map((read) =>
    accounts.of(read, (part) => mayTidy && read.owner === 'browser' && mayReplace(part)),
  );
  const isTooBroad =
    all.some(({ verdict, explained }) => verdict === 'tidy' && explained.some(testsForAnyReply)) &&
    (all.some(usesRealHash) || !flow.reads.length);
  return isTooBroad ? accountsOfReads(accounts, mayTidy, true) : all;
}

/** Reads that are wrapped at one place, or that cancel out in one expression, must all see the same address. */
const placesOf = ({ read, explained }: Account): Node[] => [
  ...sitesOf(read),
  ...explained.flatMap(({ kind, node }) => (kind === 'same' ? node : [])),
];

export function verdictsOn(accounts: Accounts, wrapOnly: boolean): Verdicts {
  const hasHashRouter = holds(accounts, HASH_ROUTER) && !holds(accounts, PATH_ROUTER);
  const hasOwnFragments = wrapOnly || hasHashRouter || holds(accounts, OWN_FRAGMENTS);
  const all = accountsOfReads(accounts, !wrapOnly && !holds(accounts, HANDS_OVER_TOKEN), hasOwnFragments);
  const needy = all.filter((account) => account.verdict === 'wrap' && canWrap(account, accounts, hasHashRouter));
  const wrappedPlaces = new Set(needy.flatMap(placesOf));
  const settled = all
    .filter(({ read }) => read.owner !== 'other')
    .map((account): Account => {
      if (placesOf(account).some((node) => wrappedPlaces.has(node))) return { ...account, verdict: 'wrap' };
      return account.verdict === 'wrap' ? { ...account, verdict: 'harmless' } : account;
    });
  return { settled, hasOwnFragments, hearsHashChange: hasHashRouter || holds(accounts, /hashchange/i) };
}
