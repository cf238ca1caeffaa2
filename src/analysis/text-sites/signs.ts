// The plain signs of an implicit login, in text of any language.
import { asksForToken } from '../../providers/response-type.js';
import type { Range } from '../../source/positions.js';
import { Constants } from './constants.js';
import { fragmentReadsIn } from './fragments.js';
import { lineAfter, lineBefore, rangeOfMatch, textAround, textBefore } from './lines.js';
import { followsWord, isInMessage, isLookedFor } from './prose.js';
import { settingAt, type Setting } from './values.js';

/**
 * A `request` sends `response_type=token`, and a `type-setting` holds that value for other code to send.
 * A `grant-setting` chooses the grant by name. A `client` is an OAuth client with the TOKEN grant.
 * The last two are authorize requests of unknown grant: with a `response_type` that has no known value, and with none.
 */
export type SignKind =
  'sdk-login' | 'request' | 'type-setting' | 'grant-setting' | 'fragment' | 'client' | 'unknown-type' | 'endpoint';

export interface Sign extends Range {
  kind: SignKind;
}

export const AUTHORIZE_URL =
  /(?:oauth2?|connect|\/v[\d.]+|login\.[^\s/]{1,80})\/authorize\b|\/oauth2?\/(?:v2\/)?auth\b|openid-connect\/auth\b/i;

const CLIENT_ID = /client[_ -]?id/i;
const OAUTH_CONTEXT = /client[_ -]?id|oauth|authori[sz](?:e|ation)[_-]?(?:ur[li]|endpoint)|\/authorize\b/i;

const signsOf = (kind: SignKind, ranges: Range[]): Sign[] => ranges.map(({ start, end }) => ({ kind, start, end }));
const rangesOf = (code: string, pattern: RegExp): Range[] => Array.from(code.matchAll(pattern), rangeOfMatch);
const settingsNamed = (code: string, name: RegExp, constants: Constants): Setting[] =>
  rangesOf(code, name).flatMap((range) => settingAt(code, range, constants) ?? []);

const SDK_LOGIN = /\b(?:loginImplicitGrant|BeginImplicitGrant)\b|(?<=\bPureCloud\.)authorize\b/g;
const WITH_ARGUMENTS = /^(?:["']\])?(?:\?\.)?\s{0,9}\(\s*[^\s)]|^\.(?:call|apply|bind)\(/;
/** Blazor, Dart and the like call a script's function by its name. */
const INTEROP_CALL = /(?:invoke|callMethod|@JS|JSImport)[^;]{0,120}["'][\w.]*$/i;
const DECLARED = /\b(?:void|Task|bool)\s+[\w.]*$/;
const DEFINITION = /^\([^()]{0,200}\)(?:\s?:[^{};\n]{1,80})?\s{0,80}\{/;

function isSdkLogin(code: string, { start, end }: Range): boolean {
  const [before, after] = [lineBefore(code, start), code.slice(end, end + 300)];
  if (/^["']/.test(after) && INTEROP_CALL.test(before)) return true;
  if (/[{,]\s*$/.test(before) && /^[^{}()=;]{0,80}\}\s*=[^=>]/.test(after)) return true;
  const [receiver] = /(?:[\w$]+(?:\([^()]*\))?\??\.)*$/.exec(before.slice(-120))!;
  const isMethod = before.endsWith('.');
  // CoffeeScript and ClojureScript need no brackets.
  const isCalled =
    WITH_ARGUMENTS.test(after) ||
    (code.startsWith('Begin', start) && after.startsWith('(') && !DECLARED.test(before)) ||
    (isMethod && (/^ [\w@"'][^\s,]*, /.test(after) || before.endsWith('(.')));
  if (!isCalled || (!isMethod && DEFINITION.test(after))) return false;
  const [from, to] = [start - receiver.length, end + (/^\([^()]*\)/.exec(after)?.[0].length ?? 0)];
  return !followsWord(code, from) && !isLookedFor(code, from) && !isInMessage(code, from, to > end ? to : from);
}

const RESPONSE_TYPE = String.raw`response[_.-]?type(?![a-z\d_])`;
/** How AppAuth, Spotify's SDK, Nimbus and .NET name the type. */
const TYPE_CONSTANT =
  /(?:ResponseType(?:Values|s)?\.(?:Value\.)?|Response\.Type\.|OIDResponseType)(?:IdToken|CodeIdToken|Code)?Token\b/gi;

const isUsed = (code: string, { start, end }: Range): boolean =>
  !isLookedFor(code, start) &&
  !/^\s*(?:->|=|\.equals)/.test(lineAfter(code, end)) &&
  !/\b(?:import|using|class) /.test(lineBefore(code, start));

/** `'token' | 'code'` is a type, and `def authorize(response_type='token')` offers a choice. */
const isDeclaration = (code: string, { start, expression }: Setting): boolean =>
  /["']\s*\|\s*["']|^\s*(?:str|string|any)\b/i.test(expression) ||
  /\b(?:def|fun|func|function) [^(){}]*\([^(){}]*$/.test(lineBefore(code, start));

function responseTypeSigns(code: string, constants: Constants): Sign[] {
  const aliases = /= ?["']response_type["']/.test(code) ? constants.namesFor(/^response_type$/) : [];
  const keys = new RegExp([RESPONSE_TYPE, ...aliases.map((name) => `\\b${name}\\b`)].join('|'), 'gi');
  const settings = rangesOf(code, keys)
    .flatMap((range) => settingAt(code, range, constants, aliases.includes(code.slice(range.start, range.end))) ?? [])
    .filter((setting) => !isDeclaration(code, setting));
  const isSent = ({ name }: Setting): boolean => /^:?response_type$/.test(name) || aliases.includes(name);
  const lastNameOf = ({ name }: Setting): string => /\w*$/.exec(name)![0];

  const implicit = settings.filter(({ values }) => values.some(asksForToken));
  // A constant that feeds a request is that same finding.
  const feeding = new Set(implicit.flatMap(({ followed }) => [...followed]));
  const distinct = implicit.filter(
    (setting) => setting.followed.has(lastNameOf(setting)) || !feeding.has(lastNameOf(setting)),
  );
  const unknown = settings.filter(
    (setting) =>
      isSent(setting) &&
      !setting.values.length &&
      !/(?<!en)code/i.test(setting.expression) &&
      CLIENT_ID.test(textAround(code, setting.start, 800)),
  );
  const named = rangesOf(code, TYPE_CONSTANT).filter((range) => isUsed(code, range));
  return [
    ...signsOf('request', distinct.filter(isSent)),
    ...signsOf('type-setting', [...distinct.filter((setting) => !isSent(setting)), ...named]),
    ...signsOf('unknown-type', unknown),
  ];
}

const GRANT_NAME =
  /(?:grant(?:[_.-]?types?)?|flows?(?:[_.-]?type)?|auth[_.-]?(?:type|mode|method)|strategy)(?![a-z\d_])/gi;
/** An OpenAPI flow, in a document or an annotation, and the names that libraries give the grant. */
const GRANT_IN_CODE =
  /\bimplicit(?=["']?\s?[:=][^;]{0,200}?authorizationUrl)["']?\s?[:=]|\b(?:Grant|Flow)(?:Types?|s)?(?:\.|::)implicit\b|\b(?:ImplicitGrant(?:Builder)?|MobileApplicationClient|getTokenWithImplicitGrantFlow|obtainAccessCredentialsViaImplicitFlow)\(/gi;

function grantSigns(code: string, constants: Constants): Sign[] {
  if (!/implicit|MobileApplicationClient/i.test(code)) return [];
  const chosen = settingsNamed(code, GRANT_NAME, constants).filter(
    (setting) =>
      setting.values.some((value) => /^implicit([_-]?(grant|flow))?$/i.test(value)) && !isDeclaration(code, setting),
  );
  const named = rangesOf(code, GRANT_IN_CODE).filter(
    (range) => isUsed(code, range) && !/(?:function|def|void) $/.test(textBefore(code, range.start, 10)),
  );
  return OAUTH_CONTEXT.test(code) ? signsOf('grant-setting', [...chosen, ...named]) : [];
}

function clientSigns(code: string, constants: Constants): Sign[] {
  const clients = settingsNamed(code, /authorized[_-]?grant[_-]?type(?![a-z\d_])/gi, constants);
  const valueOf = ({ start, end }: Range): Range => {
    const at = code.slice(start, end).lastIndexOf('TOKEN');
    return at < 0 ? { start, end } : { start: start + at, end: start + at + 'TOKEN'.length };
  };
  return signsOf('client', clients.filter(({ values }) => values.includes('TOKEN')).map(valueOf));
}

function endpointSigns(code: string): Sign[] {
  const match = /response[_.-]?type/i.test(code) ? null : AUTHORIZE_URL.exec(code);
  return match && (CLIENT_ID.test(code) || code[rangeOfMatch(match).end] === '?')
    ? signsOf('endpoint', [rangeOfMatch(match)])
    : [];
}

/** `code` has no comments or prose. */
export function signsIn(code: string): Sign[] {
  const constants = new Constants(code);
  const types = responseTypeSigns(code, constants);
  const requestsToken = types.some(({ kind }) => kind !== 'unknown-type');
  const logins = rangesOf(code, SDK_LOGIN).filter((range) => isSdkLogin(code, range));
  const signs = [
    ...signsOf('sdk-login', logins),
    ...types,
    ...grantSigns(code, constants),
    ...signsOf('fragment', fragmentReadsIn(code, constants, requestsToken)),
    ...clientSigns(code, constants),
  ];
  return signs.length ? signs : endpointSigns(code);
}
