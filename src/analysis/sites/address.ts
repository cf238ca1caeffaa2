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
  literalText,
  memberOn,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  propertiesNamed,
  receiverOf,
  unwrap,
  wrapped,
} from '../ast.js';
import { originNodes, writtenValues } from '../origins.js';
import { readsOf } from '../uses.js';
import { isBuiltIn, occurrencesOf } from '../variables.js';
import { helperCalledBy } from './helper-calls.js';

/** `fragment` is the hash without its `#`, as Angular gives it. */
export type AddressPart = 'hash' | 'fragment' | 'href' | 'search';

/** Who gives the address: this window, a router that keeps a copy of it, or another window such as a popup. */
export type AddressOwner = 'browser' | 'router' | 'other';

export interface AddressRead {
  node: Node;
  part: AddressPart;
  owner: AddressOwner;
}

const OWN_WINDOW = /^(self|globalThis|WINDOW|DOCUMENT|(this\.)?([_$]?window|[_$]?doc(ument)?|win))$|\.defaultView$/;
const ROUTER_COPY =
  /^(this\.)?(props\.location|\$route)$|(history|[rR]outer)\.(location|currentRoute(\.value)?)$|^\$?page\.url$/;
const ROUTER_HOOK = /^use(Location|Route|BrowserLocation)$/;
/** What code calls a location that a router or an injector hands to it. */
const NAMES_A_LOCATION = /^(to|_?(platform|current|new)?(location|route))$/i;

function isOwnWindow(node: Node): boolean {
  const candidates = [unwrap(node), ...originNodes(node)];
  const isOpened = (origin: Node): boolean =>
    isCall(origin) ? /^open/.test(calleeName(origin) ?? '') : /^(contentWindow|opener)$/.test(nameOf(origin) ?? '');
  return !candidates.some(isOpened) && candidates.some((origin) => OWN_WINDOW.test(pathOf(origin) ?? ''));
}

/** The object that `location` is taken from, in `x.location` or `const { location } = x`. */
function holderOfLocation(node: Node): Node | undefined {
  if (isMember(node)) return nameOf(node) === 'location' ? node.object : undefined;
  const property = parentOf(node);
  const declarator = property?.type === 'ObjectProperty' ? parentOf(parentOf(property)!) : undefined;
  const isTaken = declarator?.type === 'VariableDeclarator' && declarator.id === parentOf(property!);
  return isTaken && nameOf(property) === 'location' ? (declarator.init ?? undefined) : undefined;
}

function ownerOfOrigin(node: Node): AddressOwner | undefined {
  if (isCall(node)) return ROUTER_HOOK.test(calleeName(node) ?? '') ? 'router' : undefined;
  if (isBuiltIn(node, 'location')) return 'browser';
  if (ROUTER_COPY.test(pathOf(node) ?? '')) return 'router';
  const holder = holderOfLocation(node);
  if (!holder || unwrap(holder).type === 'ThisExpression') return undefined;
  return isOwnWindow(holder) ? 'browser' : pathOf(holder)?.endsWith('props') ? 'router' : 'other';
}

/** Whose address an expression holds, if it is a location or a router's copy of one. */
export function ownerOfLocation(node: Node): AddressOwner | undefined {
  if (helperCalledBy(unwrap(node))) return undefined;
  const direct = ownerOfOrigin(unwrap(node));
  if (direct && direct !== 'other') return direct;
  const owners = originNodes(node).map(ownerOfOrigin);
  return (['browser', 'router', 'other'] as const).find((owner) => owners.includes(owner)) ?? direct;
}

/** Whether a location is this page's, so that code which sets it sends the user away. */
export function locationOwner(node: Node): 'own' | 'other' | undefined {
  const owner = ownerOfLocation(node);
  if (owner) return owner === 'other' ? owner : 'own';
  return originNodes(node).some((origin) => pathOf(origin) === 'location') ? 'own' : undefined;
}

/** Few things but an address have a hash or a query, so for those parts a telling name is enough. */
function ownerOfPart(object: Node, part: AddressPart): AddressOwner | undefined {
  if (helperCalledBy(unwrap(object))) return undefined;
  const isHandedIn = (origin: Node): boolean => NAMES_A_LOCATION.test(nameOf(origin) ?? '');
  return ownerOfLocation(object) ?? (part !== 'href' && originNodes(object).some(isHandedIn) ? 'router' : undefined);
}

function partReads(file: SourceFile, part: 'hash' | 'href' | 'search'): AddressRead[] {
  const members = membersNamed(file, part).flatMap((node): AddressRead | [] => {
    const owner = assignmentTo(node) ? undefined : ownerOfPart(node.object, part);
    return owner ? { node, part, owner } : [];
  });
  const destructured = propertiesNamed(file, part).flatMap((property): AddressRead | [] => {
    const pattern = parentOf(property)!;
    if (property.type !== 'ObjectProperty' || pattern.type !== 'ObjectPattern') return [];
    const [given] = writtenValues(pattern).flatMap(({ node }) => (node !== pattern && ownerOfPart(node, part)) || []);
    const owner = given ?? (nameOf(parentOf(pattern)) === 'location' ? 'router' : undefined);
    const node = property.value.type === 'AssignmentPattern' ? property.value.left : property.value;
    return owner ? { node, part, owner } : [];
  });
  return [...members, ...destructured];
}

/** The expressions in a file that name a window's location. */
export const locationsIn = (file: SourceFile): Node[] => [
  ...occurrencesOf(file, 'location'),
  ...membersNamed(file, 'location'),
];

/** `location` used as a string: `new URL(location)`, `location.toString()`, `${location}`, `$(location).attr('hash')`. */
export function textReadOf(location: Node): AddressRead | undefined {
  const parent = parentOf(wrapped(location))!;
  const read = (node: Node, part: AddressPart = 'href'): AddressRead | undefined => {
    const owner = ownerOfLocation(location);
    return owner && owner !== 'router' ? { node, part, owner } : undefined;
  };
  if (isMember(parent)) return nameOf(parent) === 'toString' && callOf(parent) ? read(callOf(parent)!) : undefined;
  if (parent.type === 'TemplateLiteral' || (parent.type === 'BinaryExpression' && parent.operator === '+'))
    return read(location);
  if (!isCall(parent)) return undefined;
  if (/^(URL|String)$/.test(calleeName(parent) ?? '')) return read(location);
  const getter = /^(\$|jQuery)$/.test(calleeName(parent) ?? '') && memberOn(parent) && callOf(memberOn(parent)!);
  const part = getter && getter.arguments.length === 1 && literalText(getter.arguments[0]);
  return getter && (part === 'hash' || part === 'href' || part === 'search') ? read(getter, part) : undefined;
}

const fromRouter = (node: Node, part: AddressPart): AddressRead => ({ node, part, owner: 'router' });

function angularReads(file: SourceFile): AddressRead[] {
  const fragments = membersNamed(file, 'fragment').flatMap((member) => {
    const path = pathOf(member.object) ?? '';
    if (/snapshot$/i.test(path)) return fromRouter(member, 'fragment');
    if (!/route$/i.test(path)) return [];
    const subscription = memberOn(member) && callOf(memberOn(member)!);
    // In a guard, the route is itself a snapshot.
    if (!/^(subscribe|pipe)$/.test(nameOf(memberOn(member)) ?? '')) return fromRouter(member, 'fragment');
    // In a pipe, the listener is the first operator's.
    const listeners = subscription?.arguments.map((given): Node | undefined =>
      isCall(given) ? given.arguments[0] : given,
    );
    const parameter = listeners?.find(isFunction)?.params[0];
    return parameter ? fromRouter(parameter, 'fragment') : [];
  });
  const services = ['hash', 'url', 'path', 'absUrl'].flatMap((name) =>
    callsNamed(file, name).flatMap((node): AddressRead | [] => {
      const service = pathOf(receiverOf(node)) ?? '';
      const [given] = node.arguments;
      if (/location$/i.test(service) && name === 'path' && given?.type === 'BooleanLiteral')
        return fromRouter(node, 'href');
      if (given || !service.endsWith('$location')) return [];
      // AngularJS may show the fragment as a path, which is not the text of this page's address.
      if (name === 'url' || name === 'path') return { node, part: 'fragment', owner: 'other' };
      return fromRouter(node, name === 'hash' ? 'fragment' : 'href');
    }),
  );
  return [...fragments, ...services];
}

/** A composable that gives the hash, itself or as the `value` of a ref. */
function hookReads(file: SourceFile): AddressRead[] {
  return ['useRouteHash', 'useHash'].flatMap((name) =>
    callsNamed(file, name).flatMap((call) => {
      const declarator = parentOf(wrapped(call))!;
      const uses = declarator.type === 'VariableDeclarator' ? readsOf(declarator.id) : [call];
      const values = uses.flatMap((use) => (nameOf(memberOn(use)) === 'value' ? memberOn(use)! : []));
      return values.filter((value) => !assignmentTo(value)).map((value) => fromRouter(value, 'hash'));
    }),
  );
}

function wholeAddressReads(file: SourceFile): AddressRead[] {
  const ofDocument = ['URL', 'documentURI', 'baseURI']
    .flatMap((name) => membersNamed(file, name))
    .filter(({ object }) => /doc(ument)?$/i.test(pathOf(object) ?? '') && isOwnWindow(object));
  const ofNavigation = membersNamed(file, 'url').filter((member) => pathOf(member) === 'navigation.currentEntry.url');
  const ofRouter = ['url', 'asPath', 'fullPath']
    .flatMap((name) => membersNamed(file, name))
    .filter((member) => !assignmentTo(member))
    .filter(
      (member) =>
        /(^|\.)[_$]?router?$/i.test(pathOf(member.object) ?? '') ||
        (nameOf(member) === 'fullPath' && ownerOfPart(member.object, 'hash') === 'router'),
    );
  return [
    ...[...ofDocument, ...ofNavigation].map((node): AddressRead => ({ node, part: 'href', owner: 'browser' })),
    ...ofRouter.map((node) => fromRouter(node, 'href')),
    ...locationsIn(file).flatMap((location) => textReadOf(location) ?? []),
  ];
}

export const addressReadsIn = memo((file: SourceFile): Map<Node, AddressRead> => {
  const parts = (['hash', 'href', 'search'] as const).flatMap((part) => partReads(file, part));
  const reads = [...parts, ...wholeAddressReads(file), ...angularReads(file), ...hookReads(file)];
  return new Map(reads.map((read) => [read.node, read]));
});

/** The reads that can see the fragment. */
export const fragmentReadsIn = (file: SourceFile): AddressRead[] =>
  [...addressReadsIn(file).values()].filter(({ part }) => part !== 'search');
