import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder ? folder : findRoot(dirname(folder));
}

export const PACKAGE_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** Reads a file that ships with pkce-migrate, from the sources or from the build. */
export const readPackageFile = (path: string): string => readFileSync(join(PACKAGE_ROOT, path), 'utf8');

export const VERSION = (JSON.parse(readPackageFile('package.json')) as { version: string }).version;
