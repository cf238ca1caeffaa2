import { RULE_IDS, RULES } from '../../rules/catalog.js';
import type { Finding, RuleId } from '../model/findings.js';
import { VERSION } from '../model/package.js';
import type { Report } from '../model/report.js';
import { jsonText, terminalText } from './escape.js';
import { prefixed, standaloneMessage } from './findings.js';
import type { RenderOptions } from './formats.js';
import { rulePage, ruleSummary } from './rule-page.js';
import { coverageNote } from './notices.js';
import { gapsOf } from './verdict.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** In a SARIF message, braces mark placeholders and `[text](target)` is a link. */
const message = (text: string): { text: string } => ({
  text: terminalText(text).replace(/[{}]/g, '$&$&').replaceAll('](', '] ('),
});

function locationOf(path: string, region?: object): object {
  const uri = path.split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

function describeRule(id: RuleId): object {
  const page = rulePage(id);
  return {
    id,
    shortDescription: { text: RULES[id].title },
    fullDescription: { text: ruleSummary(page) },
    help: { text: page, markdown: page },
    defaultConfiguration: { level: RULES[id].severity },
    properties: { tags: ['security', 'oauth'] },
  };
}

function resultOf(finding: Finding, pathPrefix?: string): object {
  const { ruleId, line, column, endLine, endColumn, fix, provider, deadline } = finding;
  return {
    ruleId,
    ruleIndex: RULE_IDS.indexOf(ruleId),
    level: finding.severity,
    message: message(standaloneMessage(finding)),
    locations: [
      locationOf(prefixed(finding.file, pathPrefix), { startLine: line, startColumn: column, endLine, endColumn }),
    ],
    partialFingerprints: { 'pkceMigrate/v1': finding.fingerprint },
    properties: { fix, provider, deadline: deadline?.date },
  };
}

function invocationOf(report: Report, pathPrefix?: string): object {
  const { skipped, coverage, failures = [] } = report;
  return {
    executionSuccessful: failures.length === 0,
    toolExecutionNotifications: [
      ...failures.map(({ name, reason }) => ({
        level: 'error',
        message: message(`Could not audit ${name}: ${reason}`),
      })),
      ...skipped.map(({ file, reason }) => ({
        level: 'warning',
        message: message(`Skipped: ${reason}`),
        locations: [locationOf(prefixed(file, pathPrefix))],
      })),
      ...(coverage?.doubtful ?? []).map(({ file, reason }) => ({
        level: 'warning',
        message: message(`Not analysed: ${reason}`),
        locations: [locationOf(prefixed(file, pathPrefix))],
      })),
      ...[...gapsOf(report), coverageNote(report)]
        .filter(Boolean)
        .map((gap) => ({ level: 'note', message: message(gap) })),
    ],
  };
}

export function renderSarif(report: Report, { pathPrefix }: RenderOptions): string {
  const run = {
    tool: { driver: { name: 'pkce-migrate', version: VERSION, rules: RULE_IDS.map(describeRule) } },
    invocations: [invocationOf(report, pathPrefix)],
    columnKind: 'utf16CodeUnits',
    results: report.findings.map((finding) => resultOf(finding, pathPrefix)),
  };
  return jsonText({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
}
