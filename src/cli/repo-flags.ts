import type { Argv } from 'yargs';
import { expandPatterns } from '../repos/patterns.js';
import { ONE_VALUE } from './flags.js';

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
    concurrency: { type: 'number', requiresArg: true, describe: 'Repositories at a time', defaultDescription: '4' },
    format: { ...ONE_VALUE, choices: ['pretty', 'json'], default: 'pretty', describe: 'Output format' },
  }) as Argv<T & RepoFlags>;
}

export async function sourcesFrom({ paths = [], repos }: Pick<RepoFlags, 'paths' | 'repos'>): Promise<string[]> {
  const listed = repos === undefined ? [] : (await import('../repos/list.js')).readRepoList(repos);
  return [...(await expandPatterns(paths)), ...listed];
}
