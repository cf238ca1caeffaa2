// Turns nodes that go into edits that leave no stray comma, comment or blank line behind.
import type { Node } from '@babel/types';
import { ancestorsOf, fileOf, parentOf, placeOf, scriptOf, siblingsOf } from '../analysis/ast.js';
import { groupBy } from '../model/collections.js';
import type { Range } from '../source/positions.js';
import type { Edit } from './rewrite.js';
import { lineStartOf, standsAbove, startsLine } from './style.js';

/** Pragmas, notices, and markers that have a partner further down. */
const NOT_ABOUT_THE_CODE = /eslint-|@ts-|@flow|[Cc]opyright|[Ll]icen[cs]e|#(end)?region|\b(START|BEGIN|END)\b|\{\{\{/;

function listHolding(node: Node): Node[] | undefined {
  const parent = parentOf(node)!;
  if (parent.type === 'VariableDeclaration') return parent.declarations;
  if (parent.type === 'ImportDeclaration') return parent.specifiers;
  return parent.type === 'ObjectPattern' || parent.type === 'ObjectExpression' ? parent.properties : undefined;
}

function listRanges(list: Node[], going: Set<Node>): Range[] {
  const { text } = fileOf(list[0]!);
  const lastKept = list.findLast((item) => !going.has(item));
  return list.flatMap((item, index): Range | [] => {
    const next = list[index + 1];
    if (!going.has(item)) return [];
    const crossesBrace = item.type !== 'ImportSpecifier' && next?.type === 'ImportSpecifier';
    if (lastKept && item.start! < lastKept.start!)
      return { start: item.start!, end: crossesBrace ? text.indexOf('{', item.end!) : next!.start! };
    const closesBrace = !next && item.type === 'ImportSpecifier' && lastKept?.type !== 'ImportSpecifier';
    return {
      start: list[index - 1]?.end ?? item.start!,
      end: closesBrace ? text.indexOf('}', item.end!) + 1 : item.end!,
    };
  });
}

/** Whole lines where the node has them to itself, with the comments directly above it. */
function lineRange(node: Node): Range {
  const { text } = fileOf(node);
  const rest = /^[ \t]*[;,]?[ \t]*(\/\/[^\r\n]*)?\r?\n/.exec(text.slice(node.end!, node.end! + 400));
  if (!rest || !startsLine(text, node.start!)) return { start: node.start!, end: node.end! };
  let start = node.start!;
  const comments = node.type === 'ImportDeclaration' ? [] : scriptOf(node).comments.filter(({ end }) => end! <= start);
  for (const comment of comments.toReversed()) {
    if (!standsAbove(text, comment, start) || NOT_ABOUT_THE_CODE.test(comment.value)) break;
    start = comment.start!;
  }
  return { start: lineStartOf(text, start), end: node.end! + rest[0].length };
}

function merged(ranges: Range[], text: string): Range[] {
  const result: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    const touches =
      last &&
      (range.start <= last.end || (text[last.end - 1] === '\n' && /^\s*\n$/.test(text.slice(last.end, range.start))));
    if (touches) last.end = Math.max(last.end, range.end);
    else result.push({ ...range });
  }
  return result;
}

/** Takes one of the two blank lines around a gap, or the one that would be left at the edge of a block. */
function closeGap({ start, end }: Range, text: string): Range {
  if (text[end - 1] !== '\n') return { start, end };
  const before = text.slice(Math.max(start - 200, 0), start);
  const blankAfter = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200))?.[0];
  const blankBefore = /(?<=\n)[ \t]*\r?\n$/.exec(before)?.[0];
  if (blankAfter && (blankBefore || !start || /([{]|<script[^>]*>)\s*$/.test(before)))
    return { start, end: end + blankAfter.length };
  return blankBefore && /^\s*(\}|<\/script|$)/.test(text.slice(end, end + 200))
    ? { start: start - blankBefore.length, end }
    : { start, end };
}

export function removalEdits(removals: Set<Node>): Edit[] {
  const going = new Set(removals);
  for (const node of removals) {
    const parent = parentOf(node)!;
    if (/Declaration$/.test(parent.type) && listHolding(node)?.every((item) => removals.has(item))) going.add(parent);
  }
  const outermost = [...going].filter((node) => ![...ancestorsOf(node)].some((ancestor) => going.has(ancestor)));
  return [...groupBy(outermost, fileOf)].flatMap(([{ path, text }, nodes]) => {
    const isListed = (node: Node): boolean => Boolean(listHolding(node)) && node.type !== 'ObjectMethod';
    const isLoneBody = (node: Node): boolean => /Statement$|Declaration$/.test(node.type) && !siblingsOf(node);
    const lists = [...new Set(nodes.filter(isListed).map((node) => listHolding(node)!))].flatMap((list) =>
      listRanges(list, going),
    );
    const lines = nodes.filter((node) => !isListed(node) && !isLoneBody(node)).map(lineRange);
    const ranges = merged([...lists, ...lines], text).map((range) => closeGap(range, text));
    return [
      ...ranges.map((range) => ({ ...range, path, text: '' })),
      ...nodes.filter(isLoneBody).map((node) => ({ ...placeOf(node), text: '{}' })),
    ];
  });
}
