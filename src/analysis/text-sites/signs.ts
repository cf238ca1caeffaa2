// The plain signs of an implicit login, in text of any language.
import type { Range } from '../../source/positions.js';
import { Constants } from './constants.js';
import { fragmentReadsIn } from './fragments.js';
import { rangeOfMatch, rangesOf } from './lines.js';
import { isUsed } from './context.js';
import { CLIENT_ID, responseTypesIn } from './response-types.js';
import { sdkCallsIn } from './sdk-calls.js';
import { isDeclaration, settingAt, type Setting } from './values.js';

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

const OAUTH_CONTEXT = /client[_ -]?id|oauth|authori[sz](?:e|ation)[_-]?(?:ur[li]|endpoint)|\/authorize\b/i;
const GRANT_SETTING =
  /(?:grant(?:[_.-]?types?)?|flows?(?:[_.-]?type)?|auth[_.-]?(?:type|mode|method)|strategy)(?![a-z\d_])/gi;
const IMPLICIT = /^implicit([_-]?(grant|flow))?$/i;
const GRANT_IN_CODE = new RegExp(
  [
    // An OpenAPI flow, in a document or in code that makes one.
    String.raw`\bimplicit["']?\s?[:=](?=\s*[\n{][^]{0,2000}?authorizationUrl|[^;]{0,200}?authorizationUrl)`,
    String.raw`\b(?:Grant|Flow)(?:Types?|s)?(?:\.|::)implicit\b`,
    String.raw`\b(?:use)?implicit(?:Grant|Flow)?["']?\s?[:=]\s?true\b`,
    // The OAuth libraries of Java, Python, Dart and Ruby.
    String.raw`\b(?:ImplicitGrant(?:Builder)?|MobileApplicationClient|getTokenWithImplicitGrantFlow|implicit\.authorize_url)\(`,
  ].join('|'),
  'gi',
);
const CLIENT_GRANT = /authorized[_-]?grant[_-]?type(?![a-z\d_])/gi;

const settingsNamed = (code: string, name: RegExp, constants: Constants): Setting[] =>
  rangesOf(code, name).flatMap((range) => settingAt(code, range, constants) ?? []);

function implicitGrantsIn(code: string, constants: Constants): Range[] {
  if (!/implicit|MobileApplicationClient/i.test(code) || !OAUTH_CONTEXT.test(code)) return [];
  const chosen = settingsNamed(code, GRANT_SETTING, constants).filter(
    (setting) => setting.values.some((value) => IMPLICIT.test(value)) && !isDeclaration(code, setting),
  );
  return [...chosen, ...rangesOf(code, GRANT_IN_CODE).filter((range) => isUsed(code, range))];
}

function tokenClientsIn(code: string, constants: Constants): Range[] {
  const valueOf = ({ start, end }: Range): Range => {
    const at = code.slice(start, end).lastIndexOf('TOKEN');
    return at < 0 ? { start, end } : { start: start + at, end: start + at + 'TOKEN'.length };
  };
  return settingsNamed(code, CLIENT_GRANT, constants)
    .filter(({ values }) => values.includes('TOKEN'))
    .map(valueOf);
}

/** An authorize URL that is put to use, and not only named. */
function endpointsIn(code: string): Range[] {
  const match = AUTHORIZE_URL.exec(code);
  const range = match && rangeOfMatch(match);
  return range && (CLIENT_ID.test(code) || code[range.end] === '?') ? [range] : [];
}

const signsOf = (kind: SignKind, ranges: Range[]): Sign[] => ranges.map(({ start, end }) => ({ kind, start, end }));

/** `code` has no comments or prose. */
export function signsIn(code: string): Sign[] {
  const constants = new Constants(code);
  const { requests, settings, unknown, isGiven } = responseTypesIn(code, constants);
  const signs = [
    ...signsOf('sdk-login', sdkCallsIn(code)),
    ...signsOf('request', requests),
    ...signsOf('type-setting', settings),
    ...signsOf('unknown-type', unknown),
    ...signsOf('grant-setting', implicitGrantsIn(code, constants)),
    ...signsOf('fragment', fragmentReadsIn(code, constants, requests.length + settings.length > 0)),
    ...signsOf('client', tokenClientsIn(code, constants)),
  ];
  return signs.length || isGiven ? signs : signsOf('endpoint', endpointsIn(code));
}
