// The start tags of a page. There is no tree builder, which would move or drop the elements of a partial template.
import { QuoteType, Tokenizer } from 'htmlparser2';
import { extensionOf } from './kinds.js';
import type { Range } from './positions.js';
import { maskFrontmatter, maskSvelteExpressions, maskTemplateTags } from './template-tags.js';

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

const SCRIPT_MARK = /<!(?=--)|-->|<(\/?)script[\t\n\f\r />]/gi;

/** Inside `<!--`, an old script may write out a whole script element. Browsers know that, and htmlparser2 does not. */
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

function rawValueOf(text: string, nameEnd: number, end: number, quote: QuoteType): Range {
  if (quote === QuoteType.NoValue) return { start: nameEnd, end: nameEnd };
  if (quote !== QuoteType.Unquoted) return { start: text.indexOf(text[end - 1]!, nameEnd) + 1, end: end - 1 };
  const written = text.slice(text.indexOf('=', nameEnd) + 1, end).trimStart();
  return { start: end - written.length, end };
}

const ignore = (): void => {};

/** The start tags of HTML, in order. As in a component, a tag may close itself. */
export function elementsOf(text: string): Element[] {
  const elements: Element[] = [];
  /** Where the tokenizer was started, which is anew after each script. */
  let offset = 0;
  let form: Element | undefined;
  let tag = { name: '', start: 0, attributes: new Map<string, Attribute>() };
  let attribute = { start: 0, nameEnd: 0, value: '' };
  const slice = (start: number, end: number): string => text.slice(offset + start, offset + end);

  function endTag(at: number, mayHaveContent: boolean): void {
    const end = offset + at + 1;
    const element: Element = { tag: tag.name, start: tag.start, end, attributes: [...tag.attributes.values()], form };
    elements.push(element);
    if (tag.name === 'form') form = element;
    if (tag.name !== 'script' || !mayHaveContent) return;
    element.content = { start: end, end: endOfScript(text, end) };
    tokenizer.pause();
  }

  const tokenizer = new Tokenizer(
    { recognizeSelfClosing: true },
    {
      onopentagname(start, end) {
        tag = { name: slice(start, end).toLowerCase(), start: offset + start - 1, attributes: new Map() };
      },
      onattribname(start, end) {
        attribute = { start: offset + start, nameEnd: offset + end, value: '' };
      },
      onattribdata(start, end) {
        attribute.value += slice(start, end).replace(/\r\n?/g, '\n');
      },
      onattribentity(codePoint) {
        attribute.value += String.fromCodePoint(codePoint);
      },
      onattribend(quote, at) {
        const { start, nameEnd, value } = attribute;
        const name = text.slice(start, nameEnd).toLowerCase();
        const end = quote === QuoteType.NoValue ? nameEnd : offset + at;
        if (!tag.attributes.has(name))
          tag.attributes.set(name, { name, value, start, end, raw: rawValueOf(text, nameEnd, end, quote) });
      },
      onopentagend: (at) => endTag(at, true),
      onselfclosingtag: (at) => endTag(at, false),
      onclosetag(start, end) {
        if (slice(start, end).toLowerCase() === 'form') form = undefined;
      },
      ontext: ignore,
      ontextentity: ignore,
      oncomment: ignore,
      oncdata: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  for (tokenizer.write(text); !tokenizer.running; tokenizer.write(text.slice(offset))) {
    offset = elements.at(-1)!.content!.end;
    tokenizer.reset();
  }
  return elements;
}

/** The start tags of a page or component, whatever template language it is in. */
export function readMarkup(path: string, text: string): Element[] {
  const extension = extensionOf(path);
  if (extension === 'vue') return elementsOf(text);
  if (extension === 'astro') return elementsOf(maskSvelteExpressions(maskFrontmatter(text)));
  return elementsOf(extension === 'svelte' ? maskSvelteExpressions(text) : maskTemplateTags(text));
}
