// Gets one script's linked tree from whichever parser suits it.
import { parseExpression } from '@babel/parser';
import type { Comment, Node, Program } from '@babel/types';
import type { ScriptSite } from '../embedded-scripts.js';
import { extensionOf, kindOf } from '../kinds.js';
import type { SourceFile } from '../parse.js';
import { HAS_TEMPLATE_TAG, maskCdata, maskRazor, maskTemplateTags } from '../template-tags.js';
import { parseWithBabel } from './babel.js';
import { NotConverted, fromEstree } from './from-estree.js';
import { link } from './link.js';
import { parseNatively } from './native.js';

export interface Tree {
  program: Program;
  nodesByType: Map<string, Node[]>;
  comments(): Comment[];
  /** The number of errors that Babel can recover from, such as a name that is declared twice. */
  countErrors(): number;
}

function unlessNotConverted(convert: () => Tree): Tree | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof NotConverted) return undefined;
    throw error;
  }
}

/** A tag that was masked to get a script parsed goes back into the string that holds it. */
function unmasked(tree: Tree, text: string): Tree {
  for (const node of [...tree.nodesByType.values()].flat()) {
    if (node.type === 'StringLiteral' && !text.startsWith(String(node.extra?.raw), node.start!))
      node.value = text.slice(node.start! + 1, node.end! - 1);
    else if (node.type === 'TemplateElement') {
      const raw = text.slice(node.start!, node.end!).replace(/\r\n?/g, '\n');
      if (raw !== node.value.raw) node.value = { raw, cooked: raw };
    }
  }
  return tree;
}

function nativeTree(
  file: SourceFile,
  code: string,
  start: number,
  language: string,
): Tree | 'syntax error' | undefined {
  const parsed = parseNatively(code, start, language);
  if (typeof parsed !== 'object') return parsed;
  const countErrors = (): number => {
    try {
      return parseWithBabel(code, start, language).errors?.length ?? 0;
    } catch {
      return 1;
    }
  };
  return unlessNotConverted(() => ({ ...parsed, countErrors, nodesByType: link(parsed.program, file, fromEstree) }));
}

function babelTree(file: SourceFile, code: string, start: number, language: string): Tree {
  const { program, comments, errors } = parseWithBabel(code, start, language);
  const countErrors = (): number => errors?.length ?? 0;
  return { program, comments: () => comments ?? [], countErrors, nodesByType: link(program, file) };
}

function treeOf(file: SourceFile, code: string, start: number, language: string): Tree {
  const plain = nativeTree(file, code, start, language);
  if (typeof plain === 'object') return plain;
  const isRazor = extensionOf(file.path) === 'cshtml';
  if (!isRazor && !HAS_TEMPLATE_TAG.test(code)) return babelTree(file, code, start, language);

  const masked = isRazor ? maskRazor(code) : maskTemplateTags(code);
  // In a page, a tag is the likely cause of an error, and Babel would be slow to fail in each of its dialects.
  const templated = plain && kindOf(file.path) === 'page' && nativeTree(file, masked, start, language);
  if (typeof templated === 'object') return unmasked(templated, file.text);
  try {
    return babelTree(file, code, start, language);
  } catch {
    return unmasked(babelTree(file, masked, start, language), file.text);
  }
}

export function scriptTree(file: SourceFile, { start, end, language, isExpression }: ScriptSite): Tree {
  const code = file.text.slice(start, end);
  if (!isExpression) return treeOf(file, maskCdata(code), start, language);
  // Brackets stand in for the quotes or braces around the code, and are then forgotten.
  const tree = treeOf(file, `(${code})`, start - 1, language);
  const [statement] = tree.program.body;
  if (statement?.type !== 'ExpressionStatement' || tree.program.body.length > 1)
    throw new SyntaxError('Not an expression');
  const { expression } = statement;
  expression.extra = { ...expression.extra, parenthesized: false };
  Object.assign(statement, { start: expression.start, end: expression.end });
  return tree;
}

function exporting(declaration: Node, file: SourceFile, convert?: (node: Node) => Node): Tree {
  const range = { start: 0, end: file.text.length };
  const body = [{ ...range, type: 'ExportDefaultDeclaration', declaration }];
  const program = { ...range, type: 'Program', body } as unknown as Program;
  link(program, file, convert);
  return { program, nodesByType: new Map(), comments: () => [], countErrors: () => 0 };
}

/** JSON, comments and all, is read as a module that exports it. */
export function jsonTree(file: SourceFile): Tree {
  const parsed = parseNatively(`(${file.text}\n)`, 0, 'js');
  const [statement, ...others] = typeof parsed === 'object' ? parsed.program.body : [];
  const value = statement?.type === 'ExpressionStatement' && !others.length ? statement.expression : undefined;
  const withoutBracket = (node: Node): Node =>
    node.start ? fromEstree(Object.assign(node, { start: node.start - 1, end: node.end! - 1 })) : node;
  const tree =
    value?.type === 'ParenthesizedExpression' &&
    unlessNotConverted(() => exporting(value.expression, file, withoutBracket));
  return tree || exporting(parseExpression(file.text, { attachComment: false, errorRecovery: true }), file);
}
