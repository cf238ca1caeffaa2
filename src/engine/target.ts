// Opens the folder or file that a command is given.
import { existsSync, statSync, type Stats } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { UserError, messageOf } from '../model/errors.js';
import type { ScanOptions } from '../model/scan.js';
import { discover } from '../source/discover.js';
import { folderOf, kindOf } from '../source/kinds.js';
import { withLoadedScripts } from '../source/loaded-scripts.js';
import { Project } from '../source/project.js';

/** `file` is set when one file was asked for, and the project is only its context. */
export interface Target {
  project: Project;
  file?: string;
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
  const isRegularFile = file && (overlay?.has(absolute) || statOf(path).isFile());
  const peers = file && kindOf(file) ? listing.files : listing.others;
  if (isRegularFile && !peers.includes(file)) {
    peers.push(file);
    peers.sort();
  }
  const project = new Project(root, listing, new Map([...(overlay ?? [])].map(([name, text]) => [within(name), text])));
  const isScannable = (name: string): boolean => project.has(name) && Boolean(kindOf(name) ?? project.text(name));
  if (!(file ? isScannable(file) : listing.files.length || listing.others.some(isScannable))) {
    throw new UserError(
      `There is nothing to scan in ${path}: it holds no text${file ? '' : ' file outside node_modules and .gitignore'}.`,
    );
  }
  return { project: withLoadedScripts(project), file };
}

/** Paths are shown from the audited folder, which for a single file is its own. */
export const shownPath = ({ file }: Target, path: string): string =>
  file ? posix.relative(`/${folderOf(file)}`, `/${path}`) : path;
