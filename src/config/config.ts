import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { RuleId, Severity } from '../model/findings.js';
import type { CustomProvider } from '../model/scan.js';
import { readJsonFile } from './json-file.js';

const CONFIG_FILE = 'pkce-migrate.config.json';

export interface Ignore {
  /** Patterns in .gitignore syntax. */
  paths: string[];
  /** Absent for all rules. */
  rules?: RuleId[];
}

export interface Config {
  /** The folder that `ignore` paths start from. */
  folder: string;
  rules?: Partial<Record<RuleId, Severity | 'off'>>;
  ignore?: Ignore[];
  providers?: CustomProvider[];
}

/** The folder that the files in a scan of `path` are relative to. */
export function folderOf(path: string): string {
  return existsSync(path) && statSync(path).isDirectory() ? resolve(path) : dirname(resolve(path));
}

function nearestConfigFile(folder: string): string | undefined {
  const file = join(folder, CONFIG_FILE);
  if (existsSync(file) && statSync(file).isFile()) return file;
  const isTop = existsSync(join(folder, '.git')) || dirname(folder) === folder;
  return isTop ? undefined : nearestConfigFile(dirname(folder));
}

/** The named config file, or else the nearest one from `path` up to the top of its repository. */
export function loadConfig(path: string, configFile?: string): Config {
  const folder = folderOf(path);
  const file = configFile ?? nearestConfigFile(folder);
  if (file === undefined) return { folder };
  const home = dirname(resolve(file));
  // One config file can serve many repositories; kept outside of them, its paths start from each.
  const isAbove = join(folder, '/').startsWith(join(home, '/'));
  return { ...readJsonFile<Omit<Config, 'folder'>>(file, 'config'), folder: isAbove ? home : folder };
}
