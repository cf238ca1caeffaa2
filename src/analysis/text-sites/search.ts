// Searches one of the app's own files, of any kind, for the signs that the analysis has not judged.
import { extensionOf, isUnitTest, isWebSource, kindOf } from '../../source/kinds.js';
import { covers } from '../../source/positions.js';
import type { Project } from '../../source/project.js';
import { checksTurnedOff } from './certificates.js';
import { callsOwnLogin, isCode, isExplained, shorthandTypesIn } from './explained.js';
import { isRecord } from './prose.js';
import { readableOf } from './readable.js';
import { signsIn, type Sign, type SignKind } from './signs.js';
import type { TextSite } from './text-site.js';
import { CHECKS_OFF, IN_BROKEN_SCRIPT, WORDING } from './wording.js';

/** The cheap test that decides which files are searched further. */
const WORTH_SEARCHING =
  /response[_.-]?type|implicit(?![a-z]{2}\b)|access_token|grant[_-]?type|\/oauth2?\/|\/auth(?:orize)?\b|PureCloud\.authorize|MobileApplicationClient/i;
/** The analysis finds what a script's own code does with a token, so only these call for a search as well. */
const WORTH_SEARCHING_SCRIPT = /response[_.-]?type|implicit(?![a-z]{2}\b)|grant[_-]?type|\/authorize\b|location\.hash/i;
const TEST_FILE =
  /(?:Tests?|Spec)\.(?:cs|java|kt|swift|php|cls|vb|groovy|scala|ps1)$|_(?:test|spec)\.\w+$|(?:^|\/)(?:test_[^/]*|tests|conftest)\.py$|(?:^|\/)src\/(?:test|androidTest)\/|\w\.?Tests\//;
export const API_DESCRIPTION = /^(?:swagger|openapi|asyncapi) ?:|^#%RAML|"(?:swagger|openapi|asyncapi)" ?: ?"\d/m;
/** Genesys's description of its whole API offers the implicit grant, whichever the app uses. */
const VENDOR_API = /title["']? ?: ?["']?(?:PureCloud|Genesys Cloud) Platform API/;
export const API_COLLECTION = /"_postman_id"|schema\.getpostman\.com|"__export_format"/;
const READS_FRAGMENT = /location\.hash|\.fragment\b|split\(.#.\)/i;

export const isTest = (path: string): boolean =>
  (kindOf(path) === 'script' && isUnitTest(path)) || TEST_FILE.test(path);
const isPhp = (path: string): boolean => /^(php|phtml)$/.test(extensionOf(path));
const isProgram = (path: string): boolean => /^(native|view)$/.test(kindOf(path) ?? '') || isPhp(path);

/** The signs that mean nothing in this file. An API's examples and schemas are not what the app sends. */
function idleSignsOf(path: string, code: string): SignKind[] {
  const vague: SignKind[] = ['unknown-type', 'endpoint'];
  const examples: SignKind[] = [...vague, 'type-setting', 'client', 'fragment'];
  if (API_DESCRIPTION.test(code))
    return [...examples, 'request', 'sdk-login', ...(VENDOR_API.test(code) ? (['grant-setting'] as const) : [])];
  if (API_COLLECTION.test(code)) return examples;
  const isSettings = /^(settings|terraform)$/.test(kindOf(path) ?? '');
  return [
    ...(isSettings && !/<script|<a /i.test(code) ? vague : []),
    ...(isProgram(path) || READS_FRAGMENT.test(code) ? [] : (['fragment'] as const)),
    ...(kindOf(path) === 'terraform' ? (['client'] as const) : []),
  ];
}

/** In these, a sign is what it looks like. Elsewhere it may be in any language, or in none. */
const isClear = (path: string, text: string, { kind }: Sign): boolean =>
  kind === 'client' ||
  isProgram(path) ||
  (kindOf(path) === 'settings' && /^(request|type-setting)$/.test(kind) && !API_COLLECTION.test(text));

function siteOf(project: Project, path: string, text: string, sign: Sign): TextSite | undefined {
  const file = isWebSource(path) ? project.file(path) : undefined;
  if ((file && isExplained(file, sign)) || callsOwnLogin(project, text, sign)) return undefined;
  // The analysis knows the parameters in a script's code, so this is only a variable of that name.
  const kind = sign.kind === 'request' && file && isCode(file, sign) ? 'type-setting' : sign.kind;
  const site = { ...WORDING[kind], sign: kind, place: { path, start: sign.start, end: sign.end } };
  if (site.ruleId === 'implicit-unexplained') return site;
  if (file?.failures.some((failure) => covers(failure, sign))) return { ...site, ...IN_BROKEN_SCRIPT };
  if (sign.kind === 'client' && /\.tf(vars)?\.json$/i.test(path)) return { ...site, replacement: 'CODE' };
  return isClear(path, text, sign) ? site : { ...site, ruleId: 'implicit-unexplained' };
}

/** Several patterns may match one line. A long line, as in exported JSON, may hold several sites. */
function oneForEachLine(text: string, sites: TextSite[]): TextSite[] {
  const lastStarts = new Map<string, number>();
  return sites.filter(({ message, ruleId, sign, place: { start } }) => {
    const key = sign === 'request' || sign === 'type-setting' ? ruleId : message;
    const last = lastStarts.get(key);
    lastStarts.set(key, start);
    return last === undefined || sign === 'client' || /[\r\n]/.test(text.slice(last, start));
  });
}

export function searchedSites(project: Project, path: string, text: string): TextSite[] {
  const isWorthIt = (kindOf(path) === 'script' ? WORTH_SEARCHING_SCRIPT : WORTH_SEARCHING).test(text);
  if (!isWorthIt || isTest(path) || isRecord(path, text)) return [];
  const { code, inFile } = readableOf(path, text);
  const idle = idleSignsOf(path, code);
  const file = isWebSource(path) && /response_type\s*[,}]/.test(code) ? project.file(path) : undefined;
  const signs = [
    ...signsIn(code).map((sign) => ({ ...sign, ...inFile(sign) })),
    ...(file ? shorthandTypesIn(file) : []),
  ];
  const sites = signs
    .filter(({ kind }) => !idle.includes(kind))
    .sort((a, b) => a.start - b.start)
    .flatMap((sign) => siteOf(project, path, text, sign) ?? []);
  const checksOff = isProgram(path) ? checksTurnedOff(code) : [];
  return oneForEachLine(text, [
    ...sites,
    ...checksOff.map((range) => ({ ...CHECKS_OFF, place: { path, ...inFile(range) } })),
  ]);
}
