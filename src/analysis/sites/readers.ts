// Code that takes a token from the URL fragment, or tests for one there.
import type { Node } from '@babel/types';
import { closure } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import { isUnitTest, isWebSource } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  callsNamed,
  fileOf,
  isCall,
  isMember,
  literalText,
  memberOn,
  membersNamed,
  nameOf,
  nodesOf,
  parentOf,
  propertiesNamed,
  receiverOf,
  returnedBy,
  sourceOf,
  type Call,
} from '../ast.js';
import { calleesOf } from '../origins.js';
import { inputsOf, sliceOf } from '../slice.js';
import { stepForward } from '../uses.js';
import { addressReadsIn, fragmentReadsIn } from './address.js';
import { helperCalledBy } from './helper-calls.js';
import { stringsIn } from './parameters.js';

export interface TokenRead {
  /** Where the token is named; with no name, where the fragment is read. */
  node: Node;
  /** The expression whose inputs lead to the fragment. */
  subject: Node;
  key: string;
}

const TOKEN_KEYS = ['access_token', 'id_token'];
const NAMES_TOKEN = /^\W{0,12}(?:\\b|\.\*)?(access_token|id_token)(?![\w ])/;
const LOOKS_UP =
  /^(get|getAll|has|includes|(lastI|i)ndexOf|match(All)?|exec|test|split|search|startsWith|replace|hasOwnProperty)$/;
const MOST_HOPS = 60;
const QUERY_ONLY = /^\.search|^\?$|\[\\*\?&\]|\[&\?\]/;
const FRAGMENT_NAME = /^(url|location)?(hash|fragment)$/i;
const EXPECTS_REPLY = /response_?type\W{1,6}(id_token\W{1,3})?token\b/i;

/** The text, pattern or `.member` by which an expression shows what is done to an address. */
const markOf = (node: Node): string =>
  node.type === 'RegExpLiteral' ? node.pattern : (literalText(node) ?? (isMember(node) ? `.${nameOf(node)}` : ''));

const cutsIntoPairs = (node: Node): boolean =>
  isCall(node)
    ? /^(URLSearchParams|parse|deparam)$/.test(calleeName(node) ?? '') && nameOf(receiverOf(node)) !== 'JSON'
    : /^&$|\[\^[^\]]*&/.test(markOf(node));

/** `url.split('#')[0]` */
const dropsFragment = (node: Node): boolean => isMember(node) && /split\(.#.\)\[0\]$/.test(sourceOf(node).slice(-20));

/** A field that is not a token does not make its object a parsed fragment: `{ state: location.hash }`, `auth.state = …`. */
function isOtherField(node: Node): boolean {
  const parent = parentOf(node);
  const isState = parent?.type === 'AssignmentExpression' && isMember(parent.left) && nameOf(parent.left) === 'state';
  return isState || (node.type === 'ObjectProperty' && !/token$/i.test(nameOf(node) ?? 'token'));
}

/** The reads of the fragment that go into `subject`, short of the nodes for which `stopAt` holds. */
export function fragmentSourcesOf(subject: Node, stopAt?: (node: Node) => boolean): Node[] {
  const isAddress = (node: Node): boolean => addressReadsIn(fileOf(node)).has(node);
  const inputs = sliceOf(
    { node: subject },
    'inputs',
    (node) =>
      Boolean(stopAt?.(node) || helperCalledBy(node)) || isOtherField(node) || isAddress(node) || dropsFragment(node),
  ).map(({ node }) => node);
  const reads = inputs.flatMap((node) => (!stopAt?.(node) && addressReadsIn(fileOf(node)).get(node)) || []);
  const marks = inputs.map(markOf);
  // The whole address holds the fragment too, but most code that takes it apart is after the query.
  const cutsAtHash = marks.some((mark) => mark === '.hash' || mark.replace(/\[\^[^\]]*\]/g, '').includes('#'));
  const isQueryOnly = marks.some((mark) => QUERY_ONLY.test(mark));
  const seesFragment = cutsAtHash || (!isQueryOnly && (isCall(subject) || marks.includes('&')));
  return reads.filter(({ part }) => part !== 'search' && (part !== 'href' || seesFragment)).map(({ node }) => node);
}

function isLookUp(call: Call): boolean {
  const own = calleesOf(call);
  return own.length ? own.some((fn) => returnedBy(fn).length) : LOOKS_UP.test(calleeName(call) ?? '');
}

/** The expressions in which a key, or a pattern for one, is applied to something. */
function applicationsOf(key: Node): Node[] {
  let hops = 0;
  const holders = closure([key], (node) => {
    const parent = parentOf(node)!;
    if (++hops > MOST_HOPS || (isCall(parent) && calleeName(parent) !== 'RegExp')) return [];
    const buildsPattern =
      isCall(parent) ||
      parent.type === 'TemplateLiteral' ||
      (parent.type === 'BinaryExpression' && parent.operator === '+');
    return buildsPattern ? [parent] : (stepForward({ node }) ?? []).map((next) => next.node);
  });
  return holders.flatMap((node): Node[] => {
    const parent = parentOf(node)!;
    const call = isCall(parent) ? parent : memberOn(node) && callOf(memberOn(node)!);
    if (call) return isLookUp(call) ? [call] : [];
    if (isMember(parent)) return parent.property === node && !assignmentTo(parent) ? [parent.object] : [];
    if (parent.type === 'SwitchCase') return [(parentOf(parent) as Node & { discriminant: Node }).discriminant];
    return parent.type === 'BinaryExpression' && parent.operator !== '+'
      ? [parent.left === node ? parent.right : parent.left]
      : [];
  });
}

/** Each place that takes a token from something by its name, or tests for one. */
export function tokenLookUpsIn(file: SourceFile): TokenRead[] {
  const properties = TOKEN_KEYS.flatMap((key) => [
    ...membersNamed(file, key).flatMap((node) =>
      node.computed || assignmentTo(node) ? [] : { node, subject: node, key },
    ),
    ...propertiesNamed(file, key).flatMap((node) =>
      node.type === 'ObjectProperty' && parentOf(node)!.type === 'ObjectPattern'
        ? { node, subject: node.value.type === 'AssignmentPattern' ? node.value.left : node.value, key }
        : [],
    ),
  ]);
  const literals = [...stringsIn(file), ...nodesOf(file, 'RegExpLiteral')].flatMap((node) => {
    const source = sourceOf(node);
    const key =
      source.length < 200 &&
      source.includes('_token') &&
      (node.type === 'RegExpLiteral' ? /access_token|id_token/.exec(source)?.[0] : NAMES_TOKEN.exec(source)?.[1]);
    return key
      ? applicationsOf(node.type === 'TemplateElement' ? parentOf(node)! : node).map((subject) => ({
          node,
          subject,
          key,
        }))
      : [];
  });
  return [...properties, ...literals];
}

const namedReads = (file: SourceFile): TokenRead[] =>
  tokenLookUpsIn(file).filter(
    ({ node, subject }) => fragmentSourcesOf(subject).length || isForeignFragment(node, subject),
  );

/** A URL from an event or a library, whose fragment is searched for a token. */
function isForeignFragment(node: Node, subject: Node): boolean {
  const inputs = sliceOf({ node: subject }, 'inputs', dropsFragment).map((value) => value.node);
  if (inputs.some(helperCalledBy)) return false;
  const marks = inputs.map(markOf);
  const isCutAtHash = marks.includes('.hash') || marks.includes('#');
  const isLookedUp = isCall(subject);
  if (isLookedUp && (isCutAtHash || /^.#access_token/.test(sourceOf(node)))) return true;
  if (marks.some((mark) => QUERY_ONLY.test(mark))) return false;
  const names = inputs.flatMap((input) =>
    input.type === 'Identifier' || isMember(input) ? (nameOf(input) ?? []) : [],
  );
  const showsFragment =
    isCutAtHash ||
    marks.some((mark) => /\[\\*[?&]*#[?&]*\]/.test(mark)) ||
    names.some((name) => FRAGMENT_NAME.test(name));
  if (showsFragment && inputs.some(cutsIntoPairs)) return true;
  // A URL of unknown origin is the login's reply if the same file asks for one.
  return (
    isLookedUp &&
    calleeName(subject) !== 'replace' &&
    names.some((name) => /ur[li]$/i.test(name)) &&
    EXPECTS_REPLY.test(fileOf(node).text)
  );
}

/** AngularJS shows the fragment as a path, so an app may catch the reply with a route. */
const routeReads = (file: SourceFile): TokenRead[] =>
  stringsIn(file).flatMap((node) => {
    const key = /^\/(access_token|id_token)=?[:{*]/.exec(literalText(node) ?? '')?.[1];
    return key ? { node, subject: node, key } : [];
  });

const isTokenName = (node?: Node | null): boolean =>
  /^_?((access|auth|oauth|bearer)_?)?token$/i.test(nameOf(node) ?? '');

/** The values that the code calls a token. */
function tokenValuesIn(file: SourceFile): Node[] {
  return nodesOf(file, 'VariableDeclarator', 'AssignmentExpression', 'CallExpression', 'BinaryExpression').flatMap(
    (node): Node[] => {
      if (node.type === 'BinaryExpression') return literalText(node.left) === 'Bearer ' ? [node.right] : [];
      if (node.type === 'CallExpression')
        return /^(set|save|store)\w*token$/i.test(calleeName(node) ?? '') ||
          /token$/i.test(literalText(node.arguments[0]) ?? '')
          ? node.arguments
          : [];
      const [target, value] = node.type === 'VariableDeclarator' ? [node.id, node.init] : [node.left, node.right];
      return value && (target.type === 'ArrayPattern' ? target.elements : [target]).some(isTokenName) ? [value] : [];
    },
  );
}

/** A fragment that is cut at `=` or `&` by code that calls the result a token, with no key named. */
function cutsOutToken(subject: Node): boolean {
  const marks = inputsOf(subject).map(markOf);
  const namesAKey = marks.some((mark) => /^\W*[a-z_]*token/i.test(mark));
  return !namesAKey && marks.some((mark) => /^[=&]$|^=\(/.test(mark));
}

const projectAsksForToken = memo((project: Project): boolean =>
  project.paths.some((path) => isWebSource(path) && EXPECTS_REPLY.test(project.text(path))),
);

const picksOneKey = (node: Node): boolean =>
  isCall(node)
    ? calleeName(node) === 'get'
    : isMember(node) && !/^(hash|href|\d+)?$/.test(nameOf(node) ?? '') && node.object.type !== 'ThisExpression';

/** Values that hold every pair of the fragment as they leave the code's sight, the token among them. */
const wholeRepliesIn = (file: SourceFile): Node[] =>
  ['postMessage', 'stringify']
    .flatMap((name) => callsNamed(file, name))
    .flatMap((call) => call.arguments[0] ?? [])
    .flatMap((message): Node | Node[] =>
      message.type === 'ObjectExpression'
        ? message.properties.flatMap((field) => (field.type === 'ObjectProperty' ? field.value : []))
        : message,
    )
    .filter(
      (value) =>
        fragmentSourcesOf(value, picksOneKey).length &&
        sliceOf({ node: value }, 'inputs', picksOneKey).some(({ node }) => cutsIntoPairs(node)) &&
        projectAsksForToken(file.project),
    );

function unnamedReads(file: SourceFile, named: TokenRead[]): TokenRead[] {
  const explained = new Set(named.flatMap(({ subject }) => fragmentSourcesOf(subject)));
  const isFragment = (source: Node, subject: Node): boolean =>
    addressReadsIn(file).get(source)?.part !== 'href' || inputsOf(subject).some((input) => markOf(input) === '#');
  const subjects = [...tokenValuesIn(file).filter(cutsOutToken), ...(named.length ? [] : wholeRepliesIn(file))];
  return subjects.flatMap((subject) =>
    fragmentSourcesOf(subject)
      .filter((source) => fileOf(source) === file && isFragment(source, subject) && !explained.has(source))
      .map((node) => (explained.add(node), { node, subject, key: 'access_token' })),
  );
}

export const tokenReadsIn = memo((file: SourceFile): TokenRead[] => {
  if (isUnitTest(file.path)) return [];
  const named = /(access|id)_token/.test(file.text) ? [...namedReads(file), ...routeReads(file)] : [];
  const distinct = named.filter((read, index) => named[index - 1]?.node !== read.node);
  const hasFragmentRead =
    /token|bearer|postMessage/i.test(file.text) &&
    /hash|fragment|['"]#['"]/.test(file.text) &&
    fragmentReadsIn(file).length > 0;
  return hasFragmentRead ? [...distinct, ...unnamedReads(file, named)] : distinct;
});
