// Authorize requests that the app builds itself.
import type { Node } from '@babel/types';
import { addTo, unique } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import { isImplicitType } from '../../providers/response-type.js';
import { isUnitTest } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import { calleeName, fileOf, isCall, parentOf, sourceOf, wrapped, type Place } from '../ast.js';
import { originNodes } from '../origins.js';
import { isInMessage } from '../text-sites/context.js';
import { HOLE, textsOf } from '../text.js';
import { aliasesOf } from '../uses.js';
import { helperCalledBy } from './helper-calls.js';
import { librarySettingsIn } from './libraries.js';
import { markupRequestsIn } from './markup-requests.js';
import { parametersNamed, valuesOf, type Parameter } from './parameters.js';
import { traceUrl, type UrlTrace } from './url-trace.js';

export interface AuthorizeRequest extends Pick<UrlTrace, 'sinks' | 'escapes'> {
  file: SourceFile;
  place: Place;
  responseType: Pick<Parameter, 'value' | 'written'>;
  responseTypes: string[];
  isImplicit: boolean;
  /** The URL before its query, as far as it is known. */
  endpoints: string[];
  /** The places in script that set another of its parameters. */
  parameters(name: string): Parameter[];
  values(name: string): string[];
}

const COMPARES = /^(includes|indexOf|match|search|test|split|(starts|ends)With|contains?|to[A-Z]\w+|equal|\w+Equal)$/;
const AUTHORIZE_PATH = /\/(authori[sz]\w*|auth|login|oauth2?)(\.\w+)?\/?$/i;

const traceOf = memo((parameter: Parameter): UrlTrace => traceUrl(parameter.holders));

/** A shared serialiser carries every request's parameters, so only the code outside one tells requests apart. */
const ownCarriers = (trace: UrlTrace): Node[] => trace.carriers.flatMap(({ node, frame }) => (frame ? [] : node));

const parametersByCarrier = memoByName((file: SourceFile, name: string) => {
  const index = new Map<Node, Parameter[]>();
  for (const parameter of parametersNamed(file, name))
    for (const node of ownCarriers(traceOf(parameter))) addTo(index, node, parameter);
  return index;
});

function endpointsOf(trace: UrlTrace): string[] {
  const texts = trace.carriers.flatMap(({ node, frame }) =>
    /^(Object|Array)Expression$/.test(node.type) ? [] : textsOf(node, frame),
  );
  const bases = unique(
    texts.map((text) =>
      text
        .split('?')[0]!
        .trim()
        .replace(/([^/])\uFFFC+$/, '$1'),
    ),
  );
  const likely = bases.filter((base) => AUTHORIZE_PATH.test(base) || /^(https?:)?\/\/[^/]+\/\w/.test(base));
  const exact = likely.filter((base) => AUTHORIZE_PATH.test(base));
  // The string that holds the path is a carrier too, before the host is put in front of it.
  const whole = exact.filter((base) => !exact.some((other) => other !== base && other.endsWith(base)));
  return whole.length ? whole : likely;
}

function isCompared(parameter: Parameter): boolean {
  return parameter.holders.flatMap(aliasesOf).some((holder) => {
    const parent = parentOf(wrapped(holder))!;
    if (!isCall(parent)) return parent.type === 'BinaryExpression' && parent.operator !== '+';
    const name = calleeName(parent) ?? '';
    return (
      parent.callee !== holder &&
      (COMPARES.test(name) || (name === 'replace' && parent.arguments.length > 1 && parent.arguments[0] === holder))
    );
  });
}

function toRequest(file: SourceFile, parameter: Parameter): AuthorizeRequest {
  const trace = traceOf(parameter);
  const carriers = ownCarriers(trace);
  const parameters = (name: string): Parameter[] =>
    unique(carriers.flatMap((node) => parametersByCarrier(fileOf(node), name).get(node) ?? []));
  const responseTypes = valuesOf(parameter);
  return {
    file,
    place: parameter.place,
    responseType: parameter,
    responseTypes,
    isImplicit: responseTypes.some(isImplicitType),
    endpoints: endpointsOf(trace),
    sinks: trace.sinks,
    escapes: trace.escapes,
    parameters,
    values: (name) => parameters(name).flatMap(valuesOf),
  };
}

/** A settings object whose `response_type` is only read, to build the request elsewhere, is not a request itself. */
function isOnlyASetting(parameter: Parameter): boolean {
  if (parameter.node.type !== 'ObjectProperty' || traceOf(parameter).sinks.length) return false;
  const sources = originNodes(parameter.value!);
  return aliasesOf(parameter.value!).some((alias) =>
    parametersNamed(fileOf(alias), 'response_type').some(
      (other) => other !== parameter && other.value && originNodes(other.value).some((node) => sources.includes(node)),
    ),
  );
}

const isMessage = ({ node, place, written }: Parameter): boolean =>
  Boolean(written) && !sourceOf(node).includes('client_id') && isInMessage(fileOf(node).text, place.start, place.end);

export const requestsIn = memo((file: SourceFile): AuthorizeRequest[] => {
  if (!file.text.includes('response_type')) return [];
  const librarySettings = new Set(librarySettingsIn(file).map(({ node }) => node));
  const scripted = parametersNamed(file, 'response_type')
    .filter((parameter) => !librarySettings.has(parameter.node) && valuesOf(parameter).some((value) => value !== HOLE))
    .filter(
      (parameter) =>
        traceOf(parameter).sinks.length ||
        !(isUnitTest(file.path) || isCompared(parameter) || isOnlyASetting(parameter) || isMessage(parameter)),
    )
    .map((parameter) => toRequest(file, parameter));
  return [...scripted, ...markupRequestsIn(file)];
});

export const goesThroughHelper = ({ sinks }: AuthorizeRequest): boolean =>
  sinks.length > 0 &&
  sinks.every(
    (sink) =>
      sink.kind === 'helper' ||
      (sink.kind === 'submit' && Boolean(helperCalledBy(sink.node))) ||
      (sink.kind === 'markup' && sink.element.attributes.some(({ name }) => name === 'data-pkce-login')),
  );
