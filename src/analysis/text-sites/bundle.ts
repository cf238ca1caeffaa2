// A committed build of the app that still signs in the old way. The libraries inside it, or beside it, do not count.
import type { RuleId } from '../../model/findings.js';
import type { Content } from '../../source/content.js';
import { baseName } from '../../source/kinds.js';
import { lineBefore, rangeOfMatch, textAround, textBefore } from './lines.js';
import type { TextSite } from './text-site.js';

const LIBRARY_CHUNK = /(?:^|[.~-])(?:vendors?|polyfills)[.~-]/i;
/** Every finding here holds one of these. */
const LOGIN_WORDS = ['.loginImplicitGrant(', 'response_type', 'responseType:', 'implicit"', "implicit'"];
const SDK_CALL = /(?<=\.)loginImplicitGrant(?=\(\s{0,40}[^\s)])/g;
const DEFINITION =
  /loginImplicitGrant(?:\s?[:=]\s?(?:async\b|function\b|\()|\([^()]{0,80}\)\s?\{|["'],\s{0,20}value:)/g;
const SDK_INTERNALS = /_setValuesFromUrlHash|_buildAuthUrl|buildAuthUrl|PureCloudSession/;
/** A minifier renames the helper's functions, but not its storage keys. */
const HELPER = /loginWithPkce|pkce-login:/;

const TOKEN_TYPE = String.raw`(?:(?:id_token|code)(?:%20|[ +])){0,2}token\b`;
const REQUEST = new RegExp(String.raw`response_type(?:=|\\?["']?\s?[:,]\s?\\?["'\x60])${TOKEN_TYPE}`, 'g');
const AUTHORIZE_URL = /\/authorize\b|\/oauth2?\/(?:v2\/)?auth\b|openid-connect\/auth\b|\/dialog\/oauth\b/;
const SETTING = new RegExp(String.raw`response(?:_t|T)ype:\s?["']${TOKEN_TYPE}|\bflow:\s?["']implicit["']`, 'g');
/** A library's defaults have no client of their own. */
const OWN_CLIENT = /client_?id:\s?["'][\w.:-]{3}|\bonLoad:\s?["']/i;

const codeMatches = (text: string, pattern: RegExp): RegExpExecArray[] =>
  [...text.matchAll(pattern)].filter(
    ({ index }) => !/^\s*(?:\*|\/\/)|\\n\s*(?:\*|\/\/)[^\\]*$/.test(lineBefore(text, index)),
  );

function sdkLogin(text: string): RegExpExecArray | undefined {
  if (!text.includes('.loginImplicitGrant(')) return undefined;
  const hasOwnWrapper = codeMatches(text, DEFINITION).some(
    ({ index }) => !SDK_INTERNALS.test(text.slice(index, index + 1500)),
  );
  // After migration, the calls that remain are to the app's own function of that name.
  return hasOwnWrapper && HELPER.test(text) ? undefined : codeMatches(text, SDK_CALL)[0];
}

function handBuiltRequest(text: string): RegExpExecArray | undefined {
  if (!text.includes('response_type')) return undefined;
  return codeMatches(text, REQUEST).find(({ index }) => {
    const nearby = textAround(text, index, 800);
    const isQueryText = /[?&]$/.test(textBefore(text, index, 1)) && nearby.includes('client_id=');
    return (isQueryText || AUTHORIZE_URL.test(nearby)) && !SDK_INTERNALS.test(nearby);
  });
}

const librarySetting = (text: string): RegExpExecArray | undefined =>
  codeMatches(text, SETTING).find(({ index }) => OWN_CLIENT.test(textAround(text, index, 300)));

/** A library publishes itself for every module system; an app has no need to. */
const isLibrary = ({ origin, text }: Content): boolean =>
  origin === 'vendored' || /define\.amd/.test(text.slice(0, 1500));

/** Whether the app's own code in a bundle makes an authorize request that is not plainly for a code. */
export function holdsUnknownRequest(path: string, content: Content): boolean {
  if (LIBRARY_CHUNK.test(baseName(path)) || !content.holdsAny(['response_type']) || isLibrary(content)) return false;
  return codeMatches(content.text, /response_type/g).some(({ index }) => {
    const nearby = textAround(content.text, index, 800);
    return (
      AUTHORIZE_URL.test(nearby) &&
      !SDK_INTERNALS.test(nearby) &&
      !/code_challenge|response_type\W{1,4}code/.test(nearby)
    );
  });
}

export function bundleSites(path: string, content: Content): TextSite[] {
  if (LIBRARY_CHUNK.test(baseName(path)) || !content.holdsAny(LOGIN_WORDS)) return [];
  const { text } = content;
  const found = (ruleId: RuleId, match?: RegExpExecArray): TextSite | undefined =>
    match && {
      ruleId,
      place: { path, ...rangeOfMatch(match) },
      message: 'This built bundle still holds an implicit login.',
      advice: 'Migrate the source, then rebuild this bundle and commit it. fix does not edit built files.',
      ...(ruleId === 'implicit-sdk-login' && { provider: 'genesys' }),
    };
  // A file that holds the SDK looks vendored even with the app appended, but the SDK never calls its own login.
  const site =
    found('implicit-sdk-login', sdkLogin(text)) ??
    (isLibrary(content)
      ? undefined
      : (found('implicit-request', handBuiltRequest(text)) ?? found('implicit-library-config', librarySetting(text))));
  return site ? [site] : [];
}
