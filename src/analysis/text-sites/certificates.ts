// Certificate checks that are turned off beside OAuth, in languages that are not parsed.
import type { Range } from '../../source/positions.js';
import { lineBefore, rangeOfMatch } from './lines.js';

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

export function checksTurnedOff(code: string): Range[] {
  if (!DOES_OAUTH.test(code)) return [];
  // A JWT library's `verify` is about the signature.
  const isOther = (before: string): boolean => /^\s*(?:import|using|from) |decode\([^()]*$/.test(before);
  return [...code.matchAll(CHECKS_OFF)].filter(({ index }) => !isOther(lineBefore(code, index))).map(rangeOfMatch);
}
