// Where the fragment goes from a variable, a property or a list.
import type { JSXOpeningElement, Node } from '@babel/types';
import { kindOf } from '../../source/kinds.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  contains,
  descendantsOf,
  fileOf,
  isCall,
  isMember,
  memberOn,
  nameOf,
  parentOf,
  routineOf,
  sourceOf,
  unwrap,
} from '../ast.js';
import { calleesOf } from '../origins.js';
import { ownerOfLocation } from '../sites/address.js';
import { isLogCall } from '../sites/url-trace.js';
import { readsOf, stepForward } from '../uses.js';
import { isDeclaration, variableOf } from '../variables.js';
import { changed, end, handedOver, NAMES_A_DESTINATION, tested, visited, type Carrier, type Next } from './carrier.js';

/** Reads of a URL object that come after its hash is replaced see none of the old one. */
export function losesHash({ node, isObject }: Carrier): boolean {
  const writes = isObject ? (variableOf(node)?.reads ?? []).flatMap((read) => memberOn(read) ?? []) : [];
  return writes.some(
    (member) =>
      nameOf(member) === 'hash' &&
      assignmentTo(member) &&
      assignmentTo(member)!.end! <= node.start! &&
      contains(parentOf(parentOf(assignmentTo(member)!)!)!, node) &&
      routineOf(member) === routineOf(node),
  );
}

/** Into a variable or a property, or out of a function. Where no read of it is known, something unseen may read it. */
export function copied(carrier: Carrier, target?: Node): Next {
  const values = stepForward(carrier) ?? [];
  const variable = target && variableOf(target);
  const isInTemplate = target && kindOf(fileOf(target).path) === 'component' && routineOf(target).type === 'Program';
  const copies = values.map((value) => ({ ...carrier, ...value }));
  if (isInTemplate && carrier.isFragment) return [...end(carrier, 'look'), ...copies];
  return copies.length || (variable && !variable.isGlobal) ? copies : handedOver(carrier);
}

function intoPattern(carrier: Carrier, pattern: Node): Next {
  if (carrier.form === 'pairs') return end(carrier, 'parse');
  const isSplitAtHash = pattern.type === 'ArrayPattern' && /split\(.#.(, ?2)?\)$/.test(sourceOf(carrier.node));
  return descendantsOf(pattern)
    .filter((name) => !isSplitAtHash || name !== pattern.elements[0])
    .filter((name) => name.type === 'Identifier' && variableOf(name)?.writes.includes(name))
    .flatMap((name): Next => {
      const part = carrier.isObject ? nameOf(parentOf(name)) : 'href';
      if (part === undefined) return end(carrier, 'look');
      if (part.startsWith('search') && carrier.form === 'query') return end(carrier, 'parse');
      const shape = part === 'hash' ? ({ form: 'hash', isFragment: true } as const) : {};
      return /^(hash|href)$/.test(part) ? readsOf(name).flatMap((read) => changed(carrier, read, shape)) : [];
    });
}

export function assigned(carrier: Carrier, target: Node): Next {
  if (/Pattern$/.test(target.type)) return intoPattern(carrier, target);
  // At the top of a classic script, `var location = …` declares nothing: it sends the browser away.
  if (isDeclaration(target) && nameOf(target) === 'location' && variableOf(target)?.isGlobal)
    return visited(carrier, 'load');
  if (!isMember(target) || unwrap(target.object).type === 'ThisExpression') return copied(carrier, target);
  const name = nameOf(target) ?? '';
  if (name === 'hash' && ownerOfLocation(target.object))
    return carrier.form === 'inside' ? end(carrier, 'quote') : visited({ ...carrier, form: 'hash' }, 'route');
  if (name === 'search') return carrier.isFragment ? end(carrier, 'query') : end(carrier, 'quote');
  const urls = name === 'hash' ? (variableOf(target.object)?.reads ?? []) : [];
  const later = urls.filter((url) => url.start! > carrier.node.end! && !memberOn(url)?.computed);
  if (later.some((url) => nameOf(memberOn(url)) !== 'hash') && isBuiltUrl(target.object))
    return later.flatMap((url) => changed(carrier, url, { form: 'link', isObject: true }));
  return /^(href|src|action|location)$/.test(name) ? visited(carrier, 'link') : copied(carrier, target);
}

/** An anchor element parses an address that is given as its `href`. */
export function anchorHashesOf(carrier: Carrier, write: Node): Next {
  const target = write.type === 'AssignmentExpression' && write.right === carrier.node ? write.left : undefined;
  if (!isMember(target) || nameOf(target) !== 'href' || ownerOfLocation(target.object)) return [];
  return (variableOf(target.object)?.reads ?? [])
    .flatMap((anchor) => memberOn(anchor) ?? [])
    .filter((member) => nameOf(member) === 'hash' && !assignmentTo(member))
    .flatMap((hash) => changed(carrier, hash, { form: 'hash', isFragment: true }));
}

function isBuiltUrl(name: Node): boolean {
  const declarator = parentOf(variableOf(name)!.writes[0] ?? name);
  return declarator?.type === 'VariableDeclarator' && isCall(declarator.init) && calleeName(declarator.init) === 'URL';
}

export function intoProperty(carrier: Carrier, property: Node): Next {
  const name = nameOf(property) ?? '';
  const holder = parentOf(parentOf(property)!);
  const isForRouter = isCall(holder) && /^(navigate\w*|push|replace|next)$/.test(calleeName(holder) ?? '');
  if (isForRouter && /^(hash|fragment)$/.test(name)) return visited({ ...carrier, form: 'link' }, 'route');
  if (property.type === 'JSXAttribute' && /^(to|href|src)$/.test(name)) {
    const element = nameOf((parentOf(property) as JSXOpeningElement).name) ?? '';
    return visited(carrier, /^(Navigate|Redirect)$/.test(element) ? 'route' : 'link');
  }
  if (name === 'url' && carrier.form === 'query') return end(carrier, 'query');
  if (NAMES_A_DESTINATION.test(name)) return stepForward(carrier)?.length ? copied(carrier) : end(carrier, 'quote');
  const isForUnknownCode = isCall(holder) && !calleesOf(holder).length && !isLogCall(holder);
  return [...(isForUnknownCode ? tested(carrier) : []), ...copied(carrier)];
}

export function intoArray(carrier: Carrier, array: Node): Next {
  const [holder, join] = [parentOf(array), memberOn(array)];
  if (isCall(holder) && /^use[A-Z]/.test(calleeName(holder) ?? '')) return [];
  if (nameOf(join) === 'join' && callOf(join!) && carrier.form !== 'pairs')
    return changed(carrier, callOf(join!)!, { form: /^(text|inside)$/.test(carrier.form) ? 'inside' : 'link' });
  return handedOver(carrier);
}
