// The text of a copy of the runtime helper: the parts that an app needs, in the form that it uses.
import { createHash } from 'node:crypto';
import { closure, unique } from '../../model/collections.js';
import { VERSION, readPackageFile } from '../../model/package.js';
import { HELPER_FOOTER, HELPER_MARK } from '../../source/helper-mark.js';

export type HelperForm = 'typescript' | 'module' | 'commonjs' | 'classic';

/** The helper's functions that a copy offers, by the names that the app calls them. Only a classic script renames any. */
export type Offers = Map<string, string>;

export interface HelperCopy {
  start: number;
  end: number;
  form: HelperForm;
  version: string;
  offers: Offers;
  isEdited: boolean;
}

/** A top-level declaration of src/runtime or, with no name, a statement that starts its module. */
interface Part {
  module: string;
  name?: string;
  uses: string[];
  typescript: string;
  javascript: string;
}

const HEADER = new RegExp(`// ${HELPER_MARK} (\\S+) \\((\\w+), checksum (\\w+)\\)`);
const INTRODUCTION = [
  '// Signs in with OAuth Authorization Code + PKCE. It must load before any code that reads the address.',
  '// MIT licence. A later `pkce-migrate fix` updates this code unless it has been edited.',
].join('\n');

let allParts: Part[] | undefined;

function partsFor(names: string[]): Part[] {
  const parts = (allParts ??= JSON.parse(readPackageFile('dist/helper-parts.json')) as Part[]);
  const needs = (part: Part): Part[] =>
    parts.filter((other) =>
      other.name ? part.uses.includes(other.name) : other.module === part.module && Boolean(part.javascript),
    );
  const needed = new Set(
    closure(
      parts.filter(({ name }) => name && names.includes(name)),
      needs,
    ),
  );
  return parts.filter((part) => needed.has(part));
}

/** Blind to white space, so that changed line ends or indentation do not count as an edit. */
const checksumOf = (body: string): string =>
  createHash('sha256').update(body.replace(/\s+/g, '')).digest('hex').slice(0, 8);

export const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent);

function bodyOf(form: HelperForm, offers: Offers): string {
  const names = unique(offers.values()).sort();
  const code = partsFor(names)
    .map((part) => (form === 'typescript' ? part.typescript : part.javascript))
    .filter(Boolean)
    .join('\n\n');
  if (form === 'commonjs') return `${code}\n\nmodule.exports = { ${names.join(', ')} };`;
  if (form !== 'classic') return `${code}\n\nexport { ${names.join(', ')} };`;
  const globals = [...offers].sort().map(([local, name]) => `window.${local} = ${name};`);
  return `(function () {\n${indented(`'use strict';\n\n${code}\n\n${globals.join('\n')}`, '  ')}\n})();`;
}

export function renderHelper(form: HelperForm, offers: Offers): string {
  const body = `\n${INTRODUCTION}\n\n${bodyOf(form, offers)}\n`;
  return `// ${HELPER_MARK} ${VERSION} (${form}, checksum ${checksumOf(body)})${body}${HELPER_FOOTER}`;
}

/** The copy in a file of its own, or written into a page or a script. */
export function findHelperCopy(text: string): HelperCopy | undefined {
  const header = text.includes(HELPER_MARK) ? HEADER.exec(text) : null;
  if (!header) return undefined;
  const footer = text.indexOf(HELPER_FOOTER, header.index);
  const body = text.slice(header.index + header[0].length, footer < 0 ? undefined : footer);
  const listed = /(?:export|module\.exports =) \{([\w\s,]*)\}/.exec(body)?.[1]?.match(/\w+/g) ?? [];
  const globals = [...body.matchAll(/^[ \t]*window\.(\w+) = (\w+);?\r?$/gm)].map(
    ([, local, name]) => [local!, name!] as const,
  );
  return {
    start: header.index,
    end: footer < 0 ? text.length : footer + HELPER_FOOTER.length,
    form: header[2] as HelperForm,
    version: header[1]!,
    offers: new Map([...listed.map((name) => [name, name] as const), ...globals]),
    isEdited: footer < 0 || checksumOf(body) !== header[3],
  };
}
