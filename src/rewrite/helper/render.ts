// The text of a copy of the runtime helper: the parts that an app needs, in the form that it uses.
import { closure, unique } from '../../model/collections.js';
import { readPackageFile } from '../../model/package.js';
import { stamped, type HelperForm, type Offers } from './stamp.js';

/** A top-level declaration of src/runtime or, with no name, a statement that starts its module. */
interface Part {
  module: string;
  name?: string;
  uses: string[];
  typescript: string;
  javascript: string;
}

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

export const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent);

/** A copy that only lends its cryptography or its storage leaves callbacks alone. */
const takesPartInLogin = (names: string[]): boolean =>
  !names.length || partsFor(names).some(({ name }) => name === 'page');

function bodyOf(form: HelperForm, offers: Offers): string {
  const asked = [...offers.values()].filter(Boolean);
  const inLogin = takesPartInLogin(asked);
  const names = unique(inLogin && form !== 'classic' ? [...asked, 'fakeLogin'] : asked).sort();
  const code = partsFor(inLogin ? [...names, 'startHelper'] : names)
    .map((part) => (form === 'typescript' ? part.typescript : part.javascript))
    .filter(Boolean)
    .join('\n\n');
  if (form === 'commonjs') return `${code}\n\nmodule.exports = { ${names.join(', ')} };`;
  if (form !== 'classic') return `${code}\n\nexport { ${names.join(', ')} };`;
  const globals = [...offers].sort().flatMap(([local, name]) => (local ? `window.${local} = ${name};` : []));
  return `(function () {\n${indented(`'use strict';\n\n${code}\n\n${globals.join('\n')}`, '  ')}\n})();`;
}

export const renderHelper = (form: HelperForm, offers: Offers): string =>
  stamped(form, `\n${INTRODUCTION}\n\n${bodyOf(form, offers)}\n`);
