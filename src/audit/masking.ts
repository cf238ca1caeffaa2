// Keeps secrets out of a report.
import type { Report } from '../model/report.js';
import { holdsPrivateKey, maskerFor, maskSecrets } from '../report/mask.js';
import { linesOf, lineStartsOf } from '../source/positions.js';

/** Short of a private key, no pattern looks further than this across line ends. */
const REACH = 600;

/**
 * A file's lines, masked as they would be with the whole file in view. Only those of `spans` are sure to be there.
 * A span is its first and last line, from 1, and the spans are in order.
 */
export function maskedLines(text: string, spans: [number, number][]): string[] {
  const mask = maskerFor(text);
  if (holdsPrivateKey(text)) return linesOf(mask(text));
  const starts = lineStartsOf(text);
  const startOf = (index: number): number => starts[Math.max(index, 0)] ?? text.length;
  const windows: { from: number; to: number }[] = [];
  for (const [first, last] of spans) {
    let [from, to] = [Math.max(first - 1, 0), last];
    while (from > 0 && startOf(first - 1) - startOf(from) < REACH) from--;
    while (to < starts.length && startOf(to) - startOf(last) < REACH) to++;
    const previous = windows.at(-1);
    if (previous && from <= previous.to) previous.to = to;
    else windows.push({ from, to });
  }
  const lines = new Array<string>(starts.length);
  for (const { from, to } of windows) {
    const masked = linesOf(mask(text.slice(startOf(from), startOf(to))));
    for (let index = from; index < Math.min(to, starts.length); index++) lines[index] = masked[index - from]!;
  }
  return lines;
}

/** Masks every field that can quote scanned code. Frames are masked when they are cut, with their whole file in view. */
export function maskReport(report: Report): Report {
  return {
    ...report,
    findings: report.findings.map((finding) => ({
      ...finding,
      message: maskSecrets(finding.message),
      ...(finding.reason !== undefined && { reason: maskSecrets(finding.reason) }),
    })),
    skipped: report.skipped.map(({ file, reason }) => ({ file, reason: maskSecrets(reason) })),
    logins: report.logins.map((login) => ({ ...login, redirectUris: login.redirectUris.map(maskSecrets) })),
    ...(report.diffs && { diffs: report.diffs.map(({ file, diff }) => ({ file, diff: maskSecrets(diff) })) }),
  };
}
