// Tells text that speaks of a login from text that makes one.
import { baseName, extensionOf } from '../../source/kinds.js';
import { blank, withoutIndentedBlocks } from './comments.js';
import { lineAfter, lineBefore } from './lines.js';

const DOCUMENT =
  /^(md|mdx|markdown|txt|text|rst|adoc|asciidoc|rtf|tex|org|wiki|feature|pot?|xlf|xliff|puml|mmd|drawio)$/;
const DOCUMENT_NAME = /^(readme|changelog|changes|history|licen[cs]e|notice|notes|todo|authors|contributing|install)$/i;
/** What a tool wrote down about code or traffic. */
const RECORD = /^(map|log|out|har|snap|patch|diff|sarif|csv|tsv|jsonl|ndjson|lcov|tsbuildinfo)$/;
const RECORD_PATH =
  /[.-]lock\.\w+$|shrinkwrap\.json$|\.schema\.json$|\.d\.[cm]?ts$|(?:^|\/)(?:cassettes|\.idea|\.pkce-migrate[^/]*$)|(?:^|\/)(?:__\w+__|locales?|i18n)\/.*\.(?:json|ya?ml|properties)$/i;
const RECORD_TEXT = /"(?:ruleId|check_name|discoveryVersion)" ?:|"\$schema" ?: ?"https?:\/\/json-schema/;

export const isDocument = (path: string): boolean =>
  DOCUMENT.test(extensionOf(path)) || DOCUMENT_NAME.test(baseName(path));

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

export const withoutShownCode = (text: string): string => text.replace(SHOWN_CODE, blank);

/** Blanks the words that a page shows. */
export const withoutPageText = (text: string): string =>
  text.replace(PAGE_TEXT, (all, _, tag?: string, words = '') =>
    tag && !CODE_IN_TEXT.test(words) ? tag + blank(words) : all,
  );

export const withoutYamlNotes = (text: string): string =>
  withoutIndentedBlocks(
    text,
    /^(?:- )?(?:description|summary|notes?|help|docs?|comment|examples?): +[|>][+-]?$/i,
    true,
  );

/** Words that may stand before or after a piece of code in code. */
const KEYWORD =
  /^(await|return|else|void|yield|do|then|try|new|async|if|unless|end|or|and|export|set|setx|env|arg|local|declare|readonly|let|var|const|val|dim|default)$/;
const MESSAGE_CALL =
  /(?:\b(?:throw|raise|abort|fail|panic|die|alert|log(?:ger)?|console|warn(?:ing)?|assert\w*|expect|flash)\b|Error\b|Exception\b|Write-(?:Host|Warning))[^;]{0,80}["'`]$/i;
const SEARCH_CALL =
  /(?:contains|includes?\??|indexOf|strpos|match|replace|startsWith|grep|sed)\w{0,4}[( ][^()]{0,80}$/i;
const COMPARISON = /(?:[=!]=|\b(?:case|when|is|in)|(?:equals|hasPrefix)\w{0,10}\()\s{0,9}["']?[\w.]{0,80}$/i;

const isPlainWord = (word?: string): boolean => word !== undefined && !KEYWORD.test(word);

/** Whether the code only looks for what starts here. */
export function isLookedFor(code: string, start: number): boolean {
  const before = lineBefore(code, start);
  return SEARCH_CALL.test(before) || COMPARISON.test(before);
}

/** Whether a word comes before what starts here, as in a sentence. */
export const followsWord = (code: string, start: number): boolean =>
  isPlainWord(/(?:^|[\s"'`(>])([A-Z]?[a-z]+)[,.]? [`?&]?$/.exec(lineBefore(code, start))?.[1]);

/** Whether the stretch is quoted in a message, or a sentence goes on after it. */
export function isInMessage(code: string, start: number, end: number): boolean {
  const [before, after] = [lineBefore(code, start), lineAfter(code, end)];
  const nextWord = /^[`,.]? ([a-z]+)(?=[ .,!"'`]|$)(?! ?=)/.exec(after)?.[1];
  const quotedWords = /["'`][A-Za-z][\w ,.:()-]{0,200} [?&]?$/.exec(before);
  const isQuotedSentence = quotedWords && !/^.(await|return|const|let|var|export|set) /.test(quotedWords[0]);
  return isPlainWord(nextWord) || Boolean(isQuotedSentence) || MESSAGE_CALL.test(before);
}
