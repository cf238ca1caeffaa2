import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../model/errors.js';
import { readUserFile } from '../source/encoding.js';
import { isGitUrl } from './source.js';

/** A relative path starts at the list's folder or, if it is not there, at the working folder. */
function locate(path: string, list: string): string {
  const spellings = [path, path.replaceAll('\\', '/')];
  const places = [dirname(list), '.'].flatMap((folder) => spellings.map((spelling) => resolve(folder, spelling)));
  return places.find((place) => existsSync(place)) ?? resolve(dirname(list), path);
}

/** Reads a `--repos` file: one path or git URL a line, with blank lines and `#` comment lines ignored. */
export function readRepoList(file: string): string[] {
  const text = readUserFile(file);
  if (/(?!\s)\p{Cc}/u.test(text))
    throw new UserError(`${file} is not a text file. Put one path or git URL on each line.`);
  const sources = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.replace(/^"(.+)"$/, '$1'))
    .map((source) => (isGitUrl(source) ? source : locate(source, file)));
  if (sources.length === 0) throw new UserError(`${file} lists no repository. Put one path or git URL on each line.`);
  return sources;
}
