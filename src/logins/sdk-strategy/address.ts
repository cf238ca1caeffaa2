// loginPKCEGrant takes its reply from the query and erases the address. The app must be shown not to care.
import type { Node } from '@babel/types';
import { appHolds, filesUnder, siteFolderOf } from '../../analysis/app-files.js';
import {
  calleeName,
  contains,
  fileOf,
  isCall,
  isFunction,
  isMember,
  nameOf,
  parentOf,
  routineOf,
  type Call,
} from '../../analysis/ast.js';
import { callChainOf, callsLeadingTo } from '../../analysis/calls.js';
import type { Flow } from '../../analysis/flows.js';
import { namesAFile, pageAt, redirectPath } from '../../analysis/redirects.js';
import type { PkceLogin } from '../../analysis/sdk-pkce/fault.js';
import { addressReadsOf, readsOwnFields } from '../../analysis/sdk-pkce/reply-use.js';
import { inputsOf } from '../../analysis/slice.js';
import { textsOf } from '../../analysis/text.js';
import { importsOf, partsOfPage } from '../../source/graph.js';
import { baseName, kindOf } from '../../source/kinds.js';
import { dependsOn } from '../../source/manifest.js';
import { unsafe } from './unsafe.js';

const DEEPEST_CALLER = 3;
const ROUTER_PACKAGE = /router|^(next|nuxt|gatsby|wouter|ember-source|@sveltejs\/kit)$/;
/** Routers, and libraries that read the address out of sight. */
const HIDDEN_READER = /[-.]router\b|ngRoute|VueRouter|Backbone\.history|\$\.url\(|\bpurl\(|\.search\s?=[^=]/;
const CHANGING_INPUT = /^(prompt|val|getElementById|querySelector|random|now|referrer)$/;

function runsBefore(node: Node, call: Call, depth = 0): boolean {
  const routine = routineOf(node);
  const isAhead = (start: Node): boolean =>
    contains(routine, start)
      ? node.end! <= start.end!
      : !isFunction(routine) && importsOf(fileOf(start).project, fileOf(start).path).includes(fileOf(node).path);
  if (callChainOf(call).some(isAhead)) return true;
  const callers = depth < DEEPEST_CALLER ? callsLeadingTo(node) : [];
  return callers.length > 0 && callers.every((caller) => runsBefore(caller, call, depth + 1));
}

function checkReads(flow: Flow, logins: PkceLogin[], persists: boolean): void {
  const { project, path } = flow.siteFiles[0]!;
  if (dependsOn(project, path, ROUTER_PACKAGE) || appHolds(flow, HIDDEN_READER))
    unsafe('a router or a library works on the address, which it erases');
  for (const read of addressReadsOf(flow)) {
    if (!readsOwnFields(read)) unsafe('this reads the address, where the reply now takes another form', read.node);
    // With a stored token there is no redirect, so the query used to outlast the login, and a reload.
    if (persists || !logins.every(({ call }) => runsBefore(read.node, call)))
      unsafe('it erases the query, which this code needs', read.node);
  }
}

/** A parameter of a function that nothing here calls. */
function isGivenFromOutside(node: Node): boolean {
  const fn = parentOf(node);
  return isFunction(fn) && (fn.params as Node[]).includes(node) && !isCall(parentOf(fn));
}

/** The implicit grant needed neither value on the way back. The exchange needs both, unchanged. */
function checkArguments(flow: Flow, logins: PkceLogin[]): void {
  const reads = new Set(addressReadsOf(flow).map(({ node }) => node));
  const mayChange = (node: Node): boolean =>
    reads.has(node) ||
    isGivenFromOutside(node) ||
    CHANGING_INPUT.test((isCall(node) ? calleeName(node) : isMember(node) && nameOf(node)) || '');
  for (const { clientId, redirectUri, call } of logins) {
    if (!clientId || !redirectUri || [clientId, redirectUri].flatMap(inputsOf).some(mayChange))
      unsafe('the client id or the redirect URI may differ on the way back, when the exchange needs them', call);
    if (textsOf(redirectUri).some((uri) => /[?#]/.test(uri)))
      unsafe("it erases the redirect URI's own query from the address", call);
  }
  const sent = logins.map(({ clientId, redirectUri }) => JSON.stringify([textsOf(clientId!), textsOf(redirectUri!)]));
  if (new Set(sent).size > 1) unsafe('one call may have to finish the login of another, which has other arguments');
}

/** Only loginPKCEGrant can finish the login, so the page at the redirect URI must call it. */
function checkReturnPage(flow: Flow, { call, redirectUri }: PkceLogin): void {
  if (inputsOf(redirectUri!).some((node) => isMember(node) && /^(pathname|href)$/.test(nameOf(node) ?? ''))) return;
  const { project, path: from } = fileOf(call);
  const others = filesUnder(project, siteFolderOf(project, from)).filter(
    (page) => kindOf(page) === 'page' && !flow.pages.includes(page),
  );
  const passesFragmentOn = (page: string): boolean =>
    partsOfPage(project, page).some((part) => project.text(part).includes('location.hash'));
  for (const path of textsOf(redirectUri!).map(redirectPath)) {
    const page = path === undefined ? undefined : pageAt(project, from, path);
    if (page && flow.pages.includes(page)) continue;
    const named = flow.pages.length ? (page ?? (path && namesAFile(path) ? baseName(path) : undefined)) : undefined;
    const other = named ?? others.find(passesFragmentOn);
    if (other) unsafe(`the login may end on ${other}, which does not call it`, call);
  }
}

export function checkAddress(flow: Flow, logins: PkceLogin[], persists: boolean): void {
  checkReads(flow, logins, persists);
  checkArguments(flow, logins);
  for (const login of logins) checkReturnPage(flow, login);
}
