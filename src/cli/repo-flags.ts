import type { Argv } from 'yargs';
import { expandPatterns } from '../repos/patterns.js';
import { CONCURRENCY, ONE_VALUE, OUTPUT_FORMAT } from './flags.js';

export interface RepoFlags {
  paths: string[] | undefined;
  repos: string | undefined;
  concurrency: number | undefined;
  format: 'pretty' | 'json';
}

/** The arguments that `pr` and `clients` share. */
export function withRepoFlags<T>(parser: Argv<T>): Argv<T & RepoFlags> {
  return parser.positional('paths', { type: 'string', array: true, describe: 'Folders or git URLs' }).options({
    repos: { ...ONE_VALUE, describe: 'File with one path or git URL a line' },
    concurrency: CONCURRENCY,
    format: OUTPUT_FORMAT,
  }) as Argv<T & RepoFlags>;
}

export async function sourcesFrom({ paths = [], repos }: Pick<RepoFlags, 'paths' | 'repos'>): Promise<string[]> {
  const listed = repos === undefined ? [] : (await import('../repos/list.js')).readRepoList(repos);
  return [...(await expandPatterns(paths)), ...listed];
}
