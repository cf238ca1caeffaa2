import { createHash } from 'node:crypto';
import type { ScanFinding } from '../model/findings.js';

const LONGEST_LINE = 500;
const SAMPLE = 100;

const digest = (...parts: (string | number)[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);

/**
 * Makes a function to call on each finding in order of place. It hashes the rule, the file and the line's masked text
 * without white space, and numbers the findings that share all three. Baselines store the result: keep it stable.
 */
export function createFingerprinter(): (finding: ScanFinding, maskedLines: string[]) => string {
  const counts = new Map<string, number>();
  return ({ ruleId, file, line, column }, maskedLines) => {
    const text = maskedLines[line - 1] ?? '';
    const sample = text.length > LONGEST_LINE ? text.slice(column - 1, column - 1 + SAMPLE) : text;
    const code = sample.replace(/\s+/g, '').replace(/\*+/g, '*');
    const key = `${ruleId}\0${file}\0${code}`;
    const earlier = counts.get(key) ?? 0;
    counts.set(key, earlier + 1);
    return digest(ruleId, file.normalize(), code, earlier);
  };
}

/** In a merged report, two apps with the same line in the same file still differ. */
export const fingerprintInApp = (app: string, fingerprint: string): string => digest(app, fingerprint);
