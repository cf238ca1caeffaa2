// Blanks out what is not code, keeping every offset. Each closing mark is optional, so no pattern backtracks.
import { extensionOf, kindOf } from '../../source/kinds.js';
import { withLineFeeds } from '../../source/positions.js';

const LINE = String.raw`//[^\r\n]*`;
const HASH = String.raw`#[^\r\n]*`;
const BLOCK = String.raw`/\*[^]*?(?:\*/|$)`;
const TRIPLE = String.raw`"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)`;
const quotedBy = (quote: string, stop = '\\n'): string =>
  String.raw`${quote}[^${quote}\\${stop}]*(?:\\[^][^${quote}\\${stop}]*)*${quote}?`;
const QUOTED = `${quotedBy('"')}|${quotedBy("'")}`;

/** Group 1 is what goes; the other alternatives are strings, which hide comment marks. */
const syntax = (comments: string[], strings: string[]): RegExp =>
  new RegExp(`(${comments.join('|')})|${strings.join('|')}`, 'g');

const C_LIKE = syntax([LINE, BLOCK], [TRIPLE, '@\\$?"[^"]*(?:""[^"]*)*"?', '`[^`]*`?', QUOTED]);
const DOCSTRING = String.raw`(?=r?["']{3})(?<=(?:^|\n)[ \t]{0,40})(?<![(,=+\\]\s{1,60})r?(?:${TRIPLE})`;
const PAGE_AROUND_PHP = String.raw`(?:^|\?>)[^]*?(?:<\?(?:php|=)?|$)`;
const SYNTAXES: Record<string, RegExp> = {
  py: syntax([HASH, DOCSTRING], [TRIPLE, QUOTED]),
  php: syntax(
    [String.raw`(?://|#(?!\[))[^\r\n]*?(?=\?>|[\r\n]|$)`, BLOCK],
    [PAGE_AROUND_PHP, String.raw`<<<["']?(\w{1,40})[^]*?(?:\n[ \t]{0,40}\2\b|$)`, quotedBy('"', ''), quotedBy("'", '')],
  ),
  tf: syntax([LINE, HASH, BLOCK, String.raw`<<-?(\w{1,40})[^]*?(?:\n[ \t]{0,40}\2\b|$)`], [quotedBy('"')]),
};
const SAME_SYNTAX: Record<string, string> = { phtml: 'php', tfvars: 'tf' };

export const blank = (text: string): string => text.replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length));

/** Blanks each line that `opens` matches (from the match on, if `keepOpener`), with the lines indented under it. */
export function withoutIndentedBlocks(text: string, opens: RegExp, keepOpener = false): string {
  let depth = Infinity;
  return text.replace(/[^\r\n]+/g, (line) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > depth) return blank(line);
    depth = opens.test(line.trim()) ? indent : Infinity;
    return depth === Infinity || keepOpener ? line : blank(line);
  });
}

/** For a file whose language is known. Any other than those above is taken to be like C. */
export function withoutComments(path: string, source: string): string {
  const text = withLineFeeds(source);
  const extension = extensionOf(path);
  if (kindOf(path) === 'view')
    return withoutIndentedBlocks(text, /^(pug|jade)$/.test(extension) ? /^\/\// : /^(\/|-#)/);
  const pattern = SYNTAXES[SAME_SYNTAX[extension] ?? extension] ?? C_LIKE;
  return text.replace(pattern, (token, comment?: string) => (comment ? blank(token) : token));
}

/** The block comments of scripts, markup, template engines and shells, and fenced examples. */
const BLOCK_MARKS: [opener: string, closer: string][] = [
  // In an old page, a script may start with `<!--` and still run.
  [String.raw`<!--(?<!<script[^<>]{0,200}>\s{0,40}<!--)`, '-->'],
  ['<%--', '--%>'],
  ['<%#', '%>'],
  [String.raw`\{\{(?:!|--)`, String.raw`\}\}`],
  [String.raw`\{#\s`, String.raw`#\}`],
  [String.raw`\{%-? comment`, 'endcomment'],
  [String.raw`@\*`, String.raw`\*@`],
  [String.raw`<#\s`, '#>'],
  ['^=begin', '^=end'],
  ['^ {0,20}```', '```'],
  [String.raw`/\*(?<![^\s;{}(,>%]/\*)`, String.raw`\*/`],
];
const ANY_BLOCK = BLOCK_MARKS.map(([opener, closer]) => new RegExp(`${opener}[^]*?(?:(${closer})|(?![^]))`, 'gm'));
const SLASHES = /\/\/(?<![^\s;{}),>]\/\/).*/g;
const SHELL_LIKE = /^[ \t]{0,200}(?:#(?!\{|access_token|\w+\()|; |-- |::|rem\b).*|[ \t]# .*/gim;
const OWN_LINE_MARK: [extensions: RegExp, comment: RegExp][] = [
  [/^(vb|vbs|bas|asp|vbhtml)$/, /^[ \t]{0,200}'.*/gm],
  [/^(ini|cfg|clj[sc]?)$/, /^[ \t]{0,200};.*/gm],
  [/^properties$/, /^[ \t]{0,200}!.*/gm],
];

/** For text in any language, or in several. A mark that is never closed was no comment. */
export const withoutBlockComments = (text: string): string =>
  ANY_BLOCK.reduce((rest, block) => rest.replace(block, (all, closer?: string) => (closer ? blank(all) : all)), text);

export function withoutLineComments(path: string, text: string, { isShellLike }: { isShellLike: boolean }): string {
  const own = OWN_LINE_MARK.filter(([extensions]) => extensions.test(extensionOf(path))).map(([, comment]) => comment);
  const patterns = [SLASHES, ...(isShellLike ? [SHELL_LIKE] : []), ...own];
  return patterns.reduce((rest, comment) => rest.replace(comment, blank), text);
}
