import type ignore from 'ignore';
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import type { RuleId } from '../model/findings.js';
import type { Config } from './config.js';

/** Tells whether the config turns a rule off for a file, which is relative to `root`. */
export function ignoresOf(config: Config, root: string): (ruleId: RuleId, file: string) => boolean {
  const entries = (config.ignore ?? []).map(({ paths, rules }) => {
    const createMatcher = createRequire(import.meta.url)('ignore') as typeof ignore;
    return { rules, matcher: createMatcher({ ignorecase: false, allowRelativePaths: true }).add(paths.map(asPattern)) };
  });
  return (ruleId, file) =>
    config.rules?.[ruleId] === 'off' ||
    entries.some(
      ({ rules, matcher }) =>
        (rules?.includes(ruleId) ?? true) &&
        matcher.ignores(relative(config.folder, join(root, file)).replaceAll(sep, '/').normalize()),
    );
}

/** `./old` and `old\login.js` match nothing in .gitignore syntax, yet their meaning is plain. */
const asPattern = (path: string): string =>
  path
    .normalize()
    .replace(/\\(?=[\w*.])/g, '/')
    .replace(/^(!?)\.\//, '$1/');
