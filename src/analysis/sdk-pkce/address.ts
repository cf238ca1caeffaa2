// The ways in which loginPKCEGrant and the app get in each other's way over the page's address.
import type { Node } from '@babel/types';
import { filesOfFlow, parsedMatching } from '../app-files.js';
import {
  calleeName,
  callsIn,
  callsNamed,
  fileOf,
  isCall,
  isMember,
  literalText,
  memberOn,
  membersNamed,
  nameOf,
  parentOf,
  propertiesNamed,
  sourceOf,
} from '../ast.js';
import type { Flow } from '../flows.js';
import { stepBack } from '../origins.js';
import { addressReadsIn, type AddressPart } from '../sites/address.js';
import { isImplicitSdkLogin } from '../sites/sdk.js';
import { isLogCall } from '../sites/url-trace.js';
import { sliceOf } from '../slice.js';
import { textsOf } from '../text.js';
import { aliasesOf } from '../uses.js';
import type { SourceFile } from '../../source/parse.js';
import type { Fault, PkceLogin } from './fault.js';
import { runsAfter } from './order.js';

const partRead = (node: Node): AddressPart | undefined => addressReadsIn(fileOf(node)).get(node)?.part;

const appFiles = (flow: Flow): SourceFile[] =>
  parsedMatching(flow.siteFiles[0]!.project, filesOfFlow(flow), /location/i);

/** Whether an operation on an address leaves its query in. */
function keepsQuery(node: Node): boolean {
  if (stepBack({ node })) return true;
  if (isMember(node)) return /^(href|0)$/.test(nameOf(node) ?? '');
  if (!isCall(node)) return true;
  const name = calleeName(node) ?? '';
  if (/^(split|replace)$/.test(name)) {
    const cut = node.arguments[0] ? sourceOf(node.arguments[0]) : '';
    return /#|\.hash$/.test(cut) && !cut.includes('?');
  }
  return /^(URL|String|toString|encodeURI|trim)$/.test(name) && node.arguments.length < 2;
}

/** `url.search = ''`, `url.searchParams.delete('code')`, or an address kept from the way out. */
function replacesQuery(node: Node): boolean {
  if (!isCall(node)) return false;
  if (calleeName(node) !== 'URL') return calleeName(node) === 'getItem';
  return aliasesOf(node).some((url) => {
    const member = memberOn(url);
    return (
      member && /^search(Params)?$/.test(nameOf(member) ?? '') && /= |='|="|\.delete$/.test(sourceOf(parentOf(member)!))
    );
  });
}

export const movingRedirectUri: Fault = ({ redirectUri }) => {
  if (!redirectUri) return undefined;
  const parts = sliceOf({ node: redirectUri }, 'inputs', (node) => !keepsQuery(node)).map(({ node }) => node);
  const holdsQuery = parts.some(
    (node) => /^(href|search)$/.test(partRead(node) ?? '') || (node === redirectUri && nameOf(node) === 'location'),
  );
  return holdsQuery && !parts.some(replacesQuery)
    ? 'the redirect URI is the current address, which holds the code on the way back, so the exchange is refused'
    : undefined;
};

function readsQuery(node: Node): boolean {
  if (partRead(node) !== 'href') return partRead(node) === 'search';
  const url = parentOf(node);
  return (
    isCall(url) &&
    calleeName(url) === 'URL' &&
    !replacesQuery(url) &&
    aliasesOf(url).some((alias) => /^search(Params)?$/.test(nameOf(memberOn(alias)) ?? ''))
  );
}

export const erasedQuery: Fault = ({ call }, flow) => {
  const reads = appFiles(flow).flatMap((file) => [...addressReadsIn(file).keys()].filter(readsQuery));
  return reads.some(runsAfter(call)) ? "it erases the page's query, which the app reads afterwards" : undefined;
};

/** `params.get('key')`, `hash.includes('key=')`, `parsed.key` and the like. */
function lookUpsOf(key: string, file: SourceFile): Node[] {
  const naming = new RegExp(`^(\\W{0,8}${key}(_description)?(=.*)?)$`);
  const calls = callsIn(file).filter(({ arguments: [first] }) =>
    naming.test((first?.type === 'RegExpLiteral' ? first.pattern : literalText(first)) ?? ''),
  );
  const destructured = propertiesNamed(file, key).flatMap((property) =>
    property.type === 'ObjectProperty' && parentOf(property)!.type === 'ObjectPattern' ? property.value : [],
  );
  return [...calls, ...membersNamed(file, key), ...destructured];
}

/** The parts of the address that a value comes from. What the login resolves with is not the address. */
function partsBehind(node: Node): AddressPart[] {
  const isLogin = (input: Node): boolean => isCall(input) && /^login\w+Grant$/.test(calleeName(input) ?? '');
  return sliceOf({ node }, 'inputs', isLogin).flatMap((input) => partRead(input.node) ?? []);
}

/** The app's look-ups of a key of the reply, if all of them are in the fragment. */
function fragmentLookUpsOf(key: string, flow: Flow): Node[] {
  const lookUps = appFiles(flow).flatMap((file) => lookUpsOf(key, file).filter((node) => partsBehind(node).length));
  return lookUps.flatMap(partsBehind).every((part) => part === 'hash' || part === 'fragment') ? lookUps : [];
}

/** Whether the region, the client or the redirect URI of the exchange comes from the state in the fragment. */
function needsState({ call }: PkceLogin, flow: Flow): boolean {
  const lookUps = fragmentLookUpsOf('state', flow);
  const regions = flow.files.flatMap((file) => callsNamed(file, 'setEnvironment')).flatMap((set) => set.arguments);
  const inputs = lookUps.length ? [...call.arguments.slice(0, 2), ...regions] : [];
  return inputs.some((input) => sliceOf({ node: input }, 'inputs').some(({ node }) => lookUps.includes(node)));
}

export const replyInFragment: Fault = (login, flow) => {
  // Beside an implicit login, a token in the fragment is that login's.
  const awaitsToken = flow.reads.length > 0 && !flow.sdkLogins.some(isImplicitSdkLogin) && !flow.requests.length;
  return awaitsToken || needsState(login, flow)
    ? 'its reply comes back in the query, but the app looks for it in the fragment'
    : undefined;
};

export const lostState: Fault = (login, flow) =>
  ['state', 'error'].some((key) => fragmentLookUpsOf(key, flow).length) && !replyInFragment(login, flow)
    ? 'state and errors come back in the query, but the app looks for them in the fragment'
    : undefined;

/** Whether a value is put to use, and not just tested for, logged, or handed to the SDK. */
function isUsedAsData(node: Node): boolean {
  return aliasesOf(node).some((alias) => {
    const parent = parentOf(alias)!;
    if (isCall(parent)) return !isLogCall(parent) && !/PKCE|^Boolean$/.test(calleeName(parent) ?? '');
    if (parent.type === 'AssignmentExpression') return parent.right === alias && isMember(parent.left);
    const isText = parent.type === 'TemplateLiteral' || (parent.type === 'BinaryExpression' && parent.operator === '+');
    const holder = parentOf(parent);
    return isText && !(isCall(holder) && isLogCall(holder));
  });
}

export const ownCode: Fault = ({ redirectUri }, flow) => {
  const isInRedirectUri = redirectUri && textsOf(redirectUri).some((uri) => /[?&]code=/.test(uri));
  const reads = flow.exchanges.length ? [] : appFiles(flow).flatMap((file) => lookUpsOf('code', file));
  const isRead = reads.some(
    (read) =>
      isCall(read) && /^get/.test(calleeName(read) ?? '') && partsBehind(read).includes('search') && isUsedAsData(read),
  );
  return isInRedirectUri || isRead ? "it takes the app's own code parameter for a login reply" : undefined;
};
