// Gets one script's linked tree, also where it holds a template's tags.
import { parseExpression } from '@babel/parser';
import type { Comment, Node, Program } from '@babel/types';
import type { ScriptSite } from '../embedded-scripts.js';
import { extensionOf } from '../kinds.js';
import type { SourceFile } from '../parse.js';
import { HAS_TEMPLATE_TAG, maskCdata, maskRazor, maskTemplateTags } from '../template-tags.js';
import { parseWithBabel } from './babel.js';
import { link } from './link.js';

export interface Tree {
  program: Program;
  nodesByType: Map<string, Node[]>;
  comments: Comment[];
  /** The number of errors that Babel can recover from, such as a name that is declared twice. */
  errorCount: number;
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

function babelTree(file: SourceFile, code: string, start: number, language: string): Tree {
  const { program, comments, errors } = parseWithBabel(code, start, language);
  return { program, comments: comments ?? [], errorCount: errors?.length ?? 0, nodesByType: link(program, file) };
}

function treeOf(file: SourceFile, code: string, start: number, language: string): Tree {
  const isRazor = extensionOf(file.path) === 'cshtml';
  if (!isRazor && !HAS_TEMPLATE_TAG.test(code)) return babelTree(file, code, start, language);

  const masked = isRazor ? maskRazor(code) : maskTemplateTags(code);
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

/** JSON, comments and all, is read as a module that exports it. */
export function jsonTree(file: SourceFile): Tree {
  const declaration = parseExpression(file.text, { attachComment: false, errorRecovery: true });
  const range = { start: 0, end: file.text.length };
  const body = [{ ...range, type: 'ExportDefaultDeclaration', declaration }];
  const program = { ...range, type: 'Program', body } as unknown as Program;
  link(program, file);
  return { program, nodesByType: new Map(), comments: [], errorCount: 0 };
}
