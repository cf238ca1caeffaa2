// C#, Java, Kotlin, Swift, Python, Go, PHP and indented view templates. These are reported and never rewritten.
import type { Range } from '../../source/positions.js';
import { withoutComments } from './comments.js';
import { Constants } from './constants.js';
import { lineBefore, rangeOfMatch, textBefore } from './lines.js';
import { fragmentReadsIn } from './native-fragments.js';
import { requestsIn } from './native-requests.js';
import type { TextSite } from './text-site.js';

const WORTH_READING = /response[_.]?type|access_token|ImplicitGrant|grant_type|\/oauth2?\//i;
const TEST_FILE =
  /(?:Tests?|Spec)\.(?:cs|java|kt|swift|php)$|_test\.(?:go|py)$|(?:^|\/)(?:test_[^/]*|tests|conftest)\.py$|(?:^|\/)src\/(?:test|androidTest)\/|\w\.?Tests\//;
const SDK_LOGIN = /\bBeginImplicitGrant(?=\s{0,9}\()|(?<=\.)loginImplicitGrant(?=\s{0,9}\()/g;
const DECLARED = /\b(?:void|Task|bool|>)\s+(?:[\w.]+\.)?$/;
const DOES_OAUTH = /grant_type|response_type|\/oauth2?\/|code_verifier/i;
const CHECKS_OFF = new RegExp(
  [
    String.raw`\b(?:verify|verify_ssl|ssl_verify|verify_peer)["']?\s{0,9}=>?\s{0,9}false\b`,
    String.raw`\b_create_unverified_context\b|\bssl\.CERT_NONE\b`,
    String.raw`\bInsecureSkipVerify\s{0,9}[:=]\s{0,9}true\b`,
    String.raw`\bCURLOPT_SSL_VERIFY(?:PEER|HOST)\s{0,9}(?:,|=>)\s{0,9}(?:false|0)\b`,
    String.raw`\bDangerousAcceptAnyServerCertificateValidator\b`,
    String.raw`CertificateValidationCallback\s{0,9}\+?=[^;{]{0,120}(?:=>|\{\s{0,40}return)\s{0,40}true\b`,
    String.raw`CertificateCustomValidationCallback\s{0,9}=[^;{]{0,120}(?:=>\s{0,40}|\{\s{0,40}return )true\b`,
    String.raw`\b(?:NoopHostnameVerifier|ALLOW_ALL_HOSTNAME_VERIFIER|TrustAllStrategy|InsecureTrustManagerFactory)\b`,
    String.raw`HostnameVerifier\s{0,9}[({][^;{}]{0,60}->\s{0,9}true\b`,
    String.raw`\bcheckServerTrusted\([^()]{0,120}\)[\w\s.]{0,60}\{\s{0,200}\}`,
    String.raw`\bDisabledTrustEvaluator\b`,
  ].join('|'),
  'gi',
);

const SDK = {
  ruleId: 'implicit-sdk-login',
  provider: 'genesys',
  message: 'This call signs in with the implicit grant.',
  advice: 'fix does not rewrite this kind of file. Sign in with Authorization Code + PKCE in place of this call.',
} as const;
const REQUEST = {
  ruleId: 'implicit-request',
  message: 'This authorize request asks for a token, which is the implicit grant.',
  advice:
    'fix does not rewrite this kind of file. Send response_type=code with an S256 code challenge, then exchange the code at the token endpoint.',
} as const;
const FRAGMENT = {
  ruleId: 'fragment-token',
  message: 'The access token is read from the URL fragment.',
  advice:
    'fix does not rewrite this kind of file. Read code and state from the query, check the state, then exchange the code.',
} as const;
const TRANSPORT = {
  ruleId: 'insecure-transport',
  message: 'Certificate checks are turned off in a file that makes OAuth requests.',
  advice: 'Turn the checks back on. For a private certificate authority, add its certificate to the trust store.',
} as const;

function checksTurnedOff(code: string): Range[] {
  if (!DOES_OAUTH.test(code)) return [];
  // A JWT library's `verify` is about the signature.
  const isOther = (before: string): boolean => /^\s*(?:import|using|from) |decode\([^()]*$/.test(before);
  return [...code.matchAll(CHECKS_OFF)].filter(({ index }) => !isOther(lineBefore(code, index))).map(rangeOfMatch);
}

export function nativeSites(path: string, text: string): TextSite[] {
  if (!WORTH_READING.test(text) || TEST_FILE.test(path)) return [];
  const code = withoutComments(path, text);
  const constants = new Constants(code);
  const logins = [...code.matchAll(SDK_LOGIN)].filter(({ index }) => !DECLARED.test(textBefore(code, index, 80)));
  const requests = requestsIn(code, constants);
  const sites = (finding: Omit<TextSite, 'place'>, ranges: Range[]): TextSite[] =>
    ranges
      .toSorted((a, b) => a.start - b.start)
      // Two patterns may match one line.
      .filter(({ start }, index, all) => !index || code.slice(all[index - 1]!.start, start).includes('\n'))
      .map((range) => ({ ...finding, place: { path, ...range } }));
  return [
    ...sites(SDK, logins.map(rangeOfMatch)),
    ...sites(REQUEST, requests),
    ...sites(FRAGMENT, fragmentReadsIn(code, constants, requests.length > 0)),
    ...sites(TRANSPORT, checksTurnedOff(code)),
  ];
}
