// The files, and the parts of a file, that are written for people.
import { baseName, extensionOf } from '../../source/kinds.js';
import { blank, withoutIndentedBlocks } from './comments.js';

const DOCUMENT =
  /^(md|mdx|markdown|txt|text|rst|adoc|asciidoc|rtf|tex|org|wiki|feature|pot?|xlf|xliff|puml|mmd|drawio)$/;
const DOCUMENT_NAME = /^(readme|changelog|changes|history|licen[cs]e|notice|notes|todo|authors|contributing|install)$/i;
/** What a tool wrote down about code or traffic. */
const RECORD = /^(log|out|har|snap|patch|diff|sarif|csv|tsv|jsonl|ndjson|lcov|map|tsbuildinfo)$/;
const RECORD_PATH =
  /[.-]lock\.\w+$|shrinkwrap\.json$|\.schema\.json$|\.d\.[cm]?ts$|(?:^|\/)(?:cassettes|\.idea|\.pkce-migrate[^/]*$)|(?:^|\/)(?:__\w+__|locales?|i18n)\/.*\.(?:json|ya?ml|properties)$/i;
const RECORD_TEXT = /"(?:ruleId|check_name|discoveryVersion)" ?:|"\$schema" ?: ?"https?:\/\/json-schema/;

export const isDocument = (path: string): boolean =>
  DOCUMENT.test(extensionOf(path)) || DOCUMENT_NAME.test(baseName(path)) || /^[A-Z_-]+$/.test(baseName(path));

export const isRecord = (path: string, text = ''): boolean =>
  RECORD.test(extensionOf(path)) || RECORD_PATH.test(path) || (/^\s*[[{]/.test(text) && RECORD_TEXT.test(text));

/** A static site turns Markdown into a page, in which a script element outside a code block runs. */
export const scriptsOfMarkdown = (text: string): string =>
  text.replace(/^ {0,3}(```|~~~)[^]*?(?:\1|(?![^]))|(^<script\b[^]*?(?:<\/script|(?![^])))|.+/gm, (all, _, script) =>
    script ? all : blank(all),
  );

const INLINE_TAGS = 'a|b|i|em|strong|span|code|kbd|samp|small|mark';
const TEXT_TAGS = `${INLINE_TAGS}|p|div|li|td|th|dt|dd|h\\d|br|pre|label|title|body|blockquote|summary|description`;
const ATTRIBUTES = `[^<>"']*(?:(?:"[^"]{0,2000}"|'[^']{0,2000}')[^<>"']*){0,30}`;
const CODE_BLOCK = String.raw`<script\b[^]*?(?:<\/script|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<([%?])[^]*?(?:\1>|$)`;
const PAGE_TEXT = new RegExp(
  `${CODE_BLOCK}|(<(?:${TEXT_TAGS})(?![\\w:-])${ATTRIBUTES}(?<!=)>|</(?:${INLINE_TAGS})>)([^<]+)`,
  'gi',
);
/** A template's expression, or the end of a string that held the tag. */
const CODE_IN_TEXT = /^["']|(?<!\w)@[\w({]|\{[{%!#]|[$#]\{|^\s*\{/;
const SHOWN_CODE = /<(pre|code|textarea)\b[^<]*(?:<(?!\/?(?:pre|code|textarea|script)\b)[^<]*)*<\/\1>/gi;

const LABEL = /\s(?:alt|title|placeholder|aria-label)="[^"<>]{0,500}"/g;

export const withoutShownCode = (text: string): string => text.replace(SHOWN_CODE, blank);

/** Blanks the words that a page shows. */
export const withoutPageText = (text: string): string =>
  text
    .replace(LABEL, blank)
    .replace(PAGE_TEXT, (all, _, tag?: string, words = '') =>
      tag && !CODE_IN_TEXT.test(words) ? tag + blank(words) : all,
    );

export const withoutYamlNotes = (text: string): string =>
  withoutIndentedBlocks(
    text,
    /^(?:- )?(?:description|summary|notes?|help|docs?|comment|examples?): +[|>][+-]?$/i,
    true,
  );
