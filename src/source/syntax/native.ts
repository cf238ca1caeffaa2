// Oxc parses several times as fast as Babel can before V8 has warmed up, which is for the whole of most audits.
import type { Comment, Program } from '@babel/types';
import { createRequire } from 'node:module';
import type * as Oxc from 'oxc-parser';
import { isTypeScript } from './babel.js';

/** A script is padded to its offset, which is too slow for each of the handlers of a huge page. */
const LAST_START = 100_000;

// Oxc has no limit on nesting, and a full stack kills the process. It gets only scripts that would fit on the stack
// even if every mark in them opened a level. A level takes up to about these bytes, and stacks hold 8 and 4 MB.
export const STACK_BYTES = { mainThread: 5_000_000, worker: 2_000_000 };
const OPENERS = [
  { bytes: 1800, pattern: /[([{<=:?@]|\$(?=\{)|\b(?:do|new|yield|await|extends|keyof|unique|readonly|infer|is)\b/g },
  { bytes: 250, pattern: /[-+*/%&|^~!>.`]|\b(?:typeof|void|delete|in|instanceof|as|satisfies)\b/g },
];

export function fitsOnStack(code: string, stackBytes: number): boolean {
  if (code.length * OPENERS[0]!.bytes < stackBytes) return true;
  if (code.length > stackBytes / 50) return false;
  return OPENERS.reduce((sum, { bytes, pattern }) => sum + bytes * (code.match(pattern)?.length ?? 0), 0) < stackBytes;
}

interface Parser {
  /** The tree comes as JSON, and the other fields are built when they are first read. */
  parseSync(
    ...given: Parameters<typeof Oxc.parseSync>
  ): Pick<Oxc.ParseResult, 'errors' | 'comments'> & { program: string };
  stackBytes: number;
}

/** Null on a platform that Oxc has no build for, or after an install without optional dependencies. */
function load(): Parser | null {
  try {
    // The package's main entry takes longer to load, and builds a record of each module that nothing here needs.
    const { parseSync } = createRequire(import.meta.url)('oxc-parser/src-js/bindings') as Parser;
    const { isMainThread } = process.getBuiltinModule('node:worker_threads');
    return { parseSync, stackBytes: isMainThread ? STACK_BYTES.mainThread : STACK_BYTES.worker };
  } catch {
    return null;
  }
}

let parser: Parser | null | undefined;

export interface NativeScript {
  /** ESTree, for `fromEstree`. */
  program: Program;
  comments(): Comment[];
}

/** Undefined for a script that is one for Babel. */
export function parseNatively(
  code: string,
  start: number,
  language: string,
): NativeScript | 'syntax error' | undefined {
  if (parser === undefined) parser = load();
  // Half of a surrogate pair would not survive the way to UTF-8 and back.
  if (!parser || start > LAST_START || !fitsOnStack(code, parser.stackBytes) || !code.isWellFormed()) return undefined;
  const lang = language === 'tsx' ? 'tsx' : isTypeScript(language) ? 'ts' : 'jsx';
  const source = ' '.repeat(start) + code;
  // Only CommonJS may return outside a function, as a handler does.
  for (const sourceType of ['unambiguous', 'commonjs'] as const) {
    const result = parser.parseSync('script', source, { lang, sourceType });
    const json = result.program;
    if (result.errors.length) continue;
    let comments: Comment[] | undefined;
    return {
      program: Object.assign((JSON.parse(json) as { node: Program }).node, { start, end: source.length }),
      comments: () =>
        (comments ??= result.comments
          .filter((comment) => !source.startsWith('#!', comment.start))
          .map((comment) => ({ ...comment, type: `Comment${comment.type}` }) as Comment)),
    };
  }
  return 'syntax error';
}
