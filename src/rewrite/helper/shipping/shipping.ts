// What the files that name a page or a script say about how it gets to the browser.
import { memoByName } from '../../../model/memo.js';
import { importersOf, pagesLoading, pagesRunning } from '../../../source/graph.js';
import { baseName, isStaticPage, isWebSource, kindOf } from '../../../source/kinds.js';
import type { Project } from '../../../source/project.js';
import { LIBRARY_URL } from '../early-code.js';
import { serversNear } from '../serving.js';
import { inCopyCommand, isDestination, lineAround, listAround, type List } from './lists.js';
import { mentionsOf, patternsFor, type Mention } from './mentions.js';

export interface Shipping {
  /** Lists that ship the file, and must ship a copy of the helper beside it too. */
  lists: (List & { path: string })[];
  /** Code that loads the file in a way other than an import, or a script element that fix can put another before. */
  loader?: Mention;
  /** Anything else, such as a route, an upload or a build step. It may ship the file and nothing beside it. */
  unknown?: Mention;
}

const COMMENT = /^\s*(#|\*|\/\*|<!--|rem\s)|(^|\s)\/\/\s|(^|\s)\/\/$/i;
const RUNS_OR_CHECKS =
  /"(main|module|name|description)"\s*:\s*"[^"]*$|\b(eslint|prettier|jshint|standard|node|nodemon|open)\s[^;&|"]*$/;
/** Settings that say which page an address shows. */
const SHOWS_PAGE =
  /(index|error|default)_?(document|root)|try_files|DirectoryIndex|\bindex\s|rewrite|redirect|destination|fallback|(?<!c)ur[li]\b|href|welcome|StartPage|\s200\b/i;
const RUNS_ON_SERVER =
  /__dirname|module\.exports|\bexports\.|(require\(|from )['"](node:\w+|fs|fs-extra|path|https?|express|gulp|aws-cdk-lib)\b/;

const PROSE = /\b(the|this|your?|our|we) [a-z]|\]\($/i;

function isInert(text: string, mention: Mention, target: string): boolean {
  const { before, after } = lineAround(text, mention);
  const sentence = [before.split('"').at(-1)!, after.split('"')[0]!];
  if (!isWebSource(mention.path) && sentence.some((part) => PROSE.test(part))) return true;
  if (mention.written.startsWith('//') && LIBRARY_URL.test(mention.written)) return true;
  return (
    kindOf(mention.path) !== 'page' &&
    (RUNS_OR_CHECKS.test(before) || (kindOf(target) === 'page' && SHOWS_PAGE.test(before + after)))
  );
}

function runsInBrowser(project: Project, path: string): boolean {
  if (kindOf(path) !== 'script') return isWebSource(path) || kindOf(path) === 'view';
  return pagesRunning(project, path).length > 0 || !RUNS_ON_SERVER.test(project.text(path));
}

/** Whether a URL or browser code that names a script may load it, in a way that the project's graph does not hold. */
function loads(project: Project, mention: Mention, script: string): boolean {
  const { path, start, end } = mention;
  const text = project.text(path);
  const { before } = lineAround(text, mention);
  if (/\b(from|import|require)[\s(]*["']$/.test(before) && importersOf(project, script).includes(path)) return false;
  if (!runsInBrowser(project, path)) return true;
  if (kindOf(path) === 'script') return /["'`?#]/.test(text[end] ?? '') && !/\s$|console\.\w+\(/.test(before);
  const element = project.file(path)?.elements.findLast((candidate) => candidate.start < start);
  const isInTag = element && start < element.end;
  if (isInTag && /^(a|link)$/.test(element.tag)) return false;
  const isListed = pagesLoading(project, script).includes(path) && !mention.written.startsWith('//');
  if (isListed && (kindOf(path) === 'view' || (isInTag && element.tag === 'script'))) return false;
  const isInScript = start < (element?.content?.end ?? 0);
  const isCommentedOut = text.lastIndexOf('<!--', start) > text.lastIndexOf('-->', start);
  return Boolean(isInTag) || (isInScript ? /["'`?#]/.test(text[end]!) : !isStaticPage(path) && !isCommentedOut);
}

export const shippingOf = memoByName((project: Project, path: string): Shipping => {
  const shipping: Shipping = { lists: [] };
  const isPage = kindOf(path) === 'page';
  // What a server does with a page is read from its routes.
  const servers = isPage ? serversNear(project, path) : [];
  for (const mention of mentionsOf(project, path)) {
    const text = project.text(mention.path);
    if (servers.includes(mention.path) || COMMENT.test(lineAround(text, mention).before)) continue;
    if (isDestination(text, mention)) continue;
    const list = listAround(text, mention);
    if (list) shipping.lists.push({ ...list, path: mention.path });
    else if (isInert(text, mention, path)) continue;
    else if (!mention.written.startsWith('//') && !runsInBrowser(project, mention.path)) shipping.unknown ??= mention;
    else if (!isPage && loads(project, mention, path)) shipping.loader ??= mention;
  }
  for (const pattern of isPage ? patternsFor(project, path) : []) {
    const text = project.text(pattern.path);
    const takesScripts = text.includes(pattern.written.replace(baseName(pattern.written), '*.js'));
    const list = takesScripts ? undefined : inCopyCommand(text, pattern);
    if (list) shipping.lists.push({ ...list, path: pattern.path });
  }
  return shipping;
});

/** Whether a new file beside this one would reach the browser with it. */
export const shipsWithNeighbours = (project: Project, path: string): boolean => !shippingOf(project, path).unknown;

export const lineOf = (project: Project, { path, start }: Mention): string =>
  `${path}:${project.text(path).slice(0, start).split('\n').length}`;
