// Code that reads the page's address.
import type { Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  callsNamed,
  isCall,
  isFunction,
  isMember,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  propertiesNamed,
  receiverOf,
  unwrap,
  wrapped,
} from '../ast.js';
import { originNodes } from '../origins.js';
import { occurrencesOf, variableOf } from '../variables.js';

/** `fragment` is the hash without its `#`, as Angular gives it. */
export type AddressPart = 'hash' | 'fragment' | 'href' | 'search';

export interface AddressRead {
  node: Node;
  part: AddressPart;
  /** False for the address of another window, such as a popup that the app polls. */
  isOwn: boolean;
}

const OWN_LOCATION =
  /^((this\.)?([_$]?window|_?doc(ument)?|win)\.)?location$|^(this\.)?props\.location$|^(this\.)?\$route$/;
const ROUTER_HOOK = /^use(Location|Route)$/;

/** Whose location an expression is, if it is one. */
export function locationOwner(node: Node): 'own' | 'other' | undefined {
  const path = pathOf(node) ?? '';
  if (OWN_LOCATION.test(path) && !variableOf(unwrap(node))?.writes.length) return 'own';
  if (isMember(unwrap(node)) && nameOf(unwrap(node)) === 'location' && path !== 'this.location') return 'other';
  for (const origin of originNodes(node)) {
    if (OWN_LOCATION.test(pathOf(origin) ?? '') || (isCall(origin) && ROUTER_HOOK.test(calleeName(origin) ?? '')))
      return 'own';
  }
  return undefined;
}

function destructuredReads(file: SourceFile, part: 'hash' | 'href' | 'search'): AddressRead[] {
  return propertiesNamed(file, part).flatMap((property) => {
    const pattern = parentOf(property)!;
    if (property.type !== 'ObjectProperty' || pattern.type !== 'ObjectPattern') return [];
    const holder = parentOf(pattern)!;
    const owner =
      holder.type === 'VariableDeclarator' && holder.init
        ? locationOwner(holder.init)
        : nameOf(holder) === 'location' && 'own';
    return owner ? { node: property.value, part, isOwn: owner === 'own' } : [];
  });
}

/** `location` used as a string: `new URL(location)`, `location.toString()`, `${location}`. */
function wholeLocationReads(file: SourceFile): AddressRead[] {
  const bare = occurrencesOf(file, 'location');
  return [...bare, ...membersNamed(file, 'location')].flatMap((location) => {
    const parent = parentOf(wrapped(location))!;
    const asText = isMember(parent) && nameOf(parent) === 'toString' ? callOf(parent) : undefined;
    const isOperand = isCall(parent)
      ? /^(URL|String)$/.test(calleeName(parent) ?? '')
      : /^(BinaryExpression|TemplateLiteral)$/.test(parent.type);
    const owner = (asText || isOperand) && locationOwner(location);
    return owner ? { node: asText ?? location, part: 'href' as const, isOwn: owner === 'own' } : [];
  });
}

function frameworkReads(file: SourceFile): AddressRead[] {
  const own = (node: Node, part: AddressPart): AddressRead => ({ node, part, isOwn: true });
  const fragments = membersNamed(file, 'fragment').flatMap((member) => {
    const path = pathOf(member.object) ?? '';
    if (/snapshot$/i.test(path)) return own(member, 'fragment');
    const subscription = /route$/i.test(path) ? callOf(parentOf(member)!) : undefined;
    const [first] = subscription?.arguments ?? [];
    // In a pipe, the listener is the first operator's.
    const listener = isCall(first) ? first.arguments[0] : first;
    return isFunction(listener) && listener.params[0] ? own(listener.params[0], 'fragment') : [];
  });
  const angularJs = ['hash', 'url', 'path', 'absUrl']
    .flatMap((name) => callsNamed(file, name))
    .filter((call) => !call.arguments.length && /\$location$/.test(pathOf(receiverOf(call)) ?? ''))
    // AngularJS's router reshapes the fragment, so the text is not the browser's own.
    .map((node): AddressRead => ({ node, part: 'fragment', isOwn: false }));
  const documentUrl = membersNamed(file, 'URL').filter((member) => pathOf(member) === 'document.URL');
  // A router's URL has the fragment but not the origin, so it is not the browser's own text either.
  const routers = ['url', 'asPath', 'fullPath']
    .flatMap((name) => membersNamed(file, name))
    .filter((member) => /(^|\.)[_$]?router?$/.test(pathOf(member.object) ?? ''))
    .map((node): AddressRead => ({ node, part: 'href', isOwn: false }));
  return [...fragments, ...angularJs, ...routers, ...documentUrl.map((member) => own(member, 'href'))];
}

export const addressReadsIn = memo((file: SourceFile): Map<Node, AddressRead> => {
  const parts = (['hash', 'href', 'search'] as const).flatMap((part) => [
    ...membersNamed(file, part).flatMap((member): AddressRead | [] => {
      const owner = assignmentTo(member)?.operator === '=' ? undefined : locationOwner(member.object);
      return owner ? { node: member, part, isOwn: owner === 'own' } : [];
    }),
    ...destructuredReads(file, part),
  ]);
  return new Map([...parts, ...wholeLocationReads(file), ...frameworkReads(file)].map((read) => [read.node, read]));
});

/** The reads that can see the fragment. */
export const fragmentReadsIn = (file: SourceFile): AddressRead[] =>
  [...addressReadsIn(file).values()].filter(({ part }) => part !== 'search');
