// JSON, YAML, .env and properties files.
import { TOKEN_CLIENT } from '../../providers/genesys.js';
import { asksForToken } from '../../providers/response-type.js';
import { extensionOf } from '../../source/kinds.js';
import { withLineFeeds } from '../../source/positions.js';
import { blank, withoutComments, withoutIndentedBlocks } from './comments.js';
import { lineAfter, lineBefore, rangeOfMatch } from './lines.js';
import type { TextSite } from './text-site.js';

const WORTH_READING = /response[_.-]?type|authorized_?grant_?type/i;
const NOT_SETTINGS_PATH =
  /[.-]lock\.\w+$|shrinkwrap\.json$|\.schema\.json$|(?:^|\/)(?:__\w+__|cassettes|locales?|i18n)\/|\.postman_/i;
/** API descriptions, schemas, recorded traffic, and the reports of tools such as this one. */
const NOT_SETTINGS_TEXT =
  /^(?:swagger|openapi|asyncapi) ?:|^#%RAML|"(?:swagger|openapi|asyncapi)" ?: ?"\d|"(?:_postman_id|ruleId|check_name|discoveryVersion)" ?:|"\$schema" ?: ?"https?:\/\/json-schema/m;

const KEY_END = String.raw`["']?(?:[ \t]{0,40}[:=]|\s{1,80}value:)[ \t]{0,40}`;
const RESPONSE_TYPE = new RegExp(
  String.raw`response[_.-]?type${KEY_END}(\[[^\]]{0,200}\]|"[^"\n]{0,80}"|'[^'\n]{0,80}'|(?:\r?\n[ \t]{0,40}- [\w"']{1,12}){1,3}|[^\r\n#,}]{0,80})`,
  'gi',
);
const GRANT = new RegExp(String.raw`authorized_?grant_?type${KEY_END}["']?TOKEN\b(?![ -]\w)`, 'gi');
/** What comes before a setting's key, or before a URL that is the whole of its value. */
const STARTS_KEY = /(?:^\s*(?:export |- (?:name: )?)?|[{,]\s*)["']?[\w.:-]*$/;
const STARTS_URL = /(?:^\s*[\w.-]+|["'])\s*[:=]\s*["']?(?:https?:|\/|\$)[^\s"']*[?&]$/;

function withoutProse(path: string, text: string): string {
  const extension = extensionOf(path);
  if (extension.startsWith('json')) return withoutComments(path, text);
  const code = withLineFeeds(text).replace(/^[ \t]{0,200}[#!].*| #.*/gm, blank);
  // A block scalar is prose, unless its key names a file, as in a ConfigMap.
  return /^ya?ml$/.test(extension) ? withoutIndentedBlocks(code, /^(?:- )?[\w-]+: +[|>][+-]?$/, true) : code;
}

export function settingsSites(path: string, text: string): TextSite[] {
  if (!WORTH_READING.test(text) || NOT_SETTINGS_PATH.test(path) || NOT_SETTINGS_TEXT.test(text)) return [];
  const code = withoutProse(path, text);
  const isKey = ({ index }: RegExpExecArray): boolean => STARTS_KEY.test(lineBefore(code, index));
  const clients = [...code.matchAll(GRANT)]
    .filter((match) => isKey(match) && match[0].endsWith('TOKEN'))
    .map((match): TextSite => {
      const { end } = rangeOfMatch(match);
      const site = { ...TOKEN_CLIENT, ruleId: 'implicit-client-config', place: { path, start: end - 5, end } } as const;
      return /\.tf(vars)?\.json$/i.test(path) ? { ...site, replacement: 'CODE' } : site;
    });
  const requests = [...code.matchAll(RESPONSE_TYPE)].flatMap((match): TextSite[] => {
    const inUrl = STARTS_URL.test(lineBefore(code, match.index));
    const value = inUrl ? lineAfter(code, match.index).split(/[=&"'\s]/)[1]! : match[1]!;
    const words = value.replace(/\$\{\w+:-?|["'[\]}-]/g, ' ').trim();
    const isType = /^(?:(?:code|token|id_token)(?:%20|[\s+,]+|$))+$/.test(words);
    if (!isType || !asksForToken(words) || !(inUrl || isKey(match))) return [];
    const length = inUrl ? `response_type=${value}`.length : match[0].trimEnd().length;
    return [
      {
        ruleId: 'implicit-request',
        place: { path, start: match.index, end: match.index + length },
        message: 'This setting asks for a token in the authorize request, which is the implicit grant.',
        advice:
          'Move the code that reads this setting to Authorization Code + PKCE, then set the response type to code.',
      },
    ];
  });
  return [...clients, ...requests];
}
