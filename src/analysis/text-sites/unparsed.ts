// The plainest implicit logins in a script that does not parse, so that one syntax error does not hide them.
import type { RuleId } from '../../model/findings.js';
import { providerShownBy, type Provider } from '../../providers/registry.js';
import { isUnitTest } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import { withoutComments } from './comments.js';
import type { TextSite } from './text-site.js';

const PATTERNS: [RuleId, RegExp][] = [
  ['implicit-sdk-login', /(?<=\.)loginImplicitGrant(?=\(\s{0,80}[^\s)])/g],
  ['implicit-request', /\bresponse_type(?:=|["']?\s{0,9}:\s{0,9}["'])(?:id_token(?:%20|[ +]))?token\b/g],
];

export function unparsedSites({ path, text, failures }: SourceFile, providers: readonly Provider[]): TextSite[] {
  if (isUnitTest(path)) return [];
  return failures.flatMap(({ start, end }) => {
    const code = withoutComments('script.js', text.slice(start, end));
    return PATTERNS.flatMap(([ruleId, pattern]) =>
      [...code.matchAll(pattern)].map(({ index, 0: found }) => ({
        ruleId,
        place: { path, start: start + index, end: start + index + found.length },
        message: 'This script does not parse, but its text holds an implicit login.',
        advice: 'Correct the syntax error, then run fix again.',
        provider: ruleId === 'implicit-sdk-login' ? 'genesys' : providerShownBy(text, providers),
      })),
    );
  });
}
