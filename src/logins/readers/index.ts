// Rewrites the code that reads a login's reply from the fragment.
import type { Node } from '@babel/types';
import { appHolds, filesOfFlow, parsedMatching } from '../../analysis/app-files.js';
import {
  contains,
  enclosing,
  fileOf,
  isCall,
  isFunction,
  parentOf,
  routineOf,
  sourceOf,
  type Fn,
} from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { fragmentReadsIn, type AddressRead } from '../../analysis/sites/address.js';
import { fragmentSourcesOf } from '../../analysis/sites/readers.js';
import { isLogCall } from '../../analysis/sites/url-trace.js';
import { callersOf, readsOf } from '../../analysis/uses.js';
import { unique } from '../../model/collections.js';
import { removeDeadCode } from '../../rewrite/dead-code.js';
import { Declined, decline } from '../../rewrite/decline.js';
import { Rewrite } from '../../rewrite/rewrite.js';
import { fitted, indentAt, styleOf } from '../../rewrite/style.js';
import { isHelperFile } from '../../source/helper-mark.js';
import type { SourceFile } from '../../source/parse.js';
import { textExpressionOf } from './as-text.js';
import { BY_HAND, checkEscape, checkGuards, checkRead } from './checks.js';
import { rewriteClearing } from './clearing.js';
import { replaceParser } from './parsers.js';
import { phrase } from './phrase.js';
import { settleRawVariables, type Holding } from './raw-variables.js';
import { regionGuardedBy, sortByRelevance } from './relevance.js';
import { sampleSets, type Sample } from './samples.js';
import { Survey } from './survey.js';
import { isTested, type Understood } from './understanding.js';

const HASH_ROUTER = /Hash(Router|History)|useHash|hashchange|href=.#\/|\$routeProvider|new VueRouter/;

function replaceBody(fn: Fn, code: string, rewrite: Rewrite): void {
  const file = fileOf(fn);
  const { newline, semicolon } = styleOf(file);
  if (fn.body.type !== 'BlockStatement') {
    const arrowEnd = file.text.lastIndexOf('=>', fn.body.start!) + '=>'.length;
    rewrite.replace(
      { path: file.path, start: arrowEnd, end: fn.body.start! },
      fn.body.extra?.parenthesized ? ' (' : ' ',
    );
    return rewrite.replace(fn.body, code);
  }
  const [first] = fn.body.body;
  const isOneLine = !file.text.slice(fn.body.start!, fn.body.end!).includes('\n');
  const [open, close] = isOneLine
    ? [' ', ' ']
    : [newline + indentAt(file.text, first!.start!), newline + indentAt(file.text, fn.body.end! - 1)];
  rewrite.replace(fn.body, `{${open}return ${code}${semicolon}${close}}`);
}

function replaceUse(use: Understood, holding: Holding | undefined, rewrite: Rewrite): void {
  const { node, meaning, throws } = use;
  if (
    throws &&
    [node, ...(isFunction(routineOf(node)) ? callersOf(routineOf(node) as Fn) : [])].some((at) =>
      enclosing(at, ({ type }) => type === 'TryStatement'),
    )
  ) {
    decline(`the code relies on an exception when the fragment has no token; ${BY_HAND}`, node);
  }
  if (isFunction(node))
    return replaceBody(node, phrase(meaning, { at: node.body, rewrite, held: holding?.name }), rewrite);
  const tested = isTested(node);
  let code: string;
  if (!holding?.key) code = phrase(meaning, { at: node, rewrite, isTested: tested, held: holding?.name });
  else if (meaning.kind === 'presence')
    code = meaning.negated ? `!${holding.name}` : tested ? holding.name : `Boolean(${holding.name})`;
  else
    code = phrase(meaning, { at: node, rewrite, isTested: tested, held: '\0' }).replace(
      `\0.${holding.key}`,
      holding.name,
    );
  rewrite.replace(node, fitted(code, node));
}

/** Where a denied login used to stop at an exception, it must not now go on with no token. */
function narrowToToken({ node, meaning }: Understood, uses: Understood[]): void {
  if (meaning.kind !== 'presence' || meaning.key || isFunction(node)) return;
  const guarded = uses.filter((use) => regionGuardedBy(node).some((part) => contains(part, use.node)));
  const handlesErrors = guarded.some((use) => 'key' in use.meaning && use.meaning.key?.startsWith('error'));
  if (guarded.some(({ throws }) => throws) && !handlesErrors) meaning.key = 'access_token';
}

/** A line that logs the fragment would log nothing now, and logged the token before. */
function logStatementOf(escape: Node): Node | undefined {
  const call = enclosing(escape, isCall);
  return call &&
    isLogCall(call) &&
    parentOf(call)!.type === 'ExpressionStatement' &&
    routineOf(call) === routineOf(escape)
    ? parentOf(call)
    : undefined;
}

function keepForRoutes({ node, meaning }: Understood, rewrite: Rewrite): void {
  const isNegated = meaning.kind === 'presence' && meaning.negated;
  const test = `${phrase(meaning, { at: node, rewrite })} ${isNegated ? '&&' : '||'} `;
  const needsBrackets = fitted(test, node) !== test;
  const isLoose = isNegated && /^(Logical|Conditional)Expression$/.test(node.type);
  rewrite.wrap(
    node,
    `${needsBrackets ? '(' : ''}${test}${isLoose ? '(' : ''}`,
    ')'.repeat(Number(needsBrackets) + Number(isLoose)),
  );
}

const tokenSourcesOf = ({ reads }: Flow): Node[] => unique(reads.flatMap(({ subject }) => fragmentSourcesOf(subject)));

/** The app's files that touch the fragment, and the reads of it in them. */
function fragmentCodeOf(flow: Flow): { files: SourceFile[]; sources: Node[] } {
  const { project } = flow.siteFiles[0]!;
  const touching = parsedMatching(project, filesOfFlow(flow), /\bhash\b|(replace|push)State/);
  const files = unique([...flow.siteFiles, ...touching]).filter((file) => !isHelperFile(file));
  const readerFiles = new Set(flow.reads.map(({ node }) => fileOf(node)));
  // The whole address is read for many reasons; it matters where it may be searched for a part of the reply.
  const mayHoldReply = ({ part, node }: AddressRead): boolean =>
    part !== 'href' || readerFiles.has(fileOf(node)) || /['"/][#&]?(state|error)=|['"]#['"]/.test(fileOf(node).text);
  const others = files
    .flatMap(fragmentReadsIn)
    .filter(mayHoldReply)
    .map(({ node }) => node);
  return { files, sources: unique([...tokenSourcesOf(flow), ...others]) };
}

/** The uses of the fragment that stay, and the statements that prepare its text for them. */
function routeUsesOf({ unrelated, rawSteps }: Survey, escapes: Node[]): Node[] {
  const staying = [...escapes, ...unrelated];
  const feeding = rawSteps.filter(({ targets }) =>
    targets.flatMap(readsOf).some((read) => staying.some((use) => contains(use, read))),
  );
  return [...staying, ...feeding.map(({ node }) => node)].filter(
    (use) => /hash|fragment/i.test(sourceOf(use)) && !/href|pathname/.test(sourceOf(use)),
  );
}

/** `asText` are the expressions that get the reply as text, for the app to go on parsing. */
function rewriteWith(samples: Sample[], asText: Node[], flow: Flow, rewrite: Rewrite): void {
  const { files, sources } = fragmentCodeOf(flow);
  const survey = new Survey(
    sources.filter((source) => !asText.some((text) => contains(text, source))),
    samples,
  );
  for (const text of asText) rewrite.replace(text, `${rewrite.helper('loginParams', text)}().toString()`);
  const routinesOf = (parts: { node: Node }[]): Set<Node> =>
    new Set(parts.map(({ node }) => (isFunction(node) ? node : routineOf(node))));

  const parsing = routinesOf([
    ...survey.understood.filter(({ meaning }) => meaning.kind !== 'presence'),
    ...survey.parsers,
  ]);
  const logs = survey.escapes
    .filter((escape) => parsing.has(routineOf(escape)) && Survey.readsFragment(escape))
    .flatMap((escape) => logStatementOf(escape) ?? []);
  const isLogged = (node: Node): boolean => logs.some((log) => contains(log, node));
  const escapes = survey.escapes.filter((escape) => !isLogged(escape));
  const routeUses = routeUsesOf(survey, escapes);
  const hasRoutes = routeUses.length > 0 || (sources.length > 0 && appHolds(flow, HASH_ROUTER));
  const { login, shared } = sortByRelevance(survey, flow, routeUses, hasRoutes);
  const uses = login.filter(({ node }) => !isLogged(node));
  const readers = routinesOf([...uses, ...survey.parsers, ...asText.map((node) => ({ node }))]);
  for (const use of uses) narrowToToken(use, uses);
  for (const escape of escapes) checkEscape(escape, survey, readers);
  checkGuards(survey, escapes, uses, [...[...flow.reads, ...flow.sdkLogins].map(({ node }) => node), ...asText]);

  const replaced = [
    ...[...uses, ...survey.parsers].map(({ node }) => node),
    ...logs,
    ...survey.helpersOnlyCalledFrom(uses),
  ];
  const holdings = settleRawVariables(survey.rawSteps, uses, replaced, rewrite);
  for (const use of uses) replaceUse(use, holdings.get(use), rewrite);
  for (const test of shared) keepForRoutes(test, rewrite);
  for (const parser of survey.parsers) replaceParser(parser, rewrite);
  for (const log of logs) rewrite.remove(log);
  if (readers.size) rewriteClearing(files, readers, hasRoutes, rewrite);
  removeDeadCode(rewrite);
  for (const read of flow.reads) checkRead(read, rewrite);
  for (const routine of readers)
    rewrite.note(routine, 'Takes the login reply from the helper, not from the URL fragment.');
}

export function rewriteReaders(flow: Flow, rewrite: Rewrite): void {
  let firstRefusal: Declined | undefined;
  const sets = sampleSets(flow.providerId);
  for (const samples of [...sets, undefined]) {
    const texts = samples ? [] : tokenSourcesOf(flow).flatMap((source) => textExpressionOf(source) ?? []);
    const trial = new Rewrite(rewrite.options, flow);
    try {
      rewriteWith(samples ?? sets[0]!, texts, flow, trial);
      return rewrite.absorb(trial);
    } catch (error) {
      if (!(error instanceof Declined)) throw error;
      firstRefusal ??= error;
    }
  }
  throw firstRefusal;
}
