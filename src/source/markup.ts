// Reads tags as the HTML tokenizer does, but a token at a time: parse5, which the tests compare it with, takes ten
// times as long. There is no tree builder, which would move or drop the elements of a partial template.
import { decodeHTMLAttribute } from 'entities/decode';
import { extensionOf } from './kinds.js';
import type { Range } from './positions.js';
import { maskSvelteExpressions, maskTemplateTags } from './template-tags.js';

export interface Attribute extends Range {
  name: string;
  /** With character references decoded and template tags masked. */
  value: string;
  /** The value as written, without its quotes. */
  raw: Range;
}

/** Its range is that of the start tag. */
export interface Element extends Range {
  tag: string;
  attributes: Attribute[];
  form?: Element;
  /** The text of a script. */
  content?: Range;
}

export const attributeOf = (element: Element, name: string): Attribute | undefined =>
  element.attributes.find((attribute) => attribute.name === name);

/** A comment, a declaration, or the start of a tag. */
const MARK = /<!--(?:-?>|[^]*?(?:--!?>|$))|<(\/?)([a-z][^\t\n\f\r />]*)|<[!?/][^>]*/gi;
/** A tag's end, or an attribute. A quote that is never closed runs to the end of the file. */
const TAG_PART =
  /([\t\n\f\r /]*)(?:>|$|([^][^\t\n\f\r />=]*)([\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?)/y;
const SCRIPT_MARK = /<!(?=--)|-->|<(\/?)script[\t\n\f\r />]/gi;
const RAW_TEXT_END = new Map(['style', 'textarea'].map((tag) => [tag, new RegExp(`</${tag}[\\t\\n\\f\\r />]`, 'gi')]));

function decodedValue(written: string): string {
  const value = written.includes('\r') ? written.replace(/\r\n?/g, '\n') : written;
  return value.includes('&') ? decodeHTMLAttribute(value) : value;
}

/** The rest of a tag, from the end of its name. Undefined if the file ends first. */
function readTag(text: string, from: number): { attributes: Attribute[]; end: number; isClosed: boolean } | undefined {
  const attributes = new Map<string, Attribute>();
  for (TAG_PART.lastIndex = from; ;) {
    const part = TAG_PART.exec(text)!;
    const end = TAG_PART.lastIndex;
    const name = part[2]?.toLowerCase();
    if (name === undefined)
      return part[0].endsWith('>')
        ? { attributes: [...attributes.values()], end, isClosed: part[0].endsWith('/>') }
        : undefined;
    if (attributes.has(name)) continue;
    const quoted = part[4] ?? part[5];
    const written = quoted ?? part[6] ?? '';
    const valueEnd = quoted === undefined ? end : end - 1;
    const raw = { start: valueEnd - written.length, end: valueEnd };
    attributes.set(name, { name, value: decodedValue(written), start: part.index + part[1]!.length, end, raw });
  }
}

/** Inside `<!--`, a script may write out another whole script element, whose end tag is then not its own. */
function endOfScript(text: string, start: number): number {
  let state: 'code' | 'comment' | 'inner' = 'code';
  SCRIPT_MARK.lastIndex = start;
  for (let mark; (mark = SCRIPT_MARK.exec(text));) {
    if (mark[0] === '-->') state = 'code';
    else if (mark[0] === '<!') state = state === 'code' ? 'comment' : state;
    else if (!mark[1]) state = state === 'comment' ? 'inner' : state;
    else if (state === 'inner') state = 'comment';
    else return mark.index;
  }
  return text.length;
}

function endOfRawText(text: string, { tag, end }: Element): number {
  const closer = RAW_TEXT_END.get(tag);
  if (!closer) return end;
  closer.lastIndex = end;
  return closer.exec(text)?.index ?? text.length;
}

/** The start tags of HTML, in order. As in a component, a tag may close itself. */
export function elementsOf(text: string): Element[] {
  const elements: Element[] = [];
  let form: Element | undefined;
  MARK.lastIndex = 0;
  for (let mark; (mark = MARK.exec(text));) {
    const tag = mark[2]?.toLowerCase();
    if (!tag) continue;
    const rest = readTag(text, MARK.lastIndex);
    if (!rest) break;
    const { attributes, end, isClosed } = rest;
    MARK.lastIndex = end;
    const element: Element | undefined = mark[1] ? undefined : { tag, start: mark.index, end, attributes, form };
    if (tag === 'form') form = element;
    if (element) elements.push(element);
    if (!element || isClosed) continue;
    if (tag === 'script') element.content = { start: end, end: endOfScript(text, end) };
    MARK.lastIndex = element.content?.end ?? endOfRawText(text, element);
  }
  return elements;
}

/** The start tags of a page or component, whatever template language it is in. */
export function readMarkup(path: string, text: string): Element[] {
  const extension = extensionOf(path);
  if (extension === 'vue') return elementsOf(text);
  return elementsOf(extension === 'svelte' ? maskSvelteExpressions(text) : maskTemplateTags(text));
}
