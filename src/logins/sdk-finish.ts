// Moves a loginPKCEGrant that works to the helper, for what the SDK cannot do: a popup, or a token in sessionStorage.
import { appHolds } from '../analysis/app-files.js';
import { contains, isMember, memberOn, nameOf, parentOf } from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { pkceLoginsOf, type PkceLogin } from '../analysis/sdk-pkce/fault.js';
import { faultsOf } from '../analysis/sdk-pkce/faults.js';
import { addressReadsOf, escapedStateOf, readsOwnFields } from '../analysis/sdk-pkce/reply-use.js';
import type { AddressRead } from '../analysis/sites/address.js';
import { aliasesOf } from '../analysis/uses.js';
import { decline } from '../rewrite/decline.js';
import { loadHelperFirst } from '../rewrite/helper/first.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { checkApp, checkHosting } from './hazards/index.js';
import { checkSdkLogins, rewriteSdkLogin } from './sdk-login.js';

/** A reply's field as a string, as a pattern, or on a parsed query. */
const NAMES_REPLY_FIELD = /['"`/?&\]](code|state|error)['"`=]|(query|params?|args)\w{0,20}\??\.(code|state|error)\b/i;

/** `if (location.search)`, by which an app may tell that the login has come back. */
function isTested({ node }: AddressRead): boolean {
  return aliasesOf(node).some((alias) => {
    const holder = parentOf(nameOf(memberOn(alias)) === 'length' ? memberOn(alias)! : alias)!;
    if (holder.type === 'BinaryExpression') return holder.operator !== '+';
    return !isMember(holder) && /^(IfStatement|(Conditional|Logical|Unary)Expression)$/.test(holder.type);
  });
}

/** The helper takes the reply out of the query before the app's code runs. */
function checkQueryReads(flow: Flow, logins: PkceLogin[]): void {
  const reads = addressReadsOf(flow).filter(
    (read) =>
      (read.part === 'search' || read.part === 'href') &&
      !readsOwnFields(read) &&
      !logins.some(({ call }) => contains(call, read.node)),
  );
  const read = appHolds(flow, NAMES_REPLY_FIELD) ? reads[0] : reads.find(isTested);
  if (read) {
    decline(
      "this may read the login's reply from the query, where the helper does not leave it; take the state and any error from the login's result, then run fix again",
      read.node,
    );
  }
}

export function finishSdkPkce(flow: Flow, rewrite: Rewrite): void {
  const logins = pkceLoginsOf(flow);
  if (!logins.length) return;
  if (flow.isImplicit || logins.some((login) => faultsOf(login, flow).length))
    decline('this waits for the login to be migrated; run fix without --only or --skip, and silence no part of it');
  checkSdkLogins(flow, logins);
  checkQueryReads(flow, logins);
  const state = logins.map(escapedStateOf).find(Boolean);
  if (state)
    decline('the helper would decode this state once more than the SDK; pass it unescaped, then run fix again', state);
  checkApp(flow);
  for (const login of logins) rewriteSdkLogin(login, rewrite);
  loadHelperFirst(flow, rewrite);
  checkHosting(flow, rewrite);
}
