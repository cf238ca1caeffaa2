// Finds an app's Prettier settings without letting Prettier look for them, which could run the app's code.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readUserFile } from '../../source/encoding.js';

export interface PrettierSetup {
  /** An absolute path. A package.json with no settings stands for the defaults. */
  config: string;
  /** False for code, and for the name of a shared config, which is code too. */
  isStatic: boolean;
  /** Absolute paths, the nearest first. */
  ignoreFiles: string[];
}

const CONFIG_NAME = /^(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/;
const LARGEST_CONFIG = 1_000_000;

function textOf(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size < LARGEST_CONFIG ? readUserFile(path) : '';
  } catch {
    return '';
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Prettier imports a config that is a lone string, so only one that starts as a mapping is handed to it. */
function holdsOnlyData(path: string): boolean {
  const lines = textOf(path).split(/\r\n?|\n/);
  const first = lines.find((line) => !/^\s*(#|---\s*$|$)/.test(line));
  if (first === undefined) return false;
  if (path.endsWith('.toml')) return true;
  return /^\.prettierrc(\.(json5?|ya?ml))?$/.test(basename(path)) && /^\s*(\{|[\w$]+:(\s|$))/.test(first);
}

function manifestIn(folder: string): { prettier?: unknown; devDependencies?: object; dependencies?: object } {
  try {
    return Object(JSON.parse(textOf(join(folder, 'package.json')))) as object;
  } catch {
    return {};
  }
}

/** The setup for the files of a folder; undefined if nothing there or above it uses Prettier. */
export function prettierSetupIn(start: string): PrettierSetup | undefined {
  const ignoreFiles: string[] = [];
  let byDependency: PrettierSetup | undefined;
  for (let folder = start; ; folder = dirname(folder)) {
    const names = namesIn(folder);
    const manifest = join(folder, 'package.json');
    const { prettier, dependencies, devDependencies } = names.includes('package.json') ? manifestIn(folder) : {};
    if (names.includes('.prettierignore') && textOf(join(folder, '.prettierignore')))
      ignoreFiles.push(join(folder, '.prettierignore'));
    if (prettier) return { config: manifest, isStatic: typeof prettier === 'object', ignoreFiles };
    const name = names.find((candidate) => CONFIG_NAME.test(candidate));
    if (name) return { config: join(folder, name), isStatic: holdsOnlyData(join(folder, name)), ignoreFiles };
    if ('prettier' in { ...dependencies, ...devDependencies })
      byDependency ??= { config: manifest, isStatic: true, ignoreFiles };
    if (names.includes('.git') || dirname(folder) === folder) return byDependency;
  }
}
