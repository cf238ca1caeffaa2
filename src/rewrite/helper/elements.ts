// The script elements that load the helper.
import { fileOf, nodesOf } from '../../analysis/ast.js';
import { usesName } from '../../analysis/variables.js';
import { attributeOf } from '../../source/markup.js';
import { insertion, type Edit } from '../edit.js';
import { indentAt, newlineOf, startsLine, styleOf } from '../style.js';
import { statementAtTop } from './imports.js';
import type { LayoutLoad, PageLoad } from './loads.js';
import { indented } from './render.js';

/** The helper's text as it goes into `host` at an indentation; the first line's is already there. */
export const fitInto = (host: string, helper: string, indent: string): string =>
  indented(helper, indent).trimStart().replaceAll('\n', newlineOf(host));

export function scriptElement({ page, before }: PageLoad, source: { url: string } | { helper: string }): Edit {
  const { text, path } = page;
  const { start } = before!;
  const [newline, indent] = [newlineOf(text), indentAt(text, start)];
  const scripts = page.elements.filter(({ tag }) => tag === 'script');
  const nonce = scripts.map((element) => attributeOf(element, 'nonce')).find(Boolean);
  const nonceAttribute = nonce ? ` ${text.slice(nonce.start, nonce.end)}` : '';
  const gap = startsLine(text, start) ? newline + indent : '';
  if ('helper' in source) {
    const inner = indent + styleOf(page).indent;
    const content = newline + inner + fitInto(text, source.helper, inner) + newline + indent;
    return insertion(path, start, `<script${nonceAttribute}>${content}</script>${gap}`);
  }
  const sample = scripts.map((element) => attributeOf(element, 'src')).find(Boolean);
  const quote = sample && text[sample.end - 1] === "'" && !source.url.includes("'") ? "'" : '"';
  return insertion(path, start, `<script src=${quote}${source.url}${quote}${nonceAttribute}></script>${gap}`);
}

/** https://nextjs.org/docs/14/app/api-reference/components/script#beforeinteractive */
export function layoutElement({ path, script, offset }: LayoutLoad, url: string): Edit[] {
  const file = fileOf(script.program);
  if (file.text.includes(`"${url}"`)) return [];
  const imported = nodesOf(file, 'ImportDeclaration').find(({ source }) => source.value === 'next/script');
  const name = imported?.specifiers[0]?.local.name ?? (usesName(file, 'Script') ? 'NextScript' : 'Script');
  const gap = /^\s*\n[ \t]*/.exec(file.text.slice(offset))?.[0] ?? '';
  const element = insertion(path, offset, `${gap}<${name} src="${url}" strategy="beforeInteractive" />`);
  const { quote } = styleOf(file);
  return imported ? [element] : [statementAtTop(script, `import ${name} from ${quote}next/script${quote}`), element];
}
