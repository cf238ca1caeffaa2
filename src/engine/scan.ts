// What an audit needs of an inspection, with paths as the user knows them.
import { dirname, posix, resolve } from 'node:path';
import { ALL_RULES } from '../../rules/catalog.js';
import type { Analysis } from '../analysis/analysis.js';
import { appFoldersOf } from '../analysis/app-folders.js';
import { coverageOf } from '../analysis/coverage.js';
import { groupByFolder } from '../model/folders.js';
import type { Evidence, Scan, ScanOptions } from '../model/scan.js';
import { baseName, folderOf } from '../source/kinds.js';
import { findingsOf, inspect, locate, loginOf, type Inspection } from './inspect.js';
import { openProject, shownPath, type Target } from './target.js';

function evidenceIn(analysis: Analysis, target: Target): Evidence {
  const places = ALL_RULES.flatMap((rule) => Object.entries(rule.evidence?.(analysis) ?? {}));
  return Object.fromEntries(
    places.map(([item, place]) => [item, { ...locate(target.project, place), file: shownPath(target, place.path) }]),
  );
}

function appsIn({ analysis, found }: Inspection, target: Target): Scan['appFolders'] {
  const folders = target.file ? [] : appFoldersOf(analysis, found).map((folder) => folder || '.');
  if (folders.length < 2) return undefined;
  const files = groupByFolder(analysis.files, folders, ({ path }) => path);
  const flows = groupByFolder(analysis.flows, folders, ({ siteFiles }) => siteFiles[0]!.path);
  return folders.map((folder) => ({
    folder,
    evidence: evidenceIn({ ...analysis, files: files.get(folder) ?? [], flows: flows.get(folder) ?? [] }, target),
  }));
}

export function scanSync(path: string, options: ScanOptions = {}): Scan {
  const target = openProject(path, options);
  const { project, file } = target;
  const inspection = inspect(target, options);
  const { analysis, found } = inspection;
  const shown = (name: string): string => shownPath(target, name);
  const own = <Item extends { file: string }>(items: Item[]): Item[] =>
    file ? items.filter((item) => item.file === file).map((item) => ({ ...item, file: baseName(file) })) : items;
  const coverage = coverageOf(analysis, new Set(found.map(({ place }) => place.path)), file);
  return {
    root: file ? dirname(resolve(path)) : project.root,
    findings: own(findingsOf(inspection)),
    skipped: own(project.skipped),
    logins: analysis.flows.map(loginOf).map((login) => ({ ...login, files: login.files.map(shown) })),
    evidence: evidenceIn(analysis, target),
    filesScanned: file ? 1 : project.textPaths.length,
    coverage: { ...coverage, doubtful: own(coverage.doubtful) },
    appFolders: appsIn(inspection, target),
    textOf: (name) => project.content(file ? posix.join(folderOf(file), name) : name)?.text ?? '',
  };
}

export const scan = async (path: string, options?: ScanOptions): Promise<Scan> => scanSync(path, options);
