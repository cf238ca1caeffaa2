import { existsSync, readFileSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { messageOf } from '../model/errors.js';
import type { SkippedFile } from '../model/findings.js';
import { decode } from './encoding.js';
import { IgnoreRules } from './ignore-rules.js';
import { folderOf, hasBinaryExtension, kindOf } from './kinds.js';
import { isLeftover, warningsAbout } from './leftovers.js';

const NEVER_ENTERED = /^(node_modules|bower_components|jspm_packages|\.git|\.hg|\.svn|\.terraform|\.yarn|\.venv|Pods)$/;

export const isNeverEntered = (name: string): boolean => NEVER_ENTERED.test(name);

/** One .gitignore. `pathFrom` turns a path under the audited folder into one under the .gitignore's own. */
interface IgnoreFile {
  rules: IgnoreRules;
  pathFrom(path: string): string;
}

export interface Listing {
  /** The files of a kind that the analysis knows. */
  files: string[];
  /** Every other file that may be text. */
  others: string[];
  /** What git ignores. A folder is one entry, with a slash at its end. */
  ignored: string[];
  /** Scripts that are read although they are ignored or among libraries, since a page loads them. */
  loaded: Set<string>;
  /** From a run of `fix` that was cut off. */
  leftovers: string[];
  skipped: SkippedFile[];
  /** The files that `fix` must leave alone, each with the reason. */
  unwritable: Map<string, string>;
}

function readRules(folder: string): IgnoreRules | undefined {
  try {
    const path = join(folder, '.gitignore');
    if (!statSync(path).isFile()) return undefined;
    return new IgnoreRules(decode(readFileSync(path)).text);
  } catch {
    return undefined;
  }
}

/** A folder that a nearer .gitignore brings back is entered although an outer one ignores it. */
function entering(prefix: string, file: IgnoreFile): IgnoreFile {
  const folder = file.pathFrom(prefix);
  if (!folder || !file.rules.ignores(folder)) return file;
  const exception = `!/${folder.replace(/[\\*?[\]]/g, '\\$&')}`;
  return { ...file, rules: new IgnoreRules(`${file.rules.text}\n${exception}`) };
}

/** The .gitignore files above `root` in its repository, unless they ignore the very folder that the user asked for. */
function inheritedRules(root: string): IgnoreFile[] {
  const found: IgnoreFile[] = [];
  for (let folder = root; !existsSync(join(folder, '.git'));) {
    if (dirname(folder) === folder) return [];
    folder = dirname(folder);
    const prefix = `${relative(folder, root).split(sep).join('/')}/`;
    const rules = readRules(folder);
    if (rules && !rules.ignores(prefix)) found.unshift({ rules, pathFrom: (path) => prefix + path });
  }
  return found;
}

function isIgnored(path: string, ignoreFiles: IgnoreFile[]): boolean {
  for (const { rules, pathFrom } of ignoreFiles.toReversed()) {
    const verdict = rules.ignores(pathFrom(path));
    if (verdict !== undefined) return verdict;
  }
  return false;
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Links are never followed. One that leads to a listed file or into the folder hides nothing. */
function noteLink(root: string, link: string, listing: Listing, listed: Set<string>): void {
  try {
    const [realRoot, real] = [realpathSync(root), realpathSync(join(root, link))];
    const target = relative(realRoot, real).split(sep).join('/');
    const stats = statSync(real);
    if (stats.isDirectory() ? isInside(realRoot, real) : !stats.isFile() || !kindOf(link)) return;
    if (!listed.has(target)) {
      listing.skipped.push({ file: link, reason: 'A link is not followed; audit the place that it leads to.' });
    } else if (kindOf(link) !== 'page' || folderOf(link) !== folderOf(target)) {
      // From the link's place, the helper might not be loaded or found.
      listing.unwritable.set(
        target,
        `${target} is also used through the link ${link}; replace the link with a copy, then run fix again`,
      );
    }
  } catch {
    // A dangling link or a loop leads to no source.
  }
}

/** The files under `root`, with forward slashes, in a stable order. */
export function discover(root: string, outerRules = inheritedRules(root)): Listing {
  const listing: Listing = {
    files: [],
    others: [],
    ignored: [],
    leftovers: [],
    loaded: new Set(),
    skipped: [],
    unwritable: new Map(),
  };
  const links: string[] = [];
  const pending = [{ prefix: '', inherited: outerRules }];
  for (let next; (next = pending.pop());) {
    const { prefix, inherited } = next;
    let entries: Dirent[];
    try {
      entries = readdirSync(`${root}/${prefix}`, { withFileTypes: true });
    } catch (error) {
      listing.skipped.push({
        file: prefix || '.',
        reason: `The folder cannot be read: ${messageOf(error).split(',')[0]}`,
      });
      continue;
    }
    const holds = (name: string): boolean => entries.some((entry) => entry.name === name);
    const rules = holds('.gitignore') && readRules(join(root, prefix));
    const outer = holds('.git') ? [] : inherited.map((file) => entering(prefix, file));
    const ignoreFiles = rules ? [...outer, { rules, pathFrom: (path: string) => path.slice(prefix.length) }] : outer;
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (isNeverEntered(entry.name)) continue;
      if (isLeftover(entry.name)) listing.leftovers.push(path);
      else if (entry.isDirectory()) {
        if (isIgnored(`${path}/`, ignoreFiles)) listing.ignored.push(`${path}/`);
        else pending.push({ prefix: `${path}/`, inherited: ignoreFiles });
      } else if (entry.isFile()) {
        if (hasBinaryExtension(path)) continue;
        if (isIgnored(path, ignoreFiles)) listing.ignored.push(path);
        else (kindOf(path) ? listing.files : listing.others).push(path);
      } else if (entry.isSymbolicLink() && !isIgnored(path, ignoreFiles)) links.push(path);
    }
  }
  const listed = new Set(links.length ? listing.files : []);
  for (const link of links.sort()) noteLink(root, link, listing, listed);
  for (const paths of [listing.files, listing.others, listing.ignored, listing.leftovers]) paths.sort();
  listing.skipped.push(...warningsAbout(listing.leftovers));
  return listing;
}

/** The files in a folder that git ignores, as paths from `root`. `folder` ends with a slash. */
export function filesInIgnored(root: string, folder: string): string[] {
  const { files, others, ignored } = discover(join(root, folder), []);
  const inside = [...files, ...others, ...ignored].map((path) => folder + path);
  return inside.flatMap((path) => (path.endsWith('/') ? filesInIgnored(root, path) : path));
}

export const listFiles = (root: string): string[] => discover(root).files;
