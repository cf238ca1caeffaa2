// Repairs to PKCE that an app already has.
import type { Node } from '@babel/types';
import type { PlainChallenge } from '../../../rules/plain-challenge/detect.js';
import { filesOfFlow, parsedMatching } from '../../analysis/app-files.js';
import {
  calleeName,
  callOf,
  contains,
  descendantsOf,
  enclosing,
  fileOf,
  isCall,
  isFunction,
  isMember,
  listedStatementOf,
  parentOf,
  returnedBy,
  routineOf,
  sourceOf,
  type Fn,
} from '../../analysis/ast.js';
import { mayRunAgain, runsOnlyInCallback } from '../../analysis/callback.js';
import { callsWithin } from '../../analysis/calls.js';
import type { Flow } from '../../analysis/flows.js';
import { originNodes } from '../../analysis/origins.js';
import { parametersNamed, valuesOf, type Parameter } from '../../analysis/sites/parameters.js';
import { ingredientsOf } from '../../analysis/sites/randomness.js';
import { requestsIn } from '../../analysis/sites/requests.js';
import { secretsHeldBy } from '../../analysis/sites/secrets.js';
import type { StateCheck } from '../../analysis/sites/state-checks.js';
import { storageAccessesIn } from '../../analysis/sites/storage.js';
import type { StoredSecret } from '../../analysis/sites/stored-secrets.js';
import { isPlainHttp } from '../../analysis/sites/transport.js';
import { inputsOf } from '../../analysis/slice.js';
import { isKnown } from '../../analysis/text.js';
import { aliasesOf } from '../../analysis/uses.js';
import { unique } from '../../collections.js';
import { decline, type Rewrite } from '../rewrite.js';
import { gapAfter, quoted } from '../style.js';
import { fitted } from './readers/phrase.js';
import { requireWebCrypto } from './web-crypto.js';

/** `area` is where the verifier is kept once the other repairs are made. */
export function clearVerifier(
  { keys, node }: StoredSecret,
  area: 'local' | 'session',
  flow: Flow,
  rewrite: Rewrite,
): void {
  const key = keys[0]!;
  const files = unique([...flow.files, ...parsedMatching(fileOf(node).project, filesOfFlow(flow), /Storage/)]);
  const [read, ...otherReads] = files
    .flatMap(storageAccessesIn)
    .filter((access) => access.operation === 'read' && access.keys.includes(key));
  const sent = flow.siteFiles.flatMap((file) => parametersNamed(file, 'code_verifier'));
  const isSent = read && sent.some(({ value }) => value && inputsOf(value).includes(read.node));
  if (!isSent || otherReads.length || read.keys.length > 1 || !isKnown(key))
    decline(
      'the verifier is read in several places, or not where fix can see; remove it after the exchange by hand',
      node,
    );
  const statement = listedStatementOf(read.node)!;
  if (
    !/^(VariableDeclaration|ExpressionStatement)$/.test(statement.type) ||
    routineOf(statement) !== routineOf(read.node)
  )
    decline('nothing can follow this read of the verifier; put it in a variable first, then run fix again', read.node);
  if (!runsOnlyInCallback(read.node, flow) || mayRunAgain(read.node))
    decline(
      'this read of the verifier may run before the exchange, or more than once; remove it after the exchange by hand',
      read.node,
    );
  const prefix = sourceOf(read.storage).startsWith('window.') ? 'window.' : '';
  const keyCode = read.key ? sourceOf(read.key) : quoted(key, read.node);
  rewrite.addStatement('after', statement, `${prefix}${area}Storage.removeItem(${keyCode})`);
  rewrite.note(statement, 'Removes the verifier once it has been read for the exchange.');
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
      'the challenge takes a moment to compute, and this code cannot wait; send await createChallenge(verifier) with S256 by hand',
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
      'the app falls back to plain where Web Crypto is missing; remove the fallback and serve it over HTTPS',
      method.place,
    );
  const verifier = challenge.value && verifierIn(challenge.value);
  if (!verifier)
    decline(
      'fix cannot tell how this challenge is made; send createChallenge(verifier) with S256 by hand',
      challenge.place,
    );
  if (requestsIn(fileOf(verifier)).some((request) => request.values('redirect_uri').some(isPlainHttp)))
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

export function requireState({ node, received, isSkippedWhenAbsent }: StateCheck, rewrite: Rewrite): void {
  const flow = rewrite.flow!;
  if (!flow.requests.length || flow.requests.some((request) => !request.values('state').length))
    decline('the request may send no state; send a random one, then run fix again', node);
  if (isSkippedWhenAbsent || !runsOnlyInCallback(node, flow))
    decline(
      'this check may also run when no login is under way; make the callback stop on a missing state by hand',
      node,
    );
  const isSimple = received.type === 'Identifier' || isMember(received) || isCall(received);
  const hasEffects = descendantsOf(received).some(({ type }) => /^(Await|Assignment)Expression$/.test(type));
  if (!isSimple || hasEffects || enclosing(received, ({ type }) => type === 'TemplateLiteral'))
    decline('put the state in a variable, then run fix again', node);
  const operator = node.operator.startsWith('!') ? '||' : '&&';
  const guard = `${operator === '||' ? '!' : ''}${sourceOf(received)} ${operator} `;
  const parent = parentOf(node)!;
  const isInChain = parent.type === 'LogicalExpression' && parent.operator === operator;
  const needsBrackets = !isInChain && fitted(`a ${operator} b`, node).startsWith('(');
  rewrite.wrap(node, needsBrackets ? `(${guard}` : guard, needsBrackets ? ')' : '');
  rewrite.note(node, 'Refuses a callback that has no state.');
}
