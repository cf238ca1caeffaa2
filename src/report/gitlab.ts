import { createHash } from 'node:crypto';
import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { jsonText, terminalText } from './escape.js';
import { prefixed, standaloneMessage } from './findings.js';
import type { RenderOptions } from './formats.js';

interface Problem {
  check: string;
  severity: 'info' | 'minor' | 'major' | 'critical';
  description: string;
  file: string;
  line?: number;
  fingerprint?: string;
}

function severityOf({ severity, deadline }: Finding): Problem['severity'] {
  if (severity === 'warning') return 'minor';
  return deadline ? 'critical' : 'major';
}

function problemsOf({ findings, skipped, coverage, failures = [] }: Report): Problem[] {
  return [
    ...findings.map((finding) => ({
      ...finding,
      check: finding.ruleId,
      severity: severityOf(finding),
      description: standaloneMessage(finding),
    })),
    ...skipped.map(({ file, reason }): Problem => ({
      check: 'skipped-file',
      severity: 'info',
      description: `Skipped by pkce-migrate: ${reason}`,
      file,
    })),
    ...(coverage?.doubtful ?? []).map(({ file, reason }): Problem => ({
      check: 'not-analysed',
      severity: 'info',
      description: `Not analysed by pkce-migrate: ${reason}`,
      file,
    })),
    ...failures.map(({ name, reason }): Problem => ({
      check: 'audit-failed',
      severity: 'major',
      description: `Could not audit ${name}: ${reason}`,
      file: name,
    })),
  ];
}

export function renderGitlab(report: Report, { pathPrefix }: RenderOptions): string {
  const issues = problemsOf(report).map(({ check, severity, description, file, line = 1, fingerprint }) => {
    const path = prefixed(file, pathPrefix);
    return {
      description: terminalText(description),
      check_name: check,
      // GitLab keeps one issue for each fingerprint, and two copies of an app differ only in their paths.
      fingerprint: createHash('sha256')
        .update(JSON.stringify([path, check, fingerprint]))
        .digest('hex'),
      severity,
      location: { path, lines: { begin: line } },
    };
  });
  return jsonText(issues);
}
