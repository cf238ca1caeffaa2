// The places where code gives an OAuth parameter its value, in any of the usual ways.
import type { Node } from '@babel/types';
import { memo, memoByName } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import {
  assignmentTo,
  calleeName,
  isCall,
  membersNamed,
  nameOf,
  nodesOf,
  parentOf,
  placeOf,
  propertiesNamed,
  receiverOf,
  sourceOf,
  unwrap,
  wrapped,
  type Place,
} from '../ast.js';
import { HOLE, textsOf } from '../text.js';
import { readsOf } from '../uses.js';

export interface Parameter {
  /** The string, property, call or assignment that names it. */
  node: Node;
  place: Place;
  /** The expression that gives the value, unless that is written in the same string. */
  value?: Node;
  written?: Place & { text: string };
  /** The expressions that hold the parameter once it is set. */
  holders: Node[];
}

const SETTER = /^(set|append|add|put|(add|set|append|with)\w*Param\w*)$/;

export const stringsIn = memo((file: SourceFile): Node[] => nodesOf(file, 'StringLiteral', 'TemplateElement'));

/** The operand that comes next in a concatenation. */
function following(piece: Node): Node | undefined {
  const parent = parentOf(piece)!;
  const leftmost = (node: Node): Node =>
    node.type === 'BinaryExpression' && node.operator === '+' ? leftmost(node.left) : node;
  if (piece.type === 'TemplateElement' && parent.type === 'TemplateLiteral') {
    return parent.expressions[parent.quasis.indexOf(piece)] ?? following(parent);
  }
  if (parent.type === 'BinaryExpression' && parent.operator === '+')
    return parent.left === piece ? leftmost(parent.right) : following(parent);
  const list: (Node | null)[] =
    parent.type === 'ArrayExpression'
      ? parent.elements
      : isCall(parent) && calleeName(parent) === 'concat'
        ? parent.arguments
        : [];
  return list[list.indexOf(piece) + 1] ?? undefined;
}

function inQueryStrings(file: SourceFile, name: string): Parameter[] {
  if (!file.text.includes(`${name}=`)) return [];
  const pattern = new RegExp(
    `(?<=^['"]?|[?&]|&amp;)([\\s\\\\]{0,80})${name}=((?:[^&#"'\\\\\\s<>]| (?=\\w*token|code))*)`,
    'g',
  );
  return stringsIn(file).flatMap((node) => {
    const source = sourceOf(node);
    if (!source.includes(`${name}=`)) return [];
    const holder = node.type === 'TemplateElement' ? parentOf(node)! : node;
    const contentEnd = node.end! - (node.type === 'StringLiteral' ? 1 : 0);
    return [...source.matchAll(pattern)].map(({ index, 0: whole, 1: gap = '', 2: text = '' }) => {
      const place = {
        path: file.path,
        start: node.start! + index + gap.length,
        end: node.start! + index + whole.length,
      };
      const continued = place.end === contentEnd ? following(node) : undefined;
      const written = { ...place, start: place.end - text.length, text };
      return { node, place, holders: [holder], ...(text || !continued ? { written } : { value: continued }) };
    });
  });
}

/** The object that a setter or an assignment changes, wherever it is read. */
export function laterReadsOf(object: Node): Node[] {
  const plain = unwrap(object);
  return nameOf(plain) === 'searchParams' && 'object' in plain ? laterReadsOf(plain.object) : readsOf(plain);
}

function asFirstOfPair(key: Node): Parameter[] {
  const parent = parentOf(wrapped(key))!;
  const pair =
    parent.type === 'ArrayExpression'
      ? parent.elements
      : isCall(parent) && SETTER.test(calleeName(parent) ?? '')
        ? parent.arguments
        : [];
  const [value] = pair.slice(pair.indexOf(wrapped(key) as never) + 1);
  if (!value || pair.at(-2) !== wrapped(key) || (parent.type === 'ArrayExpression' && pair.length !== 2)) return [];
  const receiver = isCall(parent) && receiverOf(parent);
  return [
    { node: parent, place: placeOf(parent), value, holders: [parent, ...(receiver ? laterReadsOf(receiver) : [])] },
  ];
}

export const parametersNamed = memoByName((file: SourceFile, name: string): Parameter[] => {
  if (!file.text.includes(name)) return [];
  const properties = propertiesNamed(file, name).flatMap((node) => {
    const object = parentOf(node)!;
    return node.type === 'ObjectProperty' && object.type === 'ObjectExpression'
      ? { node, place: placeOf(node), value: node.value, holders: [object] }
      : [];
  });
  const assignments = membersNamed(file, name).flatMap((member) => {
    const node = assignmentTo(member);
    return node ? { node, place: placeOf(node), value: node.right, holders: laterReadsOf(member.object) } : [];
  });
  const pairs = nodesOf(file, 'StringLiteral')
    .filter(({ value }) => value === name)
    .flatMap(asFirstOfPair);
  return [...inQueryStrings(file, name), ...properties, ...assignments, ...pairs];
});

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function valuesOf({ value, written }: Parameter): string[] {
  if (value) return textsOf(value);
  const text = written?.text ?? '';
  return [/<%|<\?|\{\{/.test(text) ? HOLE : percentDecoded(text)];
}
