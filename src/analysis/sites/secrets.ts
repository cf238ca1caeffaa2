// Whether a value holds a token or a verifier.
import type { Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import {
  calleeName,
  fileOf,
  isCall,
  isFunction,
  isMember,
  literalText,
  memberOn,
  membersNamed,
  nameOf,
  parentOf,
  propertiesNamed,
  receiverOf,
  sourceOf,
} from '../ast.js';
import { originNodes, writtenValues, type Value } from '../origins.js';
import { sliceOf } from '../slice.js';
import { textsOf } from '../text.js';
import { helperCalledBy } from './helper-calls.js';
import { tokenReadsIn } from './readers.js';
import { isSdkAuthData } from './sdk.js';

export type Secret = 'token' | 'verifier';

const NOT_A_CREDENTIAL =
  /csrf|xsrf|push|fcm|device|page|cancel|next|sync|captcha|design|expir|(max|total|num|count|input|output|prompt|completion|used)_?tokens$/i;
/** What may follow "token" in a name that still means the token itself. */
const QUALIFIER = /(?<=token)[_.-]?(str(ing)?|obj(ect)?|response|access|auth|api|gc|pc|genesys|purecloud|spotify)$/i;

export function secretNamedBy(name = ''): Secret | undefined {
  if (!/token|jwt|bearer|verifier/i.test(name)) return undefined;
  const plain = name.replace(/[\uFFFC_.:-]+$|[_.-]?(key|value|data|info|v\d)$/gi, '').replace(QUALIFIER, '');
  if (/verifier$/i.test(plain)) return 'verifier';
  const isFlag = /^(has|is|no|use|get|set)[A-Z_]/.test(plain);
  return /(tokens?|jwt|bearer)$/i.test(plain) && !isFlag && !NOT_A_CREDENTIAL.test(plain) ? 'token' : undefined;
}

/** Objects from which the file takes an `access_token`: whole replies. */
const repliesIn = memo((file: SourceFile): Set<Node> => {
  const objects = membersNamed(file, 'access_token').flatMap(({ object }) => originNodes(object));
  const patterns = propertiesNamed(file, 'access_token')
    .map(parentOf)
    .filter((holder) => holder?.type === 'ObjectPattern');
  return new Set([
    ...objects,
    ...patterns.flatMap((pattern) => writtenValues(pattern!).flatMap(({ node }) => originNodes(node))),
  ]);
});

/** The parsed body of a request to a token endpoint: `response.json()`, or what the next `then` is given. */
function isTokenResponse(node: Node): boolean {
  const callback = parentOf(node);
  const then = isFunction(callback) && callback.params[0] === node ? parentOf(callback) : undefined;
  const parsing = isCall(then) && calleeName(then) === 'then' ? receiverOf(then) : node;
  if (!isCall(parsing) || !/\.json\(\)[\s;})]*$/.test(sourceOf(parsing).slice(-60))) return false;
  const response = receiverOf(parsing);
  return (response ? originNodes(response) : []).some(
    (request) =>
      isCall(request) &&
      calleeName(request) === 'fetch' &&
      request.arguments
        .slice(0, 1)
        .some((url) => textsOf(url).some((text) => /(oauth2?|v[\d.]+|api|connect)\/token$/.test(text))),
  );
}

const secretIn = memo((node: Node): Secret | undefined => {
  const isNamed = node.type === 'Identifier' || isMember(node) || node.type === 'ObjectProperty';
  const lookedUp = isCall(node) && /^get/.test(calleeName(node) ?? '') ? literalText(node.arguments[0]) : undefined;
  const named = secretNamedBy(isNamed ? nameOf(node) : lookedUp);
  if (named) return named;
  const isReply =
    isSdkAuthData(node) ||
    isTokenResponse(node) ||
    repliesIn(fileOf(node)).has(node) ||
    (helperCalledBy(node) === 'loginReply' && !memberOn(node));
  const isMatch =
    isMember(node) &&
    node.computed &&
    tokenReadsIn(fileOf(node)).some(({ subject }) => originNodes(node.object).includes(subject));
  return isReply || isMatch ? 'token' : undefined;
});

/** The kinds of secret that a value holds in full. */
export function secretsHeldBy(value: Value): Set<Secret> {
  return new Set(
    sliceOf(value, 'contents', (node) => Boolean(secretIn(node))).flatMap(({ node }) => secretIn(node) ?? []),
  );
}

/** Whether a value is only ever nothing, as when a token is cleared by overwriting it. */
export const isEmptyValue = (node: Node): boolean =>
  node.type === 'NullLiteral' ||
  nameOf(node) === 'undefined' ||
  literalText(node) === '' ||
  node.type === 'BooleanLiteral';
