// After a rewrite, nothing may still look for the reply where it no longer is.
import type { Node } from '@babel/types';
import type { Analysis } from '../../analysis/analysis.js';
import { parsedMatching } from '../../analysis/app-files.js';
import { calleeName, fileOf, isCall, isMember, nameOf, parentOf, toPlace } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { addressReadsIn, type AddressRead } from '../../analysis/sites/address.js';
import { helperCalledBy } from '../../analysis/sites/helper-calls.js';
import { tokenLookUpsIn, type TokenRead } from '../../analysis/sites/readers.js';
import { goesThroughHelper } from '../../analysis/sites/requests.js';
import { inputsOf, sliceOf } from '../../analysis/slice.js';
import { THE_HELPER } from '../../model/advice.js';
import { briefly } from '../../rewrite/advice.js';
import { Declined } from '../../rewrite/decline.js';
import { isInHelper } from '../../analysis/in-helper.js';
import { Accounts } from './accounts.js';
import { accountsOf } from './pages.js';

const SEARCHES_TEXT = /^(includes|(lastI|i)ndexOf|match(All)?|exec|test|split|search|startsWith)$/;
const NAMES_AN_ADDRESS = /hash|fragment|location|route|^(url|href|path)$|(Url|Href|Path|UrlSearchParams)$/i;
const NAMES_ANOTHER_SOURCE =
  /^(search|searchParams|query\w*|fetch|ajax|axios|post|json|body|data|res|key|e|err|error|message|text)$|respons|cookie|storage|getItem|exchange/i;

/** Whether a token is sought in something that is, or for all that is known may be, the address. */
function mayBeInAddress({ node, subject, key }: TokenRead, isAccounted: (node: Node) => boolean): boolean {
  const isKnown = (part: Node): boolean => isAccounted(part) || helperCalledBy(part) !== undefined;
  const inputs = sliceOf({ node: subject }, 'inputs', isKnown).map((value) => value.node);
  if (key !== 'access_token' || inputs.some(isKnown) || isInHelper(node)) return false;
  const names = inputs.flatMap((input) => (isCall(input) ? calleeName(input) : nameOf(input)) ?? []);
  const reads = inputs.flatMap((input) => addressReadsIn(fileOf(input)).get(input)?.part ?? []);
  if (names.some((name) => NAMES_ANOTHER_SOURCE.test(name)) && !reads.includes('hash')) return false;
  const isSearch = isCall(subject) && SEARCHES_TEXT.test(calleeName(subject) ?? '');
  return isSearch || names.some((name) => NAMES_AN_ADDRESS.test(name));
}

/** A look-up of `access_token` whose text comes from no read that `isAccounted`. */
export function unexplainedTokenTest(accounts: Accounts, isAccounted: (node: Node) => boolean): Declined | undefined {
  const lookUps = parsedMatching(accounts.project, accounts.paths, /access_token/).flatMap(tokenLookUpsIn);
  const known = accounts.flow.reads.filter((read) => !isAccounted(read.node));
  const isUnexplained = (read: TokenRead): boolean => !isAccounted(read.node) && mayBeInAddress(read, isAccounted);
  const hasNoSource = (read: TokenRead): boolean =>
    !sliceOf({ node: read.subject }, 'inputs').some(({ node }) => isAccounted(node));
  const test = known.find(hasNoSource) ?? lookUps.find(isUnexplained);
  if (!test) return undefined;
  const code = test.subject === test.node && !isMember(test.node) ? parentOf(test.node)! : test.subject;
  const isMessage = inputsOf(test.subject).some((input) => isMember(input) && nameOf(input) === 'data');
  const cure = isMessage
    ? `post new URLSearchParams(location.hash.slice(1)).get('${test.key}') in place of the fragment and use that here, then run fix again`
    : `take it from location.hash and run fix again, or write loginReply().${test.key} from ${THE_HELPER}`;
  return new Declined(
    `${briefly(code)} looks for ${test.key} in text that fix cannot trace to this page's address; ${cure}`,
    toPlace(test.node),
  );
}

function leftoverIn(after: Analysis, flow: Flow, original: Flow): Declined | undefined {
  const { paths } = accountsOf(original);
  const accounts = new Accounts(after.project, paths, flow, original);
  const needsReply = (read: AddressRead): boolean => accounts.of(read, () => false).verdict === 'wrap';
  const unwrapped = accounts.reads.find((read) => read.owner === 'browser' && needsReply(read));
  if (unwrapped) {
    const code = briefly(unwrapped.node);
    const cure = `write withLoginReply(${code}) from ${THE_HELPER}, then run fix again`;
    return new Declined(`${code} would no longer see the login's reply; ${cure}`, toPlace(unwrapped.node));
  }
  // A test for a token is still needed while another provider's login stays implicit.
  const isShared = after.flows.some(({ requests }) =>
    requests.some(({ isImplicit, place }) => isImplicit && paths.includes(place.path)),
  );
  return isShared ? undefined : unexplainedTokenTest(accounts, () => false);
}

const usesHelper = ({ sdkLogins, requests }: Flow): boolean =>
  sdkLogins.some(({ kind }) => kind === 'helper') || requests.some(goesThroughHelper);

/** Reads the files of the migrated logins afresh. Gives the reason for each login that fails, by a file that starts it. */
export function leftoversOf(migrated: Iterable<Flow>, after: Analysis): [path: string, reason: string][] {
  return [...migrated].flatMap((flow): [string, string][] => {
    const [sdkLogin] = flow.sdkLogins;
    const path = sdkLogin ? fileOf(sdkLogin.node).path : flow.requests[0]?.place.path;
    const now = path && after.flowOf(path);
    if (!now || !usesHelper(now)) return [];
    const leftover = leftoverIn(after, now, flow);
    return leftover ? [[path, `in ${leftover.place!.path}, ${leftover.message}`]] : [];
  });
}
