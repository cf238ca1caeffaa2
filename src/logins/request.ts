// Makes a hand-built request ask for a code, and sends it through the helper.
import type { Node } from '@babel/types';
import { appHolds, filesOfFlow, filesRunningWith, parsedMatching } from '../analysis/app-files.js';
import {
  callsNamed,
  fileOf,
  literalText,
  parentOf,
  receiverOf,
  sourceOf,
  type Call,
  type Place,
} from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { originNodes } from '../analysis/origins.js';
import { parametersNamed } from '../analysis/sites/parameters.js';
import type { AuthorizeRequest } from '../analysis/sites/requests.js';
import type { Sink } from '../analysis/sites/sinks.js';
import { constantOf, textsOf } from '../analysis/text.js';
import { aliasesOf, stepForward } from '../analysis/uses.js';
import { THE_HELPER } from '../model/advice.js';
import { addOptions, endOf, methodToFunction, startOf } from '../rewrite/calls.js';
import { briefly } from '../rewrite/advice.js';
import { decline } from '../rewrite/decline.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { quoted } from '../rewrite/style.js';
import { tokenEndpointFor } from './token-endpoint.js';

const BY_HAND = `ask for response_type=code and call redirectWithPkce(url) from ${THE_HELPER}`;
/** Script that follows a link without a click fires no event for the helper to catch. */
const BYPASSES_EVENTS =
  /(location(\.href)? ?= ?|assign\(|replace\(|open\()[^;\n]{0,60}((?<!location)\.href\b|(attr|getAttribute)\(.href)/;

/** The exchange brings the ID token too, but with no claim that binds it to the access token. */
function checkIdToken(request: AuthorizeRequest, flow: Flow): void {
  const isUsed = flow.reads.some(({ key }) => key === 'id_token') || appHolds(flow, /\.id_token|idToken/);
  if (!isUsed || !request.responseTypes.some((type) => type.includes('id_token'))) return;
  const scopes = request.values('scope');
  const comesWithExchange =
    flow.providerOf(request)?.isOpenId && scopes.length && scopes.every((scope) => scope.includes('openid'));
  if (!comesWithExchange || appHolds(flow, /at_hash/)) {
    decline(
      'the app also uses an ID token from the fragment, and the exchange may not give the same; move to an OpenID Connect library such as oidc-client-ts',
      request.place,
    );
  }
}

function askForCode(
  { responseType: { value, written }, responseTypes, place }: AuthorizeRequest,
  rewrite: Rewrite,
): void {
  if (responseTypes.length > 1 || !/(^|[\s+])token\b/.test(responseTypes[0]!) || /code/.test(responseTypes[0]!)) {
    const edit =
      value &&
      responseTypes.length > 1 &&
      `write ${quoted('token', value)} in place of ${briefly(value)}, then run fix again`;
    decline(`the response type is not always "token", or is set outside the code; ${edit || BY_HAND}`, place);
  }
  if (written) return rewrite.replace(written, 'code');
  const [literal, ...others] = originNodes(value!);
  const isRequestValue = (use: Node): boolean =>
    parametersNamed(fileOf(use), 'response_type').some((parameter) => parameter.value === use);
  const isOnlyForRequests =
    literal &&
    !others.length &&
    literalText(literal) !== undefined &&
    !/\.json$/i.test(fileOf(literal).path) &&
    aliasesOf(literal).every((use) => isRequestValue(use) || stepForward({ node: use }));
  const keyName = literal && sourceOf(parentOf(literal)!).slice(0, -sourceOf(literal).length);
  if (
    isOnlyForRequests &&
    (literal === value || !/token|implicit|['"]/i.test(keyName!.replace(/^.response_type./, '')))
  ) {
    rewrite.replace({ path: fileOf(literal).path, start: literal.start! + 1, end: literal.end! - 1 }, 'code');
  } else if (parentOf(value!)!.extra?.shorthand) rewrite.replace(value!, `response_type: ${quoted('code', value!)}`);
  else rewrite.replace(value!, quoted('code', value!));
}

function navigate(sink: Sink & { kind: 'navigate' }, fields: string[], rewrite: Rewrite): void {
  const { node, url, replace, target } = sink;
  const name = rewrite.helper('redirectWithPkce', node);
  const all = [...fields, ...(replace ? ['replace: true'] : []), ...(target ? [`target: ${sourceOf(target)}`] : [])];
  if (node.type !== 'AssignmentExpression') {
    rewrite.replace((node as Call).callee, name);
    return addOptions(node as Call, 1, all, rewrite);
  }
  const { path, text } = fileOf(node);
  const lineBreak = /\r?\n[ \t]*$/.exec(text.slice(node.left.end!, startOf(url)))?.[0] ?? '';
  rewrite.replace({ path, start: node.start!, end: startOf(url) }, `${name}(${lineBreak}`);
  rewrite.insert(path, endOf(url), all.length ? `, { ${all.join(', ')} })` : ')');
}

function open({ node }: Sink & { kind: 'open' }, fields: string[], rewrite: Rewrite): void {
  const [url, name, features] = node.arguments;
  const target = { _self: '', _top: 'target: window.top', _parent: 'target: window.parent' }[
    constantOf(name) as '_self'
  ] as unknown;
  if (typeof target === 'string') {
    const all = [...fields, target].filter(Boolean);
    rewrite.replace(node.callee, rewrite.helper('redirectWithPkce', node));
    return rewrite.replace(
      { path: fileOf(node).path, start: endOf(url!), end: endOf(node.arguments.at(-1)!) },
      all.length ? `, { ${all.join(', ')} }` : '',
    );
  }
  if (features && textsOf(features).some((text) => /noopener|noreferrer/.test(text))) {
    decline('a window opened with noopener cannot be handed the verifier; drop noopener, then run fix again', features);
  }
  rewrite.replace(node.callee, rewrite.helper('openWithPkce', node));
  addOptions(
    node,
    3,
    fields.filter((field) => !field.startsWith('popupInFrame')),
    rewrite,
  );
}

function link({ url }: Sink & { kind: 'link' }, fields: string[], rewrite: Rewrite): void {
  const isBareAttribute = parentOf(url)!.type === 'JSXAttribute';
  if (isBareAttribute && /&\w+;|\\|\n/.test(sourceOf(url)))
    decline(`write this attribute as {${JSON.stringify(literalText(url))}}, then run fix again`, url);
  const [before, after] = [
    `${rewrite.helper('linkWithPkce', url)}(`,
    fields.length ? `, { ${fields.join(', ')} })` : ')',
  ];
  rewrite.wrap(url, isBareAttribute ? `{${before}` : before, isBareAttribute ? `${after}}` : after);
}

function submit(call: Call, fields: string[], rewrite: Rewrite): void {
  methodToFunction(call, rewrite.helper('submitWithPkce', call), rewrite);
  if (fields.length) rewrite.insert(fileOf(call).path, call.end! - 1, `, { ${fields.join(', ')} }`);
}

/** The calls that submit a form in the markup, if that is the only form that the app has. */
function scriptedSubmitsOf({ sinks, file }: AuthorizeRequest, flow: Flow): Call[] {
  if (!sinks.some((sink) => sink.kind === 'markup' && sink.element.tag === 'form')) return [];
  const files = parsedMatching(file.project, filesRunningWith(file.project, file.path), /\.submit\(\)/);
  const calls = files.flatMap((other) => callsNamed(other, 'submit')).filter((call) => !call.arguments.length);
  const isElement = (call: Call): boolean =>
    originNodes(receiverOf(call) ?? call).every((origin) => /^document\./.test(sourceOf(origin)));
  const hasOtherForms = flow.files.some(({ elements }) => elements.filter(({ tag }) => tag === 'form').length > 1);
  const stray = hasOtherForms ? calls[0] : calls.find((call) => !isElement(call));
  if (stray)
    decline(
      `this may submit the login form without an event; write ${briefly(receiverOf(stray) ?? stray)}.requestSubmit() in its place, then run fix again`,
      stray,
    );
  return calls;
}

export function markUp({ file, element }: Sink & { kind: 'markup' }, attributes: string[], rewrite: Rewrite): void {
  const last = element.attributes.reduce((a, b) => (b.end > a.end ? b : a));
  rewrite.insert(file.path, last.end, attributes.map((attribute) => ` ${attribute}`).join(''));
  rewrite.helperForMarkup('linkWithPkce', file, element);
}

function placeInApp(flow: Flow, pattern: RegExp): Place | undefined {
  for (const path of filesOfFlow(flow)) {
    const found = pattern.exec(flow.siteFiles[0]!.project.text(path));
    if (found) return { path, start: found.index, end: found.index + found[0].length };
  }
}

function checkRoute(request: AuthorizeRequest, flow: Flow): void {
  const [escape] = request.escapes;
  if (escape)
    decline(
      `the authorize URL is used in a way that fix cannot follow; if the page is to go there, write location.assign(${escape.node ? briefly(escape.node) : 'url'}) in place of this use, then run fix again; else ${BY_HAND}`,
      escape,
    );
  if (!request.sinks.length)
    decline(
      'fix cannot find where the browser is sent to this URL; delete it if it is unused, or pass it to location.assign where it is built, then run fix again',
      request.place,
    );
  const isLinked = request.sinks.some(({ kind }) => kind === 'link' || kind === 'markup');
  const bypass = isLinked && placeInApp(flow, BYPASSES_EVENTS);
  if (bypass)
    decline(
      "this may follow the login link without a click; call the link's click() in its place, then run fix again",
      bypass,
    );
  const method = request.sinks
    .flatMap((sink) => (sink.kind === 'markup' ? sink.element.attributes : []))
    .find(({ name }) => name === 'method');
  if (method && method.value.toLowerCase() !== 'get')
    decline('this form is posted; use method="get", then run fix again', request.place);
}

export function rewriteRequest(request: AuthorizeRequest, flow: Flow, rewrite: Rewrite): void {
  const tokenEndpoint = tokenEndpointFor(request, flow, rewrite.options);
  const popup = rewrite.options.framedLogin === 'popup';
  checkRoute(request, flow);
  checkIdToken(request, flow);
  askForCode(request, rewrite);
  const fieldsAt = (node: Node): string[] => [
    ...(tokenEndpoint ? [`tokenEndpoint: ${quoted(tokenEndpoint, node)}`] : []),
    ...(popup ? ['popupInFrame: true'] : []),
  ];
  for (const call of scriptedSubmitsOf(request, flow)) submit(call, fieldsAt(call), rewrite);
  for (const sink of request.sinks) {
    if (sink.kind === 'helper') continue;
    if (sink.kind === 'markup') {
      const value = tokenEndpoint ? `="${tokenEndpoint.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"` : '';
      markUp(sink, [`data-pkce-login${value}`, ...(popup ? ['data-pkce-popup'] : [])], rewrite);
      continue;
    }
    const fields = fieldsAt(sink.url);
    if (sink.kind === 'navigate') navigate(sink, fields, rewrite);
    else if (sink.kind === 'open') open(sink, fields, rewrite);
    else if (sink.kind === 'submit') submit(sink.node, fields, rewrite);
    else link(sink, fields, rewrite);
    rewrite.note(sink.url, 'Starts the login through the helper, which adds the challenge and a random state.');
  }
  rewrite.note(request.place, 'Asks for a code in place of a token.');
}
