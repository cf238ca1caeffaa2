// The first and last line of a copy of the helper, which let a later run find it and tell whether it has been edited.
import { createHash } from 'node:crypto';
import { VERSION } from '../../model/package.js';
import { HELPER_FOOTER, HELPER_MARK, endOfHelper } from '../../source/helper-mark.js';
import { FIRST_RELEASE_PARTS } from './first-release.js';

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

const HEADER = new RegExp(`// ${HELPER_MARK} (\\S+) \\((\\w+), checksum (\\w+)\\)`);
/** A line that only tells a linter or a formatter to pass over the code. */
const EXEMPTION = /^[ \t]*\/[/*] ?(eslint|oxlint|tslint|jshint|biome-ignore|prettier-ignore|@ts-nocheck).*/gm;
/** All that a formatter adds or takes away: white space, quotes, separators, brackets and a union's first bar. */
const LAYOUT = /[\s'"`\\,;()]|(?<!\|)\|(?!\|)/g;

/** What is left of code whichever way it is formatted. */
export const essenceOf = (code: string): string => code.replace(EXEMPTION, '').replace(LAYOUT, '');

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** `body` starts and ends with a line break. */
export const stamped = (form: HelperForm, body: string): string =>
  `// ${HELPER_MARK} ${VERSION} (${form}, checksum ${hashOf(essenceOf(body))})${body}${HELPER_FOOTER}`;

/** That release's checksum does not survive a formatter, so its copies are known by their parts. */
function isFromFirstRelease(essence: string): boolean {
  let rest = essence;
  for (const part of FIRST_RELEASE_PARTS) {
    const [length, hash] = part.split(':');
    if (hashOf(rest.slice(0, Number(length))) === hash) rest = rest.slice(Number(length));
  }
  return /^(export\{\w*\}|module\.exports=\{\w*\}|window\.[\w.=]*\})$/.test(rest);
}

function offersIn(body: string): Offers {
  const listed = /(?:export|module\.exports =) \{([\w\s,]*)\}/.exec(body)?.[1]?.match(/\w+/g) ?? [];
  const globals = [...body.matchAll(/^[ \t]*window\.(\w+) =\s+(\w+);?\r?$/gm)];
  // The first release held the page for every app, so an app that it migrated may rely on that.
  const implied = body.includes('Reloading to finish the login') ? ['holdPage'] : [];
  return new Map([
    ...[...listed, ...implied].map((name) => [name, name] as const),
    ...globals.map(([, local, name]) => [local!, name!] as const),
  ]);
}

/** The copy in a file of its own, or written into a page or a script. */
export function findHelperCopy(text: string): HelperCopy | undefined {
  const header = text.includes(HELPER_MARK) ? HEADER.exec(text) : null;
  if (!header) return undefined;
  const footer = text.indexOf(HELPER_FOOTER, header.index);
  const body = text.slice(header.index + header[0].length, footer < 0 ? undefined : footer);
  const essence = essenceOf(body);
  return {
    start: header.index,
    end: endOfHelper(text, header.index),
    form: header[2] as HelperForm,
    version: header[1]!,
    offers: offersIn(body),
    isEdited: footer < 0 || (hashOf(essence) !== header[3] && !isFromFirstRelease(essence)),
  };
}
