// A file's code without its comments and prose, and with the escapes undone in which one language holds another.
import { extensionOf, kindOf } from '../../source/kinds.js';
import { withLineFeeds, type Range } from '../../source/positions.js';
import { withoutBlockComments, withoutComments, withoutLineComments } from './comments.js';
import { isDocument, scriptsOfMarkdown, withoutPageText, withoutShownCode, withoutYamlNotes } from './prose.js';

export interface Readable {
  code: string;
  /** Where a stretch of `code` is in the file. */
  inFile(range: Range): Range;
}

const ESCAPE =
  /\\{1,3}(?:["'/nrt]|u00[0-7][\da-f]|x[0-7][\da-f])|&(?:quot|apos|amp|lt|gt|#\d{2}|#x[\da-f]{1,2});|%(?:26|3D|3F)/gi;
const NAMED: Record<string, string> = { n: '\n', r: ' ', t: ' ', quot: '"', apos: "'", amp: '&', lt: '<', gt: '>' };

function letterOf(escape: string): string {
  const body = escape.replace(/^\\+|^&|;$/g, '');
  const [, decimal, hex] = /^(?:#(\d+)|(?:#x|u|x|%)(\w+))$/i.exec(body) ?? [];
  if (decimal ?? hex) return String.fromCharCode(decimal ? Number(decimal) : parseInt(hex!, 16));
  return NAMED[body.toLowerCase()] ?? body;
}

function unescaped(text: string): Readable {
  /** From each offset of the result on, how many characters have gone. */
  const shifts = [{ from: 0, gone: 0 }];
  const code = text.replace(ESCAPE, (escape, index: number) => {
    const { gone } = shifts.at(-1)!;
    shifts.push({ from: index - gone + 1, gone: gone + escape.length - 1 });
    return letterOf(escape);
  });
  function offsetInFile(offset: number): number {
    let low = 0;
    for (let high = shifts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (shifts[middle]!.from <= offset) low = middle;
      else high = middle - 1;
    }
    return offset + shifts[low]!.gone;
  }
  return { code, inFile: ({ start, end }) => ({ start: offsetInFile(start), end: offsetInFile(end) }) };
}

const hasKnownSyntax = (path: string): boolean =>
  /^(script|native|view)$/.test(kindOf(path) ?? '') || /^(php|phtml|json[c5]?)$/.test(extensionOf(path));

const isMarkup = (path: string, text: string): boolean =>
  /^(page|component)$/.test(kindOf(path) ?? '') || /^\s*(?:<[^#]|@(?:page|model|using|inject)\b)/.test(text);

export function readableOf(path: string, source: string): Readable {
  let text = withLineFeeds(source);
  const holdsMarkup = isMarkup(path, text);
  if (/^(md|mdx|markdown)$/.test(extensionOf(path))) text = scriptsOfMarkdown(text);
  else if (isDocument(path) && !holdsMarkup && !text.startsWith('#!')) text = '';
  if (hasKnownSyntax(path)) text = withoutComments(path, text);
  if (/^ya?ml$/.test(extensionOf(path))) text = withoutYamlNotes(text);
  text = withoutShownCode(withoutBlockComments(text));
  if (holdsMarkup) text = withoutPageText(text);
  const isShellLike = !holdsMarkup && !hasKnownSyntax(path);
  // Only now do the comments show that a page held in a string has.
  const { code, inFile } = unescaped(text);
  const plain = code.length === text.length ? code : withoutShownCode(withoutBlockComments(code));
  return { code: withoutLineComments(path, plain, { isShellLike }), inFile };
}
