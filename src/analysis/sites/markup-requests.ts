// Authorize requests that are written in markup: links, forms, redirects and frames.
import { groupBy } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import { isImplicitType } from '../../providers/response-type.js';
import { attributeOf, type Attribute, type Element } from '../../source/markup.js';
import { codeIn, type SourceFile } from '../../source/parse.js';
import { covers } from '../../source/positions.js';
import { literalText, nameOf, nodesOf, placeOf } from '../ast.js';
import { HOLE, textsOf } from '../text.js';
import { percentDecoded } from './parameters.js';
import type { AuthorizeRequest } from './requests.js';
import { isHrefBinding } from './template-uses.js';

const IN_QUERY = /(?<=[?&]|&amp;)response_type=((?:\w|%20|\+| (?=\w*token))+)/;
const FILLED_IN_LATER = /<%.{0,200}?%>|<\?.{0,200}?\?>|\$?\{.{0,200}?\}+|['"`] ?\+.{0,200}?(\+ ?['"`]|$)/gs;

const writtenText = (file: SourceFile, { raw }: Attribute): string => file.text.slice(raw.start, raw.end);

/** With a hole for each part that a template or a binding fills in. */
const knownText = (file: SourceFile, attribute?: Attribute): string =>
  attribute
    ? writtenText(file, attribute)
        .replace(/^\{?['"`]|['"`]\}?$/g, '')
        .replace(FILLED_IN_LATER, HOLE)
        .replaceAll('&amp;', '&')
    : HOLE;

function request(
  file: SourceFile,
  start: number,
  text: string,
  facts: Pick<AuthorizeRequest, 'endpoints' | 'values'>,
  element?: Element,
): AuthorizeRequest {
  const place = { path: file.path, start, end: start + text.length };
  const responseTypes = [percentDecoded(text)];
  return {
    ...facts,
    file,
    place,
    responseType: { written: { ...place, text } },
    responseTypes,
    isImplicit: responseTypes.some(isImplicitType),
    sinks: element ? [{ kind: 'markup', file, element }] : [],
    escapes: element ? [] : [place],
    parameters: () => [],
  };
}

const codeByElement = memo((file: SourceFile) => groupBy(codeIn(file), ({ element }) => element));

/** Fields outside any form are under null. */
const fieldsByForm = memo((file: SourceFile) => groupBy(file.elements, ({ form }) => form ?? null));

function inAttribute(file: SourceFile, element: Element, attribute: Attribute): AuthorizeRequest[] {
  const found = IN_QUERY.exec(writtenText(file, attribute));
  if (!found) return [];
  const code = codeByElement(file).get(element) ?? [];
  if (code.some((script) => covers(attribute, script))) return [];
  const [endpoint = '', ...rest] = knownText(file, attribute).split('?');
  const query = new URLSearchParams(rest.join('?'));
  const facts = { endpoints: [endpoint], values: (name: string) => query.getAll(name) };
  const isLink = element.tag === 'a' && isHrefBinding(attribute);
  const start = attribute.raw.start + found.index + 'response_type='.length;
  return [request(file, start, found[1]!, facts, isLink ? element : undefined)];
}

function inFormField(file: SourceFile, field: Element): AuthorizeRequest[] {
  const value = attributeOf(field, 'value');
  if (field.tag !== 'input' || attributeOf(field, 'name')?.value !== 'response_type' || !value) return [];
  const { form } = field;
  const values = (name: string): string[] =>
    fieldsByForm(file)
      .get(form ?? null)!
      .filter((other) => attributeOf(other, 'name')?.value === name)
      .map((other) => knownText(file, attributeOf(other, 'value')));
  const endpoints = [knownText(file, form && attributeOf(form, 'action'))];
  return [request(file, value.raw.start, writtenText(file, value), { endpoints, values }, form)];
}

function inJsxFields(file: SourceFile): AuthorizeRequest[] {
  return nodesOf(file, 'JSXOpeningElement').flatMap(({ attributes }) => {
    const valueOf = (name: string): Parameters<typeof literalText>[0] =>
      attributes.flatMap(
        (attribute) => (attribute.type === 'JSXAttribute' && nameOf(attribute) === name && attribute.value) || [],
      )[0];
    const value = valueOf('value');
    if (!value || literalText(valueOf('name')) !== 'response_type') return [];
    const found = request(file, value.start!, textsOf(value)[0]!, { endpoints: [], values: () => [HOLE] });
    return { ...found, place: placeOf(value) };
  });
}

export const markupRequestsIn = (file: SourceFile): AuthorizeRequest[] => [
  ...file.elements.flatMap((element) => [
    ...element.attributes.flatMap((attribute) => inAttribute(file, element, attribute)),
    ...inFormField(file, element),
  ]),
  ...inJsxFields(file),
];
