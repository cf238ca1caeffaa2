import { parseExpression } from '@babel/parser';
import type { Comment, Node, Program } from '@babel/types';
import { messageOf } from '../errors.js';
import { memo } from '../memo.js';
import { extensionOf, kindOf } from './kinds.js';
import { MAX_NESTING, MAX_PARSE_SECONDS } from './limits.js';
import { attributeOf, readMarkup, type Element } from './markup.js';
import { locator, type Range } from './positions.js';
import type { Project } from './project.js';
import { isTypeScript, parseWithBabel } from './syntax/babel.js';
import { NotConverted, fromEstree } from './syntax/from-estree.js';
import { link } from './syntax/link.js';
import { parseNatively } from './syntax/native.js';
import { HAS_TEMPLATE_TAG, maskCdata, maskRazor, maskTemplateTags } from './template-tags.js';
import { isTimeout } from './time-limit.js';

/** A whole script file, a script element, or an event-handler attribute. Offsets count from the start of the file. */
export interface Script extends Range {
  program: Program;
  comments(): Comment[];
  isModule: boolean;
  isTypeScript: boolean;
  /** The number of errors that Babel can recover from, such as a name that is declared twice. */
  countErrors(): number;
  element?: Element;
  isHandler?: boolean;
}

export interface SourceFile {
  project: Project;
  path: string;
  text: string;
  scripts: Script[];
  elements: Element[];
  /** Scripts that could not be parsed. */
  failures: (Range & { reason: string })[];
  nodesByType: Map<string, Node[]>;
}

const SCRIPT_TYPE = /^\s*(|module|(text|application)\/(x-)?(javascript|ecmascript|babel|jsx|typescript))\s*(;|$)/i;

interface Tree extends Pick<Script, 'program' | 'comments' | 'countErrors'> {
  nodesByType: SourceFile['nodesByType'];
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

function nativeTree(file: SourceFile, code: string, start: number, language: string): Tree | 'syntax error' | undefined {
  const parsed = parseNatively(code, start, language);
  if (typeof parsed !== 'object') return parsed;
  const countErrors = (): number => {
    try {
      return parseWithBabel(code, start, language).errors?.length ?? 0;
    } catch {
      return 1;
    }
  };
  try {
    return { ...parsed, countErrors, nodesByType: link(parsed.program, file, fromEstree) };
  } catch (error) {
    if (error instanceof NotConverted) return undefined;
    throw error;
  }
}

function babelTree(file: SourceFile, code: string, start: number, language: string): Tree {
  const { program, comments, errors } = parseWithBabel(code, start, language);
  const countErrors = (): number => errors?.length ?? 0;
  return { program, comments: () => comments ?? [], countErrors, nodesByType: link(program, file) };
}

function treeOf(file: SourceFile, { start, end }: Range, language: string): Tree {
  const code = maskCdata(file.text.slice(start, end));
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

const locatorOf = memo((file: SourceFile) => locator(file.text));

function describeFailure(error: unknown, file: SourceFile): string {
  if (isTimeout(error)) return `Parsing took longer than the limit of ${MAX_PARSE_SECONDS} seconds.`;
  if (error instanceof RangeError) return `The code is nested too deeply (the limit is ${MAX_NESTING} levels).`;
  const { line, column } = locatorOf(file)((error as { pos?: number }).pos ?? 0);
  return `Syntax error at line ${line}, column ${column}: ${messageOf(error).replace(/\.?\s*\(\d+:\d+\)$/, '')}`;
}

function addScript(file: SourceFile, range: Range, language: string, facts: Partial<Script>): void {
  try {
    const { program, comments, countErrors, nodesByType } = treeOf(file, range, language);
    for (const [type, nodes] of nodesByType) {
      const earlier = file.nodesByType.get(type);
      if (earlier) for (const node of nodes) earlier.push(node);
      else file.nodesByType.set(type, nodes);
    }
    file.scripts.push({
      ...facts,
      start: range.start,
      end: range.end,
      program,
      comments,
      isModule: facts.isModule || program.body.some(({ type }) => /^(Import|Export)/.test(type)),
      isTypeScript: isTypeScript(language),
      countErrors,
    });
  } catch (error) {
    file.failures.push({ start: range.start, end: range.end, reason: describeFailure(error, file) });
  }
}

function addMarkupScripts(file: SourceFile): void {
  const isComponent = kindOf(file.path) === 'component';
  for (const element of file.elements) {
    const type = attributeOf(element, 'type')?.value ?? '';
    if (
      element.content &&
      SCRIPT_TYPE.test(type) &&
      file.text.slice(element.content.start, element.content.end).trim()
    ) {
      const language = attributeOf(element, 'lang')?.value.toLowerCase() ?? 'js';
      addScript(file, element.content, language, { element, isModule: isComponent || /module/i.test(type) });
    }
    if (isComponent) continue;
    for (const { name, raw, value } of element.attributes) {
      const scheme = name === 'href' ? /^javascript:/i.exec(value)?.[0] : /^on[a-z]+$/.test(name) ? '' : undefined;
      if (scheme === undefined) continue;
      addScript(file, { start: raw.start + scheme.length, end: raw.end }, 'js', { element, isHandler: true });
    }
  }
}

/** JSON, comments and all, is read as a module that exports it. */
function addJson(file: SourceFile): void {
  const range = { start: 0, end: file.text.length };
  try {
    const declaration = parseExpression(file.text, { attachComment: false, errorRecovery: true });
    const body = [{ ...range, type: 'ExportDefaultDeclaration', declaration }];
    const program = { ...range, type: 'Program', body } as unknown as Program;
    link(program, file);
    file.scripts.push({ ...range, program, comments: () => [], isModule: true, isTypeScript: false, countErrors: () => 0 });
  } catch (error) {
    file.failures.push({ ...range, reason: describeFailure(error, file) });
  }
}

export function parseFile(project: Project, path: string, text: string): SourceFile {
  const kind = kindOf(path);
  const isMarkup = kind === 'page' || kind === 'component';
  const elements = isMarkup ? readMarkup(path, text) : [];
  const file: SourceFile = { project, path, text, scripts: [], elements, failures: [], nodesByType: new Map() };
  const extension = extensionOf(path);
  if (isMarkup) addMarkupScripts(file);
  else if (kind === 'script')
    addScript(file, { start: 0, end: text.length }, extension, { isModule: /^m[jt]s$/.test(extension) });
  else addJson(file);
  return file;
}
