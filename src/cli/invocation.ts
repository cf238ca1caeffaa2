import { basename, delimiter, dirname, join, relative } from 'node:path';
import { PACKAGE_ROOT } from '../model/package.js';
import { shellWord } from '../report/next.js';
import { isInside } from '../source/discover.js';

/** The words that run this very copy from the working folder. Elsewhere, npx would fetch the name from a registry. */
export function invocation(): string {
  const { argv, env } = process;
  const modules = dirname(PACKAGE_ROOT);
  if (relative('.', PACKAGE_ROOT) === '') return 'npx .';
  if (basename(modules) === 'node_modules' && isInside(dirname(modules), '.')) return 'npx pkce-migrate';
  // npm puts a folder on the PATH for one run only.
  const isOnPath = !env.npm_execpath && env.PATH?.split(delimiter).includes(dirname(argv[1]!));
  if (isOnPath && basename(argv[1]!) === 'pkce-migrate') return 'pkce-migrate';
  const file = join(PACKAGE_ROOT, 'dist', 'cli.js');
  const [shortest] = [relative('.', file), file].sort((a, b) => a.length - b.length);
  return `node ${shellWord(shortest!)}`;
}
