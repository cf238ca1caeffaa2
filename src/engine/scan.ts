// What an audit needs of an inspection, with paths as the user knows them.
import { dirname, posix, resolve } from 'node:path';
import { ALL_RULES } from '../../rules/catalog.js';
import type { Scan, ScanOptions } from '../model/scan.js';
import { baseName, folderOf } from '../source/kinds.js';
import { findingsOf, inspect, locate, loginOf } from './inspect.js';
import { openProject, shownPath } from './target.js';

export function scanSync(path: string, options: ScanOptions = {}): Scan {
  const target = openProject(path, options);
  const { project, file } = target;
  const inspection = inspect(target, options);
  const { analysis } = inspection;
  const root = file ? dirname(resolve(path)) : project.root;
  const shown = (name: string): string => shownPath(target, name);
  const own = <Item extends { file: string }>(items: Item[]): Item[] =>
    file ? items.filter((item) => item.file === file).map((item) => ({ ...item, file: baseName(file) })) : items;
  const evidence = ALL_RULES.flatMap((rule) => Object.entries(rule.evidence?.(analysis) ?? {}));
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
