import { globSync, type Path } from 'glob';
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../model/collections.js';
import { listFiles } from '../source/discover.js';
import { decode } from '../source/encoding.js';

const LARGEST_FILE_BYTES = 5_000_000;
const DEPENDENCIES = /^(node_modules|bower_components|\.git|\.terraform|\.venv)$/;
const SETTINGS =
  /\.(env|ya?ml|toml|ini|cfg|conf|config|properties|xml|plist|sh|ps1|bat|cmd)$|(^|\/)(\.env|Dockerfile)\b/i;
const PROSE = /\.(md|mdx|rst|adoc|txt)$/i;
const TERRAFORM = /\.tf$/i;

export interface Mention {
  /** Lower case. */
  id: string;
  file: string;
  /** False for prose and Terraform, which name an id without using it. */
  mayConfigure: boolean;
}

/** What the audit reads, and the settings and notes that it does not. Git often ignores a local .env, so those count. */
export function searchableFiles(root: string): string[] {
  const ignore = {
    childrenIgnored: (folder: Path): boolean => DEPENDENCIES.test(folder.name) && folder.relative() !== '',
  };
  const others = globSync('**', { cwd: root, dot: true, nodir: true, posix: true, ignore }).filter(
    (file) => SETTINGS.test(file) || PROSE.test(file),
  );
  return unique([...listFiles(root), ...others]).sort();
}

function textOf(path: string): string {
  try {
    const stats = lstatSync(path);
    return stats.isFile() && stats.size <= LARGEST_FILE_BYTES ? decode(readFileSync(path)).text : '';
  } catch {
    // Missing a mention errs on the safe side: the client stays listed as having no code.
    return '';
  }
}

/** A saved list of clients names every id, and uses none. */
const isClientList = (text: string): boolean => /^\s*[[{-]/.test(text) && text.includes('authorizedGrantType');

/** Finds the ids as whole words in `files`. */
export function findMentions(root: string, files: string[], ids: string[]): Mention[] {
  if (ids.length === 0) return [];
  const alternatives = ids.map((id) => id.replace(/[^\w-]/g, '\\$&')).join('|');
  const anyId = new RegExp(`(?<!\\w-?)(?:${alternatives})(?!-?\\w)`, 'gi');
  return files.flatMap((file) => {
    const text = textOf(join(root, file));
    const found = isClientList(text) ? [] : (text.match(anyId) ?? []);
    const mayConfigure = !PROSE.test(file) && !TERRAFORM.test(file);
    return unique(found.map((id) => id.toLowerCase())).map((id) => ({ id, file, mayConfigure }));
  });
}
