import type { Report } from '../model/report.js';
import { maskSecrets } from '../report/mask.js';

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
