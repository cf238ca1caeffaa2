import type { Comment, Node } from '@babel/types';
import { fileOf, isCall, nodesOf, parentOf, scriptOf } from '../analysis/ast.js';
import { memo } from '../model/memo.js';
import type { SourceFile } from '../source/parse.js';

export interface Style {
  quote: string;
  semicolon: string;
  newline: string;
  /** One level. */
  indent: string;
}

const mostly = <Item>(items: Item[], test: (item: Item) => boolean): boolean =>
  items.filter(test).length * 2 > items.length;

export const newlineOf = (text: string): string =>
  mostly(text.match(/\r?\n/g) ?? [], (end) => end === '\r\n') ? '\r\n' : '\n';

function indentUnitOf(text: string): string {
  const indents = text.match(/^[ \t]+(?=[^\s*])/gm) ?? [];
  if (mostly(indents, (indent) => indent.startsWith('\t'))) return '\t';
  return indents.length && indents.filter((indent) => indent.length % 4).length * 5 < indents.length ? '    ' : '  ';
}

export const styleOf = memo((file: SourceFile): Style => {
  const { text } = file;
  const strings = nodesOf(file, 'StringLiteral').filter((node) => parentOf(node)?.type !== 'JSXAttribute');
  const statements = nodesOf(
    file,
    'ExpressionStatement',
    'ReturnStatement',
    'ImportDeclaration',
    'VariableDeclaration',
  );
  return {
    quote: mostly(strings, (node) => text[node.start!] === '"') ? '"' : "'",
    semicolon: mostly(statements, (node) => text[node.end! - 1] !== ';' && !scriptOf(node).isHandler) ? '' : ';',
    newline: newlineOf(text),
    indent: indentUnitOf(text),
  };
});

/** A string literal for use at `node`. */
export function quoted(value: string, node: Node): string {
  const file = fileOf(node);
  const script = scriptOf(node);
  // An event handler sits inside the quotes of its attribute.
  const quote = script.isHandler ? (file.text[script.end] === "'" ? '"' : "'") : styleOf(file).quote;
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replaceAll('\\"', '"')
    .replaceAll(quote, `\\${quote}`)
    .replaceAll('</', '<\\/');
  return quote + escaped + quote;
}

export function lineStartOf(text: string, offset: number): number {
  return offset ? text.lastIndexOf('\n', offset - 1) + 1 : 0;
}

export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))![0];

export const startsLine = (text: string, offset: number): boolean =>
  !text.slice(lineStartOf(text, offset), offset).trim();

/** What goes between an entry of a list and a new one after it: a line of its own, if that entry has one. */
export function gapAfter(entry: Node): string {
  const file = fileOf(entry);
  return startsLine(file.text, entry.start!) ? styleOf(file).newline + indentAt(file.text, entry.start!) : ' ';
}

/** Whether a comment has its lines to itself, directly above the code at `offset`. */
export const standsAbove = (text: string, comment: Comment, offset: number): boolean =>
  /^[ \t]*\r?\n[ \t]*$/.test(text.slice(comment.end!, offset)) && startsLine(text, comment.start!);

const TAKES_ANY_EXPRESSION =
  /^(VariableDeclarator|AssignmentExpression|ReturnStatement|ArrowFunctionExpression|ObjectProperty|IfStatement|TemplateLiteral|ArrayExpression|JSXExpressionContainer|ClassProperty)$/;

/** Adds brackets where an expression with an operator needs them in the place of `node`. */
export function fitted(code: string, node: Node): string {
  const parent = parentOf(node)!;
  const isArgument = isCall(parent) && parent.callee !== node;
  return / (\|\||&&|\?) /.test(code) &&
    !TAKES_ANY_EXPRESSION.test(parent.type) &&
    !isArgument &&
    !node.extra?.parenthesized
    ? `(${code})`
    : code;
}
