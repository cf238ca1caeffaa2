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
const SYNTAXES: Record<string, RegExp> = {
  py: syntax([HASH, DOCSTRING], [TRIPLE, QUOTED]),
  php: syntax(
    [String.raw`(?:^|\?>)[^]*?(?:<\?(?:php|=)?|$)`, String.raw`(?://|#(?!\[))[^\r\n]*?(?=\?>|[\r\n]|$)`, BLOCK],
    [String.raw`<<<["']?(\w{1,40})[^]*?(?:\n[ \t]{0,40}\2\b|$)`, quotedBy('"', ''), quotedBy("'", '')],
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

/** For PHP, the page around the code goes too. */
export function withoutComments(path: string, source: string): string {
  const text = withLineFeeds(source);
  const extension = extensionOf(path);
  if (kindOf(path) === 'view')
    return withoutIndentedBlocks(text, /^(pug|jade)$/.test(extension) ? /^\/\// : /^(\/|-#)/);
  const pattern = SYNTAXES[SAME_SYNTAX[extension] ?? extension] ?? C_LIKE;
  return text.replace(pattern, (token, comment?: string) => (comment ? blank(token) : token));
}
