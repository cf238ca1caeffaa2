// The scripts that a page asks for.
import { kindOf } from './kinds.js';
import { attributeOf, readMarkup } from './markup.js';
import type { Range } from './positions.js';
import { templateTags } from './template-tags.js';

/** A script element in something other than HTML: a string in code, or Pug and its kin. */
const WRITTEN_SCRIPT =
  /\bscript(?<!&(?:lt|#60|#x3c);script)[\s(](?:[^<>]|<[%?]|[%?]>){0,400}?(?<![\w-])src\s{0,9}=\s{0,9}(?:"([^"]{1,400})"|'([^']{1,400})'|([^\s"'>]{1,400}))/gi;

const urlsWrittenBy = (code: string): string[] =>
  Array.from(code.matchAll(WRITTEN_SCRIPT), (match) => match[1] ?? match[2] ?? match[3]!);

/** The URLs as written: those of the page's script elements, then of any that its own or its server's code writes. */
export function scriptUrlsIn(path: string, text: string): string[] {
  if (kindOf(path) === 'view') return urlsWrittenBy(text);
  if (!/<script/i.test(text)) return [];
  const textOf = ({ start, end }: Range): string => text.slice(start, end);
  const scripts = readMarkup(path, text).filter(({ tag }) => tag === 'script');
  const sources = scripts.flatMap((script) => attributeOf(script, 'src')?.raw ?? []);
  const code = [...scripts.flatMap(({ content }) => content ?? []), ...templateTags(text)];
  return [...sources.map(textOf).filter(Boolean), ...code.map(textOf).flatMap(urlsWrittenBy)];
}
