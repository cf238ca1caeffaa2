import { groupBy } from '../model/collections.js';
import type { Finding } from '../model/findings.js';
import type { Scan } from '../model/scan.js';
import { createFingerprinter } from './fingerprint.js';
import { CONTEXT_LINES, frameOf } from './frame.js';
import { maskedLines } from './masking.js';

/** The scan's findings with fingerprints and masked frames. */
export function describeFindings(scan: Scan): Finding[] {
  const fingerprintOf = createFingerprinter();
  return [...groupBy(scan.findings, ({ file }) => file)].flatMap(([file, findings]) => {
    const spans = findings.map(({ line }): [number, number] => [line - CONTEXT_LINES, line + CONTEXT_LINES]);
    const lines = maskedLines(scan.textOf(file), spans);
    return findings.map((finding) => ({
      ...finding,
      fingerprint: fingerprintOf(finding, lines),
      frame: frameOf(lines, finding),
    }));
  });
}
