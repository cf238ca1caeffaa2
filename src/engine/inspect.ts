// Runs the rules over a project, and asks the codemods which findings they can take.
import { ALL_RULES, RULES } from '../../rules/catalog.js';
import { analyse, type Analysis } from '../analysis/analysis.js';
import { filesRunningWith } from '../analysis/app-files.js';
import type { Place } from '../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../analysis/flows.js';
import { admitVendoredLogins } from '../analysis/text-sites/index.js';
import { isKnown, textsOf } from '../analysis/text.js';
import { unique } from '../model/collections.js';
import type { Location, Login, ScanFinding } from '../model/findings.js';
import { memoByName } from '../model/memo.js';
import type { FixOptions, Reminder } from '../model/plan.js';
import { withCustomProviders } from '../providers/registry.js';
import { isUnitTest } from '../source/kinds.js';
import { locator } from '../source/positions.js';
import { Project } from '../source/project.js';
import { decide } from './decide.js';
import type { Ledger, RuleFinding } from './ledger.js';
import { idleFilesOf } from './sift.js';
import { shownPath, type Target } from './target.js';

export interface Inspection {
  analysis: Analysis;
  found: RuleFinding[];
  ledger: Ledger;
}

const locatorOf = memoByName((project: Project, path: string) => locator(project.content(path)?.text ?? ''));

export const locate = (project: Project, { path, start }: Place): Location => ({
  file: path,
  ...locatorOf(project, path)(start),
});

export const reminderAt = (project: Project, place: Place, text: string): Reminder => ({
  text,
  file: place.path,
  line: locate(project, place).line,
});

const detectionsIn = (analysis: Analysis, options: FixOptions): Omit<RuleFinding, 'isSilenced'>[] => [
  ...ALL_RULES.flatMap(({ id, detect }) =>
    detect(analysis, options).map((detection) => ({ ...detection, ruleId: id })),
  ),
  ...analysis.textSites,
];

function analysisOf({ project, file }: Target, options: FixOptions): Analysis {
  const providers = withCustomProviders(options.providers);
  if (file) return analyse(project, providers, filesRunningWith(project, file).toSorted());
  admitVendoredLogins(project);
  const idle = idleFilesOf(project, (copy, paths) => {
    const analysis = analyse(copy, providers, paths);
    const evidence = ALL_RULES.flatMap((rule) => Object.values(rule.evidence?.(analysis) ?? {}));
    const places = [...detectionsIn(analysis, options).map(({ place }) => place), ...evidence];
    return { analysis, telling: places.map(({ path }) => path) };
  });
  return analyse(project, providers, undefined, idle);
}

export function inspect(target: Target, options: FixOptions, vetoes?: Map<string, string>): Inspection {
  const { project } = target;
  const analysis = analysisOf(target, options);
  const detections = detectionsIn(analysis, options);
  const distinct = new Map(
    detections
      .toReversed()
      .map((detection) => [`${detection.ruleId} ${detection.place.start} ${detection.place.path}`, detection]),
  );
  const found = [...distinct.values()].reverse().map((detection): RuleFinding => {
    const { ruleId, place } = detection;
    return {
      ...detection,
      isSilenced:
        options.isSilenced?.(
          { ruleId, ...locate(project, place), file: shownPath(target, place.path) },
          project.content(place.path)?.text ?? '',
        ) ?? false,
    };
  });
  return { analysis, found, ledger: decide(analysis, ALL_RULES, found, options, vetoes) };
}

function reasonFor(finding: RuleFinding, { analysis: { project }, ledger }: Inspection): string {
  const refusal = ledger.refusalOf(finding);
  if (!refusal) return finding.advice;
  const [cause, own] = [refusal.place && locate(project, refusal.place), locate(project, finding.place)];
  const isElsewhere = cause && (cause.file !== own.file || cause.line !== own.line);
  const text = refusal.message.replace(/\.?$/, '.');
  // A reason that starts with a name keeps that name's spelling.
  return isElsewhere
    ? `At ${cause.file}:${cause.line}, ${text}`
    : text.replace(/^[a-z]+(?= )/, (word) => (word === 'fix' ? word : word[0]!.toUpperCase() + word.slice(1)));
}

export function findingsOf(inspection: Inspection, { withSilenced = true } = {}): ScanFinding[] {
  const { analysis, found, ledger } = inspection;
  const findings = found
    .filter(({ isSilenced }) => withSilenced || !isSilenced)
    .map((finding): ScanFinding => {
      const { ruleId, place, message, severity = RULES[ruleId].severity } = finding;
      const end = locatorOf(analysis.project, place.path)(place.end);
      const provider = finding.provider ?? analysis.flowOf(place.path)?.providerId;
      const verdict = ledger.isFixed(finding)
        ? { fix: 'auto' as const }
        : { fix: 'manual' as const, reason: reasonFor(finding, inspection) };
      return {
        ruleId,
        severity,
        ...locate(analysis.project, place),
        endLine: end.line,
        endColumn: end.column,
        message,
        ...verdict,
        ...(provider && { provider }),
        ...(finding.uncertain && { uncertain: true }),
      };
    });
  return findings.sort((a, b) => (a.file < b.file ? -1 : a.file > b.file ? 1 : a.line - b.line || a.column - b.column));
}

function needsOldClient({ ruleId, severity = RULES[ruleId].severity }: RuleFinding): boolean {
  if (ruleId === 'embeddable-framework-client') return true;
  return severity === 'error' && /^(implicit-(?!client-config)|fragment-token)/.test(ruleId);
}

/** The files that hold a login that `fix` has not moved. */
export const filesLeftImplicit = ({ analysis: { project, flows }, found }: Inspection): string[] =>
  unique([
    ...flows.flatMap(({ isImplicit, siteFiles }) => (isImplicit ? siteFiles.map(({ path }) => path) : [])),
    ...found.filter(needsOldClient).map(({ place }) => place.path),
  ]).filter((path) => project.text(path) && !isUnitTest(path));

export function loginOf({ providerId, isImplicit, requests, sdkLogins, siteFiles }: Flow): Login {
  const clientIds = [
    ...requests.flatMap((request) => request.values('client_id')),
    ...sdkLogins.flatMap(({ clientId }) => (clientId ? textsOf(clientId) : [])),
  ];
  const known = (texts: string[]): string[] => unique(texts.filter((text) => text && isKnown(text)));
  return {
    ...(providerId && { provider: providerId }),
    grant: isImplicit ? 'implicit' : 'code',
    clientIds: known(clientIds),
    redirectUris: known(siteFiles.flatMap(redirectUrisIn)),
    files: siteFiles.map(({ path }) => path).sort(),
  };
}
