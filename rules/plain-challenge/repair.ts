import type { Node } from '@babel/types';
import {
  calleeName,
  callOf,
  contains,
  fileOf,
  isCall,
  isFunction,
  parentOf,
  returnedBy,
  routineOf,
  sourceOf,
  type Fn,
} from '../../src/analysis/ast.js';
import { callsWithin } from '../../src/analysis/calls.js';
import { originNodes } from '../../src/analysis/origins.js';
import { valuesOf, type Parameter } from '../../src/analysis/sites/parameters.js';
import { ingredientsOf } from '../../src/analysis/sites/randomness.js';
import { requestsIn } from '../../src/analysis/sites/requests.js';
import { secretsHeldBy } from '../../src/analysis/sites/secrets.js';
import { lacksWebCrypto } from '../../src/analysis/sites/transport.js';
import { aliasesOf } from '../../src/analysis/uses.js';
import { THE_HELPER } from '../../src/model/advice.js';
import { briefly } from '../../src/rewrite/advice.js';
import { decline } from '../../src/rewrite/decline.js';
import type { Rewrite } from '../../src/rewrite/rewrite.js';
import { gapAfter, quoted } from '../../src/rewrite/style.js';
import { requireWebCrypto } from '../../src/rewrite/web-crypto.js';

export interface PlainChallenge {
  challenge: Parameter;
  method?: Parameter;
}

/** A function can start to wait only if it leaves the page itself, and nothing uses its result. */
function canBecomeAsync(fn: Fn): boolean {
  const isPlain = !fn.generator && !fn.returnType && !('kind' in fn && (fn.kind !== 'method' || fn.computed));
  const navigates = requestsIn(fileOf(fn)).some(({ sinks }) =>
    sinks.some((sink) => sink.kind === 'navigate' && contains(fn, sink.node)),
  );
  const ignoresResult = (alias: Node): boolean => {
    const call = callOf(alias);
    const parent = parentOf(call ?? alias)!;
    if (call) return parent.type === 'ExpressionStatement';
    return !isCall(parent) || /^(addEventListener|on|click)$/.test(calleeName(parent) ?? '');
  };
  return isPlain && navigates && !returnedBy(fn).length && aliasesOf(fn).every(ignoresResult);
}

/** What a shorthand property needs in front of a new value. */
function keyBefore(value: Node): string {
  const property = parentOf(value)!;
  return property.type === 'ObjectProperty' && property.shorthand ? `${sourceOf(property.key)}: ` : '';
}

function hashChallenge(verifier: Node, rewrite: Rewrite): void {
  const routine = routineOf(verifier);
  // A browser honours these only while the event is being handled.
  const needsEvent = callsWithin(routine).some(
    (call) => call.end! > verifier.start! && /^(preventDefault|stopPropagation|open)$/.test(calleeName(call) ?? ''),
  );
  if (!isFunction(routine) || needsEvent || !(routine.async || canBecomeAsync(routine)))
    decline(
      needsEvent
        ? `the challenge takes a moment to compute, and the event will not wait; compute await createChallenge(${briefly(verifier)}) from ${THE_HELPER} beforehand, and send it with S256`
        : 'the challenge takes a moment to compute, and this code cannot wait; put it in an async function that its callers await, then run fix again',
      verifier,
    );
  if (!routine.async) rewrite.insert(fileOf(routine).path, ('key' in routine ? routine.key : routine).start!, 'async ');
  const [open, close] = parentOf(verifier)!.type === 'BinaryExpression' ? ['(', ')'] : ['', ''];
  rewrite.wrap(
    verifier,
    `${keyBefore(verifier)}${open}await ${rewrite.helper('createChallenge', verifier)}(`,
    `)${close}`,
  );
}

function addMethod({ node, place }: Parameter, rewrite: Rewrite): void {
  const file = fileOf(node);
  const [name, method] = [quoted('code_challenge_method', node), quoted('S256', node)];
  if (node.type === 'ObjectProperty') {
    const key = node.key.type === 'StringLiteral' ? name : 'code_challenge_method';
    rewrite.insert(file.path, node.end!, `,${gapAfter(node)}${key}: ${method}`);
  } else if (node.type === 'StringLiteral' || node.type === 'TemplateElement') {
    rewrite.insert(file.path, place.start, 'code_challenge_method=S256&');
  } else if (isCall(node) && node.arguments.length === 2 && !callsWithin(node.callee).length) {
    rewrite.addStatement('after', node, `${sourceOf(node.callee)}(${name}, ${method})`);
  } else decline('add code_challenge_method=plain to this request, then run fix again', place);
}

/** The verifier that is sent as the challenge, inside any escaping for the URL. */
function verifierIn(value: Node): Node | undefined {
  if (isCall(value) && calleeName(value) === 'encodeURIComponent')
    return value.arguments[0] && verifierIn(value.arguments[0]);
  const isHashed = ingredientsOf(value).some(
    ({ node }) => isCall(node) && /digest|sha_?256/i.test(sourceOf(node.callee)),
  );
  const isEscaped = originNodes(value).some((origin) => isCall(origin) && /^encodeURI/.test(calleeName(origin) ?? ''));
  return !isHashed && !isEscaped && secretsHeldBy({ node: value }).has('verifier') ? value : undefined;
}

export function useS256({ challenge, method }: PlainChallenge, rewrite: Rewrite): void {
  if (method && valuesOf(method).length > 1)
    decline(
      'the app falls back to plain where Web Crypto is missing; write S256 alone here, always hash the verifier, and serve the app over HTTPS',
      method.place,
    );
  const verifier = challenge.value && verifierIn(challenge.value);
  if (!verifier)
    decline(
      `fix cannot tell how this challenge is made; in place of ${challenge.value ? briefly(challenge.value) : 'it'} send await createChallenge(verifier) from ${THE_HELPER}, with code_challenge_method=S256`,
      challenge.place,
    );
  if (requestsIn(fileOf(verifier)).some((request) => request.values('redirect_uri').some(lacksWebCrypto)))
    decline(
      'a page on plain HTTP cannot compute SHA-256; serve the app over HTTPS, then run fix again',
      challenge.place,
    );
  requireWebCrypto(verifier);
  hashChallenge(verifier, rewrite);
  if (!method) addMethod(challenge, rewrite);
  else if (method.written) rewrite.replace(method.written, 'S256');
  else rewrite.replace(method.value!, keyBefore(method.value!) + quoted('S256', method.node));
  rewrite.note(challenge.node, 'Sends the SHA-256 of the verifier as the challenge.');
}
