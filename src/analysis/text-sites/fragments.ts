// Tokens read from the URL fragment, in text of any language.
import type { Range } from '../../source/positions.js';
import type { Constants } from './constants.js';
import { lineAfter, lineBefore, rangeOfMatch, textAround } from './lines.js';

/** Android's Fragment, its packages and its resource names are something else. */
const FRAGMENT_READ =
  /(?<!\bR\.\w{1,12}|androidx|\.app)\.(?:get|encoded|getEncoded|getRaw|raw|percentEncoded)?fragment\b(?!\.(?:app|ktx)\b|\s{0,9}=[^=])|\.getRef\(|\.hash\b(?!\()|PHP_URL_FRAGMENT|urldefrag|\[["']fragment["']\]|[(:,]\s{0,9}["']#["']/i;
const ADDRESS = /ur[li]|fragment|hash|location|href|redirect|callback/i;
/** A reply from the token endpoint, or the app's own store. */
const OTHER_SOURCE = /json|body|header|session|cookie|pref|defaults|keychain|storage|SerializedName|\$_(?:GET|POST)/i;
const WRITTEN_BEFORE = /\b(?:put|set|add|append)\w{0,20}\(\s*["']?$/i;
const WRITTEN_AFTER =
  /^["']?\]?\s*(?::\s*\S|to\b)|^(?!=)["']?\]?\s*=[^=]|^=(?:["']\s*(?:\+|\.\s*\$)|[$#]?\{|\$\w|\\\(|%[s@v])/;
const NEARBY = 600;

export function fragmentReadsIn(code: string, constants: Constants, requestsToken: boolean): Range[] {
  const readsFragment = FRAGMENT_READ.test(code);
  if (!readsFragment && !requestsToken && !code.includes('#access_token')) return [];
  const names = constants.namesFor(/^[#&]?access_token=?$/).filter((name) => name !== 'access_token');
  const keys = new RegExp(
    [String.raw`(?<=["'#&^/\])])access_token(?=["'=\\])`, ...names.map((name) => `\\b${name}\\b`)].join('|'),
    'g',
  );
  return [...code.matchAll(keys)].map(rangeOfMatch).filter(({ start, end }) => {
    const [before, after] = [lineBefore(code, start), lineAfter(code, end)];
    const isKey = code.startsWith('access_token', start);
    const isDefinition = isKey ? /[^=!]=\s*["'][#&]?$/.test(before) && /^=?["']/.test(after) : /^\s*[:=]/.test(after);
    const isWrite = WRITTEN_BEFORE.test(before) || (WRITTEN_AFTER.test(after) && !/\bcase\b/.test(before));
    if (isDefinition || isWrite || /[a-z] #$/i.test(before)) return false;
    if (before.endsWith('#') || /fragment/i.test(before)) return readsFragment || before.endsWith('#');
    if (OTHER_SOURCE.test(before + after)) return false;
    // What the token is assigned to says nothing about where it comes from.
    const source = before.slice(before.search(/[^=!]=[^=]/) + 1) + after;
    return (
      ((readsFragment || requestsToken) && ADDRESS.test(source)) || FRAGMENT_READ.test(textAround(code, start, NEARBY))
    );
  });
}
