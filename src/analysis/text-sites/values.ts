// The value that follows a name, in a query, a call, a map, an assignment, an attribute or an element of any language.
import type { Range } from '../../source/positions.js';
import type { Constants } from './constants.js';
import { lineBefore, textBefore } from './lines.js';
import { followsWord, isInMessage, isLookedFor } from './context.js';

export interface Setting extends Range {
  /** The whole name, with any prefix. */
  name: string;
  /** What the value may be. Empty where it cannot be worked out. */
  values: string[];
  /** The text that gives the value. */
  expression: string;
  /** The constants that lead to the values. */
  followed: Set<string>;
  isInQuery: boolean;
}

const GAP = String.raw`\s{0,80}`;
const QUOTE = `["'\`]{1,2}`;
const OTHER_ATTRIBUTES = String.raw`(?:[\w:-]{1,40}="[^"]{0,80}"\s{1,80}){0,4}`;
const TYPE_ANNOTATION = String.raw`\s{0,9}:\s{0,9}\w{1,20}[?!]?(?= ?=)| (?:As )?string| \{[ gets;]{1,20}\}`;
/** What may stand between a name and its value. */
const LINK = new RegExp(
  `^(?:${[
    // name="x" value="y", and its likes in JSON, YAML and Swift
    String.raw`(?:${QUOTE})?,?\s{1,80}${OTHER_ATTRIBUTES}["']?(?:value|content|default)["']?\s?[:=]`,
    String.raw`${QUOTE},["']value["']:`,
    // <x>y, <key>x</key><string>y, <setting name="x"><value>y
    String.raw`(?:["'][^<>=]{0,9}(?:\w{1,40}="\w{0,40}")?|</\w{1,20})>${GAP}(?:<(?!key|name|value|string)\w{1,40}>[^<>]{0,80}</\w{1,40}>${GAP}){0,4}<(?:value|string)\b[^<>]{0,80}>|["']?>(?=\w)`,
    String.raw`(?:${QUOTE})?\]?(?:${TYPE_ANNOTATION})?${GAP}(?::=|=>|\?\?=|\|\|=|=(?!=)|:(?!:))`,
    String.raw`${QUOTE}${GAP}(?:,|to\b)|(?:\(|, ?)(?=["'])`,
  ].join('|')})`,
  'i',
);
const WORDS = String.raw`[a-z][\w-]*(?:(?:%20|[ +])(?:id_token|token|code)\b){0,2}`;
const QUOTED_WORDS = new RegExp(`["'\`](${WORDS})["'\`]|(?<![\\w:]):(token|code|implicit)\\b`, 'gi');
/** A value with no quotes, or the default of a variable, as in `${KIND:-token}`. */
const BARE_WORDS = new RegExp(String.raw`^[ \t]{0,80}(?:\$\{\w+:-?)?(${WORDS})(?![\w(["'-]|\.\w|:\w)`, 'i');
const WRITTEN_IN_QUERY = new RegExp(`^(${WORDS})`, 'i');
const LIST = /^\s*\[([^\]]{0,200})\]|^((?:\s*\n[ \t]*- [\w"']+){1,3})/;
/** The next parameter, field or statement. */
const END_OF_VALUE =
  /[;\n]|&\w|,\s*["':]?\w+["']?\s*(?:[:=]|to\b)|["']\s+[\w:-]+=|["']\s*\/?>|\)\s*\.(?!append)|\}\s*[,\]]/i;
const PLACEHOLDER = /^(?:%[s@v]|%\d\$s|\{\d?\})/;
const FORMAT_ARGUMENTS = /["']\s{0,80}(?:,|%|-f\b|\.format(?:ted)?\()([^;]*?)(?:\)\s*\n|;|$)/;
const VALUE_FIRST = /\bvalue["']?[=:] ?["']([\w +]+)["']([^<>{}]*)\b(?:name|key)["']?[=:] ?["'][\w:.-]*$/;
const OAUTH_WORD = /^(token|code|id_token|implicit)/i;

type Value = Pick<Setting, 'values' | 'expression'> & { length: number; isBare?: boolean };

function valueAt(rest: string, isInQuery: boolean, constants: Constants, followed: Set<string>): Value {
  const list = isInQuery ? undefined : LIST.exec(rest);
  if (list) {
    const words = (list[1] ?? list[2]!).match(/\w+/g) ?? [];
    return { values: [words.join(' ')], expression: list[0], length: list[0].length };
  }
  const bare = (isInQuery ? WRITTEN_IN_QUERY : BARE_WORDS).exec(rest);
  const isName = bare && !isInQuery && (!OAUTH_WORD.test(bare[1]!) || constants.valuesOf(bare[1]!).length > 0);
  if (bare && !isName) return { values: [bare[1]!], expression: bare[0], length: bare[0].length, isBare: true };

  const [own = ''] = rest.replace(/^["']?\s*\)?;?\s+/, blankLineEnds).split(END_OF_VALUE, 1);
  const expression = PLACEHOLDER.test(rest) ? (FORMAT_ARGUMENTS.exec(rest)?.[1] ?? '') : rest.slice(0, own.length + 1);
  const literals = Array.from(expression.matchAll(QUOTED_WORDS), ([, quoted, symbol]) => quoted ?? symbol!);
  const names = expression.replace(QUOTED_WORDS, ' ').match(/[a-z_]\w*/gi) ?? [];
  const values = [...literals, ...names.flatMap((name) => constants.valuesOf(name, followed))];
  // In a call such as `get("kind")`, the string is a key, and not the value.
  const isLookUp = /[\w\]][([]/.test(expression.split(/["']\w/, 1)[0]!);
  const likely = isLookUp ? values.filter((value) => OAUTH_WORD.test(value)) : values;
  return { values: likely.filter(Boolean), expression, length: own.trimEnd().length };
}

/** A value may start on the next line, or in the next statement that appends to the same text. */
const blankLineEnds = (lead: string): string => lead.replace(/[;\n]/g, ' ');

/** `<input value="token" name="response_type">`, and the same order in JSON. */
function valueBefore(code: string, start: number): string | undefined {
  const [, value, between = ''] = VALUE_FIRST.exec(textBefore(code, start)) ?? [];
  // In a YAML list, that value belongs to the entry before.
  return between.includes('- ') ? undefined : value;
}

/**
 * The setting whose name ends with the given stretch, unless the code only speaks of it or tests for it.
 * `standsForKey`: the name is that of a constant which holds the key.
 */
export function settingAt(
  code: string,
  { start, end }: Range,
  constants: Constants,
  standsForKey = false,
): Setting | undefined {
  const [prefix] = /[\w.:$-]*$/.exec(textBefore(code, start, 80))!;
  const [nameStart, name] = [start - prefix.length, prefix + code.slice(start, end)];
  const followed = new Set<string>();
  const earlier = valueBefore(code, start);
  if (earlier) return { start, end, name, values: [earlier], expression: earlier, followed, isInQuery: false };

  const link = standsForKey && code[end] === ',' ? ',' : LINK.exec(code.slice(end, end + 400))?.[0];
  if (link === undefined) return undefined;
  const isInQuery = link === '=' && /[?&"'`]/.test(code[nameStart - 1] ?? '');
  const valueStart = end + link.length;
  const { values, expression, length, isBare } = valueAt(
    code.slice(valueStart, valueStart + 600),
    isInQuery,
    constants,
    followed,
  );
  const setting = { start, end: valueStart + length, name, values, expression, followed, isInQuery };

  const before = lineBefore(code, nameStart);
  const wholeUrl = /\S*$/.exec(before)![0] + /^\S*/.exec(code.slice(start, start + 300))![0];
  if (isInQuery && /[?&]client_id=/.test(wholeUrl) && /[?&]$/.test(before)) return setting;
  // What a request's getter falls back on is not what the app asks for. An environment variable's default is.
  const isFallback = /\b(?:get|fetch)\w{0,20}\(["']$/i.test(before) && name !== name.toUpperCase();
  const isSpokenOf = isInMessage(code, nameStart, setting.end) || (isBare && followsWord(code, nameStart));
  return isFallback || isSpokenOf || isLookedFor(code, nameStart) ? undefined : setting;
}

const UNION_OR_TYPE = /["']\s*\|\s*["']|^\s*(?:str|string|any)\b/i;
const AMONG_TYPED_FIELDS = /: ?(?:string|number|boolean)\b[^{}()]*$/;
const AMONG_PARAMETERS = /\b(?:def|fun|func|function) [^(){}]*\([^(){}]*$/;

/** A type sets nothing, and `def authorize(response_type='token')` only offers a choice. */
export function isDeclaration(code: string, { start, expression }: Setting): boolean {
  const [field, end] = /^\w+: ?["'][\w ]+["'](;?)/.exec(code.slice(start, start + 80)) ?? [];
  const isTypedField = field !== undefined && (end === ';' || AMONG_TYPED_FIELDS.test(textBefore(code, start)));
  return isTypedField || UNION_OR_TYPE.test(expression) || AMONG_PARAMETERS.test(lineBefore(code, start));
}
