// Temporary copies of an app, in which it can be changed and built.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError, messageOf } from '../../model/errors.js';
import { git, tryGit } from '../../repos/git.js';

/** Tools keep their caches in hidden folders of node_modules. These few are the packages' own. */
const INSTALLED = /^([^.]|\.(bin|pnpm|prisma|store|package-lock\.json|modules\.yaml)$)/;

type CopyFile = (from: string, to: string) => void;

const clone: CopyFile = (from, to) => fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);

/** Not a symbolic link to the whole folder: some bundlers refuse that, and caches would be written through it. */
const link: CopyFile = (from, to) => {
  try {
    fs.linkSync(from, to);
  } catch {
    clone(from, to);
  }
};

function copyTree(
  from: string,
  to: string,
  copyFile: CopyFile,
  isWanted: (name: string, folder: string) => boolean,
): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true }).filter(({ name }) => isWanted(name, from))) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) copyTree(source, target, copyFile, isWanted);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target, 'junction');
    else if (entry.isFile()) copyFile(source, target);
  }
}

function linkPackages(installed: string, folder: string): void {
  const modules = join(installed, 'node_modules');
  const isInstalled = (name: string, parent: string): boolean => parent !== modules || INSTALLED.test(name);
  if (fs.existsSync(modules)) copyTree(modules, join(folder, 'node_modules'), link, isInstalled);
}

/** A workspace installs its packages above the app. */
function linkPackagesAbove(installed: string, parent: string): void {
  for (let folder = resolve(installed); dirname(folder) !== folder;) {
    folder = dirname(folder);
    const modules = join(folder, 'node_modules');
    if (fs.existsSync(modules)) return fs.symlinkSync(modules, join(parent, 'node_modules'), 'junction');
  }
}

/** Copies an app into `parent`. It gets the packages that are installed for the folder `installed`, if one is given. */
export function copyApp(app: string, parent: string, installed?: string): string {
  const copy = join(parent, basename(resolve(app)) || 'app');
  const folders: string[] = [];
  const isSource = (name: string, folder: string): boolean => {
    if (name === 'package.json') folders.push(folder.slice(resolve(app).length));
    // The copy itself is among the files of an app that holds the temporary folder.
    return name !== '.git' && name !== 'node_modules' && join(folder, name) !== dirname(parent);
  };
  try {
    copyTree(resolve(app), copy, clone, isSource);
    if (installed === undefined) return copy;
    for (const folder of new Set(['', ...folders])) linkPackages(join(installed, folder), join(copy, folder));
    linkPackagesAbove(installed, parent);
    return copy;
  } catch (error) {
    throw new UserError(`Cannot make a temporary copy of ${app}: ${messageOf(error)}`);
  }
}

export async function isRevision(app: string, name: string): Promise<boolean> {
  const found = await tryGit(app, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}:./`]).catch(
    () => undefined,
  );
  return found?.ok === true;
}

/** Puts the files of a git revision over a copy of the app. Files that git does not track, such as .env, stay. */
export async function restoreRevision(app: string, revision: string, copy: string): Promise<void> {
  const tree = await git(app, ['rev-parse', '--verify', '--end-of-options', `${revision}:./`]);
  const top = await git(app, ['rev-parse', '--show-toplevel']);
  const env = { GIT_INDEX_FILE: `${copy}.index` };
  await git(top, ['read-tree', tree], { env });
  await git(top, ['checkout-index', '--all', '--force', `--prefix=${copy}/`], { env });
}
