import { basename } from 'node:path';
import { mayHoldFinding } from '../analysis/analysis.js';
import { loadConfig } from '../config/config.js';
import { scanOptionsOf } from '../config/scan-options.js';
import { scanSync } from '../engine/scan.js';
import { UserError } from '../model/errors.js';
import type { RuleId, ScanFinding } from '../model/findings.js';
import { maskSecrets } from '../report/mask.js';
import { kindOf } from '../source/kinds.js';

interface Position {
  line: number;
  /** ESLint counts columns from 0. */
  column: number;
}

export interface Problem {
  /** Absent for a problem with the whole file, which is reported once, under whichever rule runs first. */
  ruleId?: RuleId;
  message: string;
  loc: Position | { start: Position; end: Position };
}

/** Words of findings that only another file's login makes into one. */
const FINDING_BY_CONTEXT = /token|(log|sign)_?(out|off)|\.hash\b/i;

const aboutFile = (message: string): Problem => ({ message: maskSecrets(message), loc: { line: 1, column: 0 } });

function problemOf({ ruleId, message, reason, line, column, endLine, endColumn }: ScanFinding): Problem {
  return {
    ruleId,
    message: maskSecrets(`${message} ${reason ?? '`pkce-migrate fix` rewrites this.'}`),
    loc: { start: { line, column: column - 1 }, end: { line: endLine, column: endColumn - 1 } },
  };
}

/** What `audit` would report for `file` if it held `text`. */
export function problemsIn(file: string, text: string): Problem[] {
  if (!kindOf(basename(file))) return [];
  try {
    const options = scanOptionsOf(loadConfig(file), file);
    // A scan reads the file's whole package, which most files of a large one do not warrant.
    if (!mayHoldFinding(text) && !FINDING_BY_CONTEXT.test(text)) return [];
    const { findings, skipped } = scanSync(file, { ...options, overlay: new Map([[file, text]]) });
    return [
      ...findings.filter((finding) => !options.isSilenced(finding, text)).map(problemOf),
      ...skipped.map(({ reason }) => aboutFile(`pkce-migrate could not check this file: ${reason}`)),
    ];
  } catch (error) {
    if (error instanceof UserError) return [aboutFile(error.message)];
    throw error;
  }
}
