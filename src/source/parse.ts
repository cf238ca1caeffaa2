import type { Node } from '@babel/types';
import { messageOf } from '../model/errors.js';
import { memo } from '../model/memo.js';
import { UNCLEAR_ENCODING } from './encoding.js';
import { extensionOf, kindOf } from './kinds.js';
import { MAX_NESTING, MAX_PARSE_SECONDS } from './limits.js';
import { attributeOf, readMarkup, type Element } from './markup.js';
import { locator, type Range } from './positions.js';
import type { Project } from './project.js';
import { isTypeScript } from './syntax/babel.js';
import { jsonTree, scriptTree, type Tree } from './syntax/tree.js';
import { isTimeout } from './time-limit.js';

/** A whole script file, a script element, or an event-handler attribute. Offsets count from the start of the file. */
export interface Script extends Range, Omit<Tree, 'nodesByType'> {
  isModule: boolean;
  isTypeScript: boolean;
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

const locatorOf = memo((file: SourceFile) => locator(file.text));

function describeFailure(error: unknown, file: SourceFile): string {
  if (isTimeout(error)) return `Parsing took longer than the limit of ${MAX_PARSE_SECONDS} seconds.`;
  if (error instanceof RangeError) return `The code is nested too deeply (the limit is ${MAX_NESTING} levels).`;
  const { line, column } = locatorOf(file)((error as { pos?: number }).pos ?? 0);
  const reason = `Syntax error at line ${line}, column ${column}: ${messageOf(error).replace(/\.?\s*\(\d+:\d+\)$/, '')}`;
  // ISO-2022 passes for UTF-8, and writes its letters with ASCII's quotes and backslashes.
  const isUnclear = file.project.content(file.path)?.encoding.isUnclear ?? file.text.includes('\x1b$');
  return isUnclear ? `${reason}. ${UNCLEAR_ENCODING}` : reason;
}

function addScript(file: SourceFile, range: Range, language: string, facts: Partial<Script>): void {
  try {
    const { program, comments, countErrors, nodesByType } =
      kindOf(file.path) === 'settings' ? jsonTree(file) : scriptTree(file, range, language);
    for (const [type, nodes] of nodesByType) {
      const earlier = file.nodesByType.get(type);
      if (earlier) for (const node of nodes) earlier.push(node);
      else file.nodesByType.set(type, nodes);
    }
    file.scripts.push({
      element: facts.element,
      isHandler: facts.isHandler,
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

export function parseFile(project: Project, path: string, text: string): SourceFile {
  const kind = kindOf(path);
  const isMarkup = kind === 'page' || kind === 'component';
  const elements = isMarkup ? readMarkup(path, text) : [];
  const file: SourceFile = { project, path, text, scripts: [], elements, failures: [], nodesByType: new Map() };
  const language = extensionOf(path);
  if (isMarkup) addMarkupScripts(file);
  else addScript(file, { start: 0, end: text.length }, language, { isModule: /^m[jt]s$/.test(language) });
  return file;
}
