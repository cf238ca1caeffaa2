import type { Node } from '@babel/types';
import { messageOf } from '../model/errors.js';
import { memo } from '../model/memo.js';
import { scriptSitesOf, type ScriptSite } from './embedded-scripts.js';
import { UNCLEAR_ENCODING } from './encoding.js';
import { extensionOf, kindOf } from './kinds.js';
import { MAX_NESTING, MAX_PARSE_SECONDS } from './limits.js';
import { readMarkup, type Element } from './markup.js';
import { locator, type Range } from './positions.js';
import type { Project } from './project.js';
import { isTypeScript } from './syntax/babel.js';
import { jsonTree, scriptTree, type Tree } from './syntax/tree.js';
import { isTimeout } from './time-limit.js';

/** A whole script file, a script element, or an event-handler attribute. Offsets count from the start of the file. */
export interface Script extends ScriptSite, Omit<Tree, 'nodesByType'> {
  isTypeScript: boolean;
}

export interface SourceFile {
  project: Project;
  path: string;
  text: string;
  scripts: Script[];
  /** The handlers in a component's template. They are apart, since none can import or declare for the component. */
  componentHandlers: Script[];
  elements: Element[];
  /** Scripts that could not be parsed. */
  failures: (Range & { reason: string })[];
  nodesByType: Map<string, Node[]>;
}

export const locatorOf = memo((file: SourceFile) => locator(file.text));

function describeFailure(error: unknown, file: SourceFile): string {
  if (isTimeout(error)) return `Parsing took longer than the limit of ${MAX_PARSE_SECONDS} seconds.`;
  if (error instanceof RangeError) return `The code is nested too deeply (the limit is ${MAX_NESTING} levels).`;
  const { line, column } = locatorOf(file)((error as { pos?: number }).pos ?? 0);
  const reason = `Syntax error at line ${line}, column ${column}: ${messageOf(error).replace(/\.?\s*\(\d+:\d+\)$/, '')}`;
  // ISO-2022 passes for UTF-8, and writes its letters with ASCII's quotes and backslashes.
  const isUnclear = file.project.content(file.path)?.encoding.isUnclear ?? file.text.includes('\x1b$');
  return isUnclear ? `${reason}. ${UNCLEAR_ENCODING}` : reason;
}

function addScript(file: SourceFile, site: ScriptSite): void {
  try {
    const { nodesByType, ...tree } = kindOf(file.path) === 'settings' ? jsonTree(file) : scriptTree(file, site);
    for (const [type, nodes] of nodesByType) {
      const earlier = file.nodesByType.get(type);
      if (earlier) for (const node of nodes) earlier.push(node);
      else file.nodesByType.set(type, nodes);
    }
    const isModule = site.isModule || tree.program.body.some(({ type }) => /^(Import|Export)/.test(type));
    const peers = site.isHandler && kindOf(file.path) === 'component' ? file.componentHandlers : file.scripts;
    peers.push({ ...site, ...tree, isModule, isTypeScript: isTypeScript(site.language) });
  } catch (error) {
    file.failures.push({ start: site.start, end: site.end, reason: describeFailure(error, file) });
  }
}

export function parseFile(project: Project, path: string, text: string): SourceFile {
  const kind = kindOf(path);
  const isMarkup = kind === 'page' || kind === 'component';
  const elements = isMarkup ? readMarkup(path, text) : [];
  const file: SourceFile = {
    project,
    path,
    text,
    scripts: [],
    componentHandlers: [],
    elements,
    failures: [],
    nodesByType: new Map(),
  };
  const language = extensionOf(path);
  const whole = { start: 0, end: text.length, language, isModule: /^m[jt]s$/.test(language) };
  for (const site of isMarkup ? scriptSitesOf(path, text, elements) : [whole]) addScript(file, site);
  return file;
}

/** Every piece of code that was parsed. */
export const codeIn = (file: SourceFile): Script[] => [...file.scripts, ...file.componentHandlers];
