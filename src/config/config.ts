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

/** How to run an app in a browser. The flags of `verify` have the same names. */
export interface RunSettings {
  /** The command that builds the app. */
  build?: string;
  /** The folder to serve, inside the app's. By default, the one that the build writes. */
  serve?: string;
  /** The command that serves the app at `url`. */
  start?: string;
  url?: string;
  /** The public address of the app's root. By default it follows the app's redirect URI. */
  site?: string;
  /** The first address, relative to the site. */
  open?: string;
  /** Selectors of the controls to click, in order. */
  click?: string[];
  frame?: 'plain' | 'strict';
}

export interface Config {
  /** The folder that `ignore` paths start from. */
  folder: string;
  rules?: Partial<Record<RuleId, Severity | 'off'>>;
  ignore?: Ignore[];
  providers?: CustomProvider[];
  verify?: RunSettings;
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
