// Where the fragment sits in a text that is made from the address, as that text is cut and joined.
import type { Node } from '@babel/types';
import { calleeName, fileOf, isMember, memberOn, nameOf, sourceOf, unwrap, type Call } from '../ast.js';
import { originNodes } from '../origins.js';
import { addressReadsIn, ownerOfLocation } from '../sites/address.js';
import { constantOf, textsOf } from '../text.js';

/**
 * `page`: at the end of this page's own address. `link`: at the end of some other address.
 * `hash`: alone, with its `#`. `text`: alone, without it. `pairs`: parsed.
 * `query`: in the query of a URL. `inside`: anywhere else in a longer text.
 */
export type Form = 'page' | 'link' | 'hash' | 'text' | 'pairs' | 'query' | 'inside';

export interface Shape {
  form: Form;
  /** The code has singled the fragment out, and does not merely hold an address that has one. */
  isFragment: boolean;
  /** A Location or a URL, and not yet text. */
  isObject?: boolean;
}

/** `lead` ends in the parameter's name and `=`. As the value of most, the fragment is an item or a route of the app's. */
export const formOfParameter = (lead: string): Form =>
  /(token|hash|fragment|auth|reply|response|data|params)\w{0,20}=$/i.test(lead) ? 'query' : 'inside';

const textOf = (node?: Node): string => (node ? (constantOf(node) ?? sourceOf(node)) : '');

function afterSplit(shape: Shape, call: Call): (Shape & { node: Node }) | undefined {
  const separator = textOf(call.arguments[0]);
  const index = nameOf(memberOn(call));
  if (/[&=]/.test(separator)) return { ...shape, node: call, form: 'pairs' };
  if (separator === '#' && index === '0') return undefined;
  // A separator that is not known may well be the `#`.
  if (separator.includes('#') || constantOf(call.arguments[0]) === undefined)
    return { node: call, form: 'text', isFragment: true };
  const keepsStart = shape.form !== 'page' || index === '0';
  return { ...shape, node: call, form: keepsStart ? shape.form : 'link' };
}

/** What is left after `slice`, `split`, `replace` or the like; undefined if the fragment is not. */
export function formAfterCut({ form, isFragment }: Shape, call: Call): (Shape & { node: Node }) | undefined {
  const name = calleeName(call) ?? '';
  const [first, second] = call.arguments.map(textOf);
  if (name === 'split') return afterSplit({ form, isFragment }, call);
  const result = (next: Form, singledOut = isFragment): Shape & { node: Node } => ({
    node: call,
    form: next,
    isFragment: singledOut,
  });
  if (name.startsWith('replace')) {
    if (/#\.[*+]/.test(first ?? '') && second === '') return undefined;
    if (!first?.replace(/\[\^[^\]]*\]/g, '').includes('#')) return result(form);
    if (/[?&]/.test(second ?? '')) return result('query', true);
    return result(form === 'hash' && !second?.includes('#') ? 'text' : form);
  }
  if (first === '0') return second?.includes('#') && !isFragment ? undefined : result(form);
  if (/(?:ndexOf|search)\(.#.\)$/.test(first ?? '')) return result('hash', true);
  if (form === 'hash' || first?.includes('#')) return result('text', true);
  return result(form === 'page' ? 'link' : form);
}

/** The operands of a concatenation, in order. */
function piecesOf(whole: Node): Node[] {
  const node = unwrap(whole);
  if (node.type === 'BinaryExpression' && node.operator === '+') return [node.left, node.right].flatMap(piecesOf);
  if (node.type === 'AssignmentExpression') return [node.left, node.right];
  if (node.type !== 'TemplateLiteral') return [node];
  const quasis = node.quasis.filter(({ value }) => value.raw);
  return [...quasis, ...node.expressions].sort((a, b) => a.start! - b.start!);
}

const textsOfPiece = (piece: Node): string[] => (piece.type === 'TemplateElement' ? [piece.value.raw] : textsOf(piece));

/** Whether these pieces spell this page's own path, with any query. */
function staysOnPage(pieces: Node[]): boolean {
  const partOf = (piece: Node): string | undefined => {
    const [origin, ...others] = originNodes(piece);
    if (!origin || others.length) return undefined;
    if (addressReadsIn(fileOf(origin)).get(origin)?.part === 'search') return 'search';
    return isMember(origin) && ownerOfLocation(origin.object) === 'browser' ? nameOf(origin) : undefined;
  };
  const isHost = (piece: Node): boolean =>
    /^(origin|protocol|host)$/.test(partOf(piece) ?? '') || textsOfPiece(piece)[0] === '//';
  const path = pieces.find((piece) => !isHost(piece));
  return !!path && (/^(pathname|search)$/.test(partOf(path) ?? '') || /^\?/.test(textsOfPiece(path)[0]!));
}

/** The form of a concatenation that holds `node`; undefined where it only quotes an address, as a parameter does. */
export function formAfter({ node, form, isFragment }: Shape & { node: Node }, whole: Node): Form | undefined {
  const before = piecesOf(whole).filter(({ end }) => end! <= node.start!);
  const lead = before.length ? textsOfPiece(before.at(-1)!)[0]!.slice(-60) : '';
  if (before.length <= 1 && !lead) return form === 'pairs' ? 'text' : form;
  if (!isFragment) return form === 'page' || lead.endsWith('=') ? undefined : 'link';
  if (lead.endsWith('=')) return formOfParameter(lead);
  const hasMark = form === 'hash' || form === 'link' || form === 'page' || /#!?\/?$/.test(lead);
  if (!hasMark) return form === 'query' || /[?&]$/.test(lead) ? 'query' : 'inside';
  if (before.length === 1 && lead.startsWith('#')) return 'hash';
  return staysOnPage(before) ? 'page' : 'link';
}
