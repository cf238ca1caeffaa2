import { RULES } from '../../rules/catalog.js';
import type { Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { appRows } from './apps.js';
import { terminalText } from './escape.js';
import { prefixed, standaloneMessage, tallyNote } from './findings.js';
import type { RenderOptions } from './formats.js';
import { caveatsOf, coverageNote, deadlineNote } from './notices.js';
import { verdictOf } from './verdict.js';

type Properties = Record<string, string | number>;

// terminalText has replaced line breaks, which would start a new workflow command.
const escapeMessage = (text: string): string => terminalText(text).replaceAll('%', '%25');
const escapeProperty = (text: string): string => escapeMessage(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

function annotation(level: 'error' | 'warning' | 'notice', properties: Properties, message: string): string {
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
  return `::${level} ${pairs.join(',')}::${escapeMessage(message)}\n`;
}

/** GitHub takes columns only for an annotation on one line. */
const rangeOf = ({ line, endLine, column, endColumn }: Finding): Properties =>
  line === endLine ? { line, endLine, col: column, endColumn } : { line, endLine };

export function renderGithub(report: Report, { pathPrefix }: RenderOptions): string {
  const findings = report.findings.map((finding) => {
    const title = `${RULES[finding.ruleId].title} (${finding.ruleId})`;
    const properties = { file: prefixed(finding.file, pathPrefix), ...rangeOf(finding), title };
    return annotation(finding.severity, properties, standaloneMessage(finding));
  });
  const skipped = report.skipped.map(({ file, reason }) =>
    annotation('warning', { file: prefixed(file, pathPrefix), title: 'Skipped by pkce-migrate' }, reason),
  );
  const doubtful = (report.coverage?.doubtful ?? []).map(({ file, reason }) =>
    annotation('notice', { file: prefixed(file, pathPrefix), title: 'Not analysed by pkce-migrate' }, reason),
  );
  const failures = (report.failures ?? []).map(({ name, reason }) =>
    annotation('error', { title: `Could not audit ${name}` }, reason),
  );
  const summary = [
    verdictOf(report).headline,
    tallyNote(report.findings),
    ...caveatsOf(report),
    coverageNote(report),
    deadlineNote(report),
  ];
  const verdicts = (appRows(report) ?? []).map(({ app, verdict }) => `${app.name}: ${verdict.label}.`);
  return [
    ...failures,
    ...findings,
    ...skipped,
    ...doubtful,
    annotation('notice', { title: 'pkce-migrate' }, [...summary, ...verdicts].filter(Boolean).join(' ')),
  ].join('');
}
