// Finds Content-Security-Policies in any text. A parser needs the header's value, and each host, server and
// framework wraps that in its own way or has a key for each directive. The names of the directives are what they share.
import type { Range } from '../../source/positions.js';
import { HOLE } from '../text.js';

export type Directives = Map<string, string[]>;

export interface WrittenPolicy extends Range {
  /** The sources of each directive, without quotes, and with HOLE for what is filled in later. */
  directives: Directives;
}

/** `script-src`, `scriptSrc`, `CSP_SCRIPT_SRC` or `AddScriptSrc`. Those that fix does not judge end the one before. */
const DIRECTIVE =
  /(default|script|connect|style|img|font|media|object|frame|child|worker|manifest)[-_]?src(?:[-_]?(elem|attr))?\b|(?:frame[-_]?ancestors|form[-_]?action|base[-_]?uri|report[-_]?(?:uri|to))\b/gi;
const POLICY_NAME = /content[-_]?security[-_]?policy(?:[-_]?report[-_]?only)?/gi;
const SETS_POLICY = /content[-_]?security[-_]?policy|(?<![a-z])csp(?![a-z])|helmet/i;
const ONLY_REPORTS = /\breport_?only["']? ?[:=] ?true/i;
const LONGEST_VALUE = 4000;

const PLACEHOLDER = /[$#]?\{\{?[\w$][^{}\n]{0,200}\}\}?|\{\{ [^{}\n]{0,200}\}\}|<[%?][^\n>]{0,200}>|\$\w+|%s/g;
const JOINED_STRINGS = /(["`])\s{0,80}(?:[+.]\s{0,80}(?:([\w$][^"`;+\n]{0,120})[+.]\s{0,80})?)?\1/g;
/** A line break ends a list, unless the next line goes on with a source. */
const END_OF_LINE = String.raw`\n(?![ \t]*(?:- |\.[A-Z]|["':]*(?:https?:|wss?:|\*|self|unsafe-|[a-z\d-]+\.[a-z]|\uFFFC)))`;
const END_IN_HEADER = new RegExp(`[;"\`<]|${END_OF_LINE}`);
const END_AFTER_KEY = new RegExp(`[;}]|${END_OF_LINE}`);

function valueAfter(rest: string, isHeader: boolean): string {
  const text = rest.replace(/&(#39|#x27|apos);|\\u0027/g, "'").replace(PLACEHOLDER, HOLE);
  if (isHeader) {
    const joined = text.replace(JOINED_STRINGS, (_, __, between?: string) => (between ? HOLE : ''));
    return joined.replace(/["`]\s{0,80}\+/, `${HOLE}"`).split(END_IN_HEADER)[0]!;
  }
  const list = /^["'\]]{0,2} ?[:=]\s{0,80}(?:\[([^\]]*)|\(([^)]*))/.exec(text);
  return list ? (list[1] ?? list[2]!) : text.split(END_AFTER_KEY)[0]!;
}

/** Rails writes keywords as symbols, and .NET's builders as methods. */
const asSource = (word: string): string =>
  word
    .replace(/^:(https?)$/, '$1:')
    .replace(/^[:.]/, '')
    .replace(/^(unsafe|strict)_?(inline|dynamic)$/, '$1-$2');

const sourcesIn = (value: string): string[] => (value.toLowerCase().match(/[^\s"'`,()[\]\\=]+/g) ?? []).map(asSource);

/** The policies that a browser would enforce. A new one starts at the header's name, or where a directive repeats. */
export function policiesWrittenIn(text: string): WrittenPolicy[] {
  const found = [...text.matchAll(DIRECTIVE)];
  const [setsPolicy, onlyReports] = [SETS_POLICY.test(text), ONLY_REPORTS.test(text)];
  const policies: (WrittenPolicy & { isEnforced: boolean })[] = [];
  found.forEach(({ 0: written, 1: kind, 2: part, index: start }, position) => {
    const end = start + written.length;
    const rest = text.slice(end, Math.min(found[position + 1]?.index ?? Infinity, end + LONGEST_VALUE));
    const isHeader = written.includes('-') && /^\s+[^\s:=]/.test(rest);
    const name = [kind, 'src', part].filter(Boolean).join('-').toLowerCase();
    const last = policies.at(-1);
    const header = text
      .slice(found[position - 1]?.index ?? 0, start)
      .match(POLICY_NAME)
      ?.at(-1);
    if (!last || header || last.directives.has(name)) {
      const isEnforced = !onlyReports && !/only$/i.test(header ?? '');
      policies.push({ start, end, directives: new Map(), isEnforced });
    }
    const sources = sourcesIn(valueAfter(rest, isHeader));
    // With no word of a policy in the file, `scriptSrc` is a variable, and "script-src is missing" a message.
    const isDirective = setsPolicy || (isHeader && /^(self|none|https:|\*)/.test(sources[0] ?? ''));
    if (kind && isDirective) policies.at(-1)!.directives.set(name, sources);
  });
  return policies.filter(({ isEnforced, directives }) => isEnforced && directives.size);
}
