import { parse, type ParserPlugin } from '@babel/parser';
import { MAX_PARSE_SECONDS } from '../limits.js';
import { isTimeout, withinSeconds } from '../time-limit.js';

const TYPESCRIPT: ParserPlugin[] = [
  'typescript',
  'decorators-legacy',
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
];
const TYPESCRIPT_DIALECTS: ParserPlugin[][] = [TYPESCRIPT, [...TYPESCRIPT, 'jsx'], ['typescript', 'decorators']];
const JAVASCRIPT_DIALECTS: ParserPlugin[][] = [
  ['jsx'],
  ['jsx', 'flow', 'decorators-legacy', 'exportDefaultFrom', 'functionBind', 'deprecatedImportAssert'],
  ['jsx', 'decorators', 'decoratorAutoAccessors'],
  [...TYPESCRIPT, 'jsx'],
];

export const isTypeScript = (language: string): boolean => /^([cm]?tsx?|typescript)$/.test(language);

/** Tries each dialect that the language could be. Offsets count from `start`. */
export function parseWithBabel(code: string, start: number, language: string): ReturnType<typeof parse> {
  const dialects = isTypeScript(language) ? TYPESCRIPT_DIALECTS.slice(language === 'tsx' ? 1 : 0) : JAVASCRIPT_DIALECTS;
  let firstError: unknown;
  for (const plugins of dialects) {
    const attempt = (): ReturnType<typeof parse> =>
      parse(code, {
        plugins,
        sourceType: 'unambiguous',
        startIndex: start,
        startColumn: start,
        errorRecovery: true,
        attachComment: false,
        allowReturnOutsideFunction: true,
        allowAwaitOutsideFunction: true,
        allowUndeclaredExports: true,
      });
    try {
      // With types, Babel guesses and backtracks, and each level of nested guesses doubles its time.
      return plugins.includes('typescript') || plugins.includes('flow')
        ? withinSeconds(MAX_PARSE_SECONDS, attempt)
        : attempt();
    } catch (error) {
      if (error instanceof RangeError || isTimeout(error)) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}
