// What a text gives as the response type, in any language.
import { asksForToken } from '../../providers/response-type.js';
import type { Range } from '../../source/positions.js';
import type { Constants } from './constants.js';
import { rangesOf, textAround, textBefore } from './lines.js';
import { isLookedFor, isUsed } from './context.js';
import { isDeclaration, settingAt, type Setting } from './values.js';

export interface ResponseTypes {
  /** `response_type` with the value `token`. */
  requests: Range[];
  /** That value under a name such as `responseType`, for other code to send. */
  settings: Range[];
  /** `response_type` with a value that cannot be worked out. */
  unknown: Range[];
  /** Whether the text gives it any value at all. */
  isGiven: boolean;
}

export const CLIENT_ID = /client[_ -]?id/i;
const NAME = String.raw`response[_.-]?type(?![a-z\d_])`;
/** How AppAuth, Spotify's SDK, Nimbus and .NET name the type. */
const LIBRARY_CONSTANT =
  /(?:ResponseType(?:Values|s)?\.(?:Value\.)?|Response\.Type\.|OIDResponseType)(?:IdToken|CodeIdToken|Code)?Token\b/gi;
/** The key and the value as two strings close together, joined in a way that has no pattern of its own. */
const LOOSE_PAIR = /(?<=["'?&])response_type(?=["'][^]{0,160}?["']token["'])/g;
const TEST_OR_LIST = /^["']\s*,|[=!]=|-(?:eq|ne)\b|equals|\b(?:in|is|case|when)\b/i;
/** A server's copy of what it was sent, or a name that says `code`. */
const NOT_A_TOKEN = /\breq(?:uest)?\.|(?<!en)code/i;

const lastNameOf = ({ name }: Setting): string => /\w*$/.exec(name)![0];

/** A constant that feeds a request is that same finding. */
function withoutFeeders(settings: Setting[]): Setting[] {
  const feeders = new Set(settings.flatMap(({ followed }) => [...followed]));
  return settings.filter((setting) => !feeders.has(lastNameOf(setting)) || setting.followed.has(lastNameOf(setting)));
}

function isLoosePair(code: string, { start, end }: Range): boolean {
  const [between = ''] = code.slice(end, end + 200).split(/["']token["']/, 1);
  const isRead = /\b(?:get|has)\w*\(["']$/i.test(textBefore(code, start, 30)) || isLookedFor(code, start);
  return !isRead && !TEST_OR_LIST.test(between) && /client_id|\/authorize\b/.test(textAround(code, start, 800));
}

export function responseTypesIn(code: string, constants: Constants): ResponseTypes {
  const aliases = /= ?["']response_type["']/.test(code) ? constants.namesFor(/^response_type$/) : [];
  const names = new RegExp([NAME, ...aliases.map((alias) => `\\b${alias}\\b`)].join('|'), 'gi');
  const all = rangesOf(code, names)
    .flatMap((range) => settingAt(code, range, constants, aliases.includes(code.slice(range.start, range.end))) ?? [])
    .filter((setting) => !isDeclaration(code, setting));
  const isSent = ({ name }: Setting): boolean => /^:?response_type$/.test(name) || aliases.includes(name);
  const isUnknown = ({ values, expression, start }: Setting): boolean =>
    !values.length && !NOT_A_TOKEN.test(expression) && CLIENT_ID.test(textAround(code, start, 800));

  const implicit = withoutFeeders(all.filter(({ values }) => values.some(asksForToken)));
  const loose = all.some(isSent) ? [] : rangesOf(code, LOOSE_PAIR).filter((range) => isLoosePair(code, range));
  const named = rangesOf(code, LIBRARY_CONSTANT).filter((range) => isUsed(code, range));
  return {
    requests: [...implicit.filter(isSent), ...loose],
    settings: [...implicit.filter((setting) => !isSent(setting)), ...named],
    unknown: all.filter((setting) => isSent(setting) && isUnknown(setting)),
    isGiven: all.length > 0,
  };
}
