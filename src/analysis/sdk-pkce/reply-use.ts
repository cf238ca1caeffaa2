// How far an app depends on the form that a login's reply takes, which differs between the SDK's logins.
import type { Node } from '@babel/types';
import { filesOfFlow, parsedMatching } from '../app-files.js';
import { callOf, calleeName, isCall, literalText, memberOn, nameOf, parentOf, sourceOf } from '../ast.js';
import type { Flow } from '../flows.js';
import { addressReadsIn, type AddressRead } from '../sites/address.js';
import { optionValues, type SdkLogin } from '../sites/sdk.js';
import { isLogCall } from '../sites/url-trace.js';
import { contentsOf } from '../slice.js';
import { isKnown, textsOf } from '../text.js';
import { aliasesOf, stepForward } from '../uses.js';

const REPLY_FIELD = /^(code|state|error|error_description)$/;

/** Where a value ends up: the expressions that do more than pass it along. */
const endsOf = (node: Node): Node[] => aliasesOf(node).filter((alias) => !stepForward({ node: alias }));

function isLoggedOnly(node: Node): boolean {
  const holder = parentOf(node);
  return isCall(holder) && isLogCall(holder);
}

/** `href.split('?')[0]`, which no reply changes. */
function cutsQuery(href: Node): boolean {
  const split = nameOf(memberOn(href)) === 'split' ? callOf(memberOn(href)!) : undefined;
  const separator = split?.arguments[0] && sourceOf(split.arguments[0]);
  return /^(['"`]\?['"`]|\/\[(\?#|#\?)\]\/)$/.test(separator ?? '') && nameOf(memberOn(split!)) === '0';
}

/** The reads of the address that could see a login's reply. */
export function addressReadsOf(flow: Flow): AddressRead[] {
  const { project } = flow.siteFiles[0]!;
  return parsedMatching(project, filesOfFlow(flow), /location|document\.|route|SearchParams/i)
    .flatMap((file) => [...addressReadsIn(file).values()])
    .filter(({ node }) => !endsOf(node).length || !endsOf(node).every((end) => isLoggedOnly(end) || cutsQuery(end)));
}

function looksUpOwnField(params: Node): boolean {
  const member = memberOn(params);
  const [name] = (member && /^(get|getAll|has)$/.test(nameOf(member) ?? '') && callOf(member)?.arguments) || [];
  return name !== undefined && textsOf(name).every((text) => isKnown(text) && !REPLY_FIELD.test(text));
}

function takesOwnFields(url: Node): boolean {
  const part = memberOn(url);
  if (nameOf(part) === 'searchParams') return endsOf(part!).every(looksUpOwnField);
  return /^(origin|protocol|host|hostname|port|pathname)$/.test(nameOf(part) ?? '');
}

/** Whether a read only looks up named fields of the query, none of them a reply's. */
export function readsOwnFields({ node, part }: AddressRead): boolean {
  const [parser, isOwn] = part === 'search' ? ['URLSearchParams', looksUpOwnField] : ['URL', takesOwnFields];
  const isParsed = (end: Node): boolean => {
    const call = parentOf(end);
    return isCall(call) && calleeName(call) === parser && endsOf(call).every(isOwn);
  };
  return (part === 'search' || part === 'href') && endsOf(node).length > 0 && endsOf(node).every(isParsed);
}

/** loginImplicitGrant and the helper decode the state twice, and loginPKCEGrant once. */
export function escapedStateOf({ options }: SdkLogin): Node | undefined {
  const escapes = (node: Node): boolean =>
    isCall(node)
      ? /^(encodeURI(Component)?|escape|URLSearchParams|param)$/.test(calleeName(node) ?? '')
      : Boolean(literalText(node)?.includes('%'));
  return optionValues(options, 'state').find((state) => contentsOf(state).some(escapes));
}
