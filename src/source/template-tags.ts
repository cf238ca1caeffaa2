import type { Range } from './positions.js';

const CLOSERS: Record<string, string> = {
  '<%': '%>',
  '<?': '?>',
  '{{!--': '--}}',
  '{{{': '}}}',
  '{{': '}}',
  '{%': '%}',
  '{#': '#}',
  '{!': '}',
};
const PRINTS_A_VALUE = /^(<%[=-](?!-)|<\?=|<\?php\s+(echo|print)\b|\{\{(?!~?\s*([#/!^>]|else\b))|\{!)/;

export const HAS_TEMPLATE_TAG = /<%|<\?(php|=)|\{\{|\{%|\{#\s|\{!/;

/** Braces also turn up in scripts and comments, so only a short span between them is taken for a tag. */
const LONGEST_BRACED_TAG = 400;

export function* templateTags(text: string): Generator<Range> {
  const opener = /<%|<\?(?=php|=)|\{\{(?:!--|\{)?|\{%|\{#(?=-?\s)|\{!/g;
  const nextClose = new Map<string, number>();
  for (let found; (found = opener.exec(text));) {
    const closer = CLOSERS[found[0]]!;
    if ((nextClose.get(closer) ?? 0) - closer.length < opener.lastIndex) {
      const index = text.indexOf(closer, opener.lastIndex);
      nextClose.set(closer, index < 0 ? Infinity : index + closer.length);
    }
    // PHP lets the last block of a file stay open.
    const end = Math.min(nextClose.get(closer)!, closer === '?>' ? text.length : Infinity);
    const isComment = text.startsWith('{{!', found.index) || found[0] === '{#';
    const isStray =
      found[0].startsWith('{') &&
      !isComment &&
      (end - found.index > LONGEST_BRACED_TAG || /-->|<script/i.test(text.slice(found.index, end)));
    if (end === Infinity || isStray) continue;
    opener.lastIndex = end;
    yield { start: found.index, end };
  }
}

function replaceRanges(text: string, ranges: Iterable<Range>, filler: (original: string) => string): string {
  let result = '';
  let done = 0;
  for (const { start, end } of ranges) {
    result += text.slice(done, start) + filler(text.slice(start, end));
    done = end;
  }
  return result + text.slice(done);
}

/** Keeps every offset: a tag that prints a value becomes a name, and any other becomes blank. */
export const maskTemplateTags = (text: string): string =>
  replaceRanges(text, templateTags(text), (tag) => (PRINTS_A_VALUE.test(tag) ? '_' : ' ').repeat(tag.length));

/** For Razor, whose `@Model.Id` and `@Html.Raw(x)` have no closing mark. */
export const maskRazor = (text: string): string =>
  text.replace(/@[\w.]*(\([^\n;]{0,200}\))?/g, (tag) => '_'.repeat(tag.length));

/** XHTML may wrap a script in a CDATA section. */
export const maskCdata = (text: string): string =>
  text.trimStart().startsWith('<![CDATA[')
    ? text.replace(/<!\[CDATA\[|\]\]>(?=\s{0,200}$)/g, (mark) => ' '.repeat(mark.length))
    : text;

/** The code between the first two `---` of an Astro file runs on the server. */
export function maskFrontmatter(text: string): string {
  const end = text.trimStart().startsWith('---') ? text.indexOf('\n---', text.indexOf('---')) : -1;
  return end < 0 ? text : ' '.repeat(end) + text.slice(end);
}

function* svelteExpressions(text: string): Generator<Range> {
  const mark = /<(script|style)\b|[{}]/gi;
  let depth = 0;
  let start = 0;
  for (let found; (found = mark.exec(text));) {
    if (found[1] && !depth) {
      const close = text.indexOf(`</${found[1]}`, found.index);
      mark.lastIndex = close < 0 ? text.length : close;
    } else if (found[0] === '{' && !depth++) start = found.index;
    else if (found[0] === '}' && depth && !--depth) yield { start, end: mark.lastIndex };
  }
}

/** An expression in Svelte or Astro may hold quotes, spaces and `>`, which would end an HTML attribute early. */
export const maskSvelteExpressions = (text: string): string =>
  replaceRanges(text, svelteExpressions(text), (expression) => '_'.repeat(expression.length));
