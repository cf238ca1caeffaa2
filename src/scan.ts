// Runs the rules over a folder, and asks the codemods which findings they can take.
import { existsSync, statSync, type Stats } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { RULES, RULE_IDS } from '../rules/catalog.js';
import { DETECTORS } from '../rules/index.js';
import { analyse, type Analysis } from './analysis/analysis.js';
import { filesRunningWith } from './analysis/app-files.js';
import type { Place } from './analysis/ast.js';
import { redirectUrisIn, type Flow } from './analysis/flows.js';
import { isKnown, textsOf } from './analysis/text.js';
import { unique } from './collections.js';
import { UserError, messageOf } from './errors.js';
import { decide, type Found } from './fix/decide.js';
import type { Ledger } from './fix/ledger.js';
import { memoByName } from './memo.js';
import { withCustomProviders } from './providers/registry.js';
import { discover } from './source/discover.js';
import { baseName, folderOf, kindOf } from './source/kinds.js';
import { locator } from './source/positions.js';
import { Project } from './source/project.js';
import type { FixOptions, Location, Login, Scan, ScanFinding, ScanOptions } from './types.js';

/** `file` is set when one file was asked for, and the project is only its context. */
export interface Target {
  project: Project;
  file?: string;
}

export interface Inspection {
  analysis: Analysis;
  found: Found[];
  ledger: Ledger;
}

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    const isMissing = /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
    throw new UserError(
      isMissing ? `${path} does not exist.` : `Cannot read ${path}: ${messageOf(error).split(',')[0]}.`,
    );
  }
}

/** The nearest package or repository around a file; its own folder if there is none. */
export function contextOf(file: string): string {
  for (let folder = dirname(file); dirname(folder) !== folder; folder = dirname(folder)) {
    if (['package.json', '.git'].some((name) => existsSync(join(folder, name)))) return folder;
  }
  return dirname(file);
}

export function openProject(
  path: string,
  { overlay, toRewrite }: Pick<ScanOptions, 'overlay'> & { toRewrite?: boolean },
): Target {
  const absolute = resolve(path);
  const isFolder = !overlay?.has(absolute) && statOf(path).isDirectory();
  if (!isFolder && toRewrite)
    throw new UserError(`${path} is a file, and a login spans several. Give the folder of the app.`);
  const root = isFolder ? absolute : contextOf(absolute);
  const within = (file: string): string => relative(root, resolve(root, file)).split(sep).join('/');
  const listing = discover(root);
  const file = isFolder ? undefined : within(absolute);
  const isScannable = file && kindOf(file) && (overlay?.has(absolute) || statOf(path).isFile());
  if (isScannable && !listing.files.includes(file)) listing.files = [...listing.files, file].sort();
  if (file ? !isScannable : !listing.files.length) {
    throw new UserError(
      `There is nothing to scan in ${path}: it holds no source or settings file${file ? '' : ' outside node_modules and .gitignore'}.`,
    );
  }
  return {
    project: new Project(root, listing, new Map([...(overlay ?? [])].map(([name, text]) => [within(name), text]))),
    file,
  };
}

const locatorOf = memoByName((project: Project, path: string) => locator(project.content(path)?.text ?? ''));

const locate = (project: Project, { path, start }: Place): Location => ({
  file: path,
  ...locatorOf(project, path)(start),
});

/** Paths are shown from the audited folder, which for a single file is its own. */
const shownPath = ({ file }: Target, path: string): string =>
  file ? posix.relative(`/${folderOf(file)}`, `/${path}`) : path;

export function inspect(target: Target, options: FixOptions, vetoes?: Map<string, string>): Inspection {
  const { project, file } = target;
  const analysis = analyse(
    project,
    withCustomProviders(options.providers),
    file ? filesRunningWith(project, file).toSorted() : undefined,
  );
  const detections = [
    ...RULE_IDS.flatMap((ruleId) => DETECTORS[ruleId].detect(analysis).map((detection) => ({ ...detection, ruleId }))),
    ...analysis.textSites.map((site) => ({ ...site, site: site.replacement === undefined ? undefined : site })),
  ];
  const distinct = new Map(
    detections
      .toReversed()
      .map((detection) => [`${detection.ruleId} ${detection.place.start} ${detection.place.path}`, detection]),
  );
  const found = [...distinct.values()].reverse().map((detection): Found => {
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
  return { analysis, found, ledger: decide(analysis, found, options, vetoes) };
}

function reasonFor(finding: Found, { analysis: { project }, ledger }: Inspection): string {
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
      };
    });
  return findings.sort((a, b) => (a.file < b.file ? -1 : a.file > b.file ? 1 : a.line - b.line || a.column - b.column));
}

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

export function scanSync(path: string, options: ScanOptions = {}): Scan {
  const target = openProject(path, options);
  const { project, file } = target;
  const inspection = inspect(target, options);
  const { analysis } = inspection;
  const root = file ? dirname(resolve(path)) : project.root;
  const shown = (name: string): string => shownPath(target, name);
  const own = <Item extends { file: string }>(items: Item[]): Item[] =>
    file ? items.filter((item) => item.file === file).map((item) => ({ ...item, file: baseName(file) })) : items;
  const evidence = Object.values(DETECTORS).flatMap((rule) => Object.entries(rule.evidence?.(analysis) ?? {}));
  return {
    root,
    findings: own(findingsOf(inspection)),
    skipped: own(project.skipped),
    logins: analysis.flows.map(loginOf).map((login) => ({ ...login, files: login.files.map(shown) })),
    evidence: Object.fromEntries(
      evidence.map(([item, place]) => [item, { ...locate(project, place), file: shown(place.path) }]),
    ),
    filesScanned: file ? 1 : project.paths.length,
    textOf: (name) => project.content(file ? posix.join(folderOf(file), name) : name)?.text ?? '',
  };
}

export const scan = async (path: string, options?: ScanOptions): Promise<Scan> => scanSync(path, options);
