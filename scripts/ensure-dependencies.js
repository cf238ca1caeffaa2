// Installs the dependencies if any is missing, so that `npm start`, `npm test` and a build work on a fresh clone.
// It runs before there is a node_modules, so it imports only from Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const isMissing = (name) => !existsSync(join(root, 'node_modules', name, 'package.json'));

// `npm install --global GIT_URL`, which pre-commit runs, hands its own settings down to this script.
const INHERITED = /^npm_config_(global|location|prefix|global_prefix|local_prefix|omit|dry_run|package_lock|json)$/i;

if (Object.keys({ ...dependencies, ...devDependencies }).some(isMissing)) {
  console.error('Installing dependencies…');
  const { status } = spawnSync('npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    // On Windows, npm is a batch file.
    shell: true,
    // Standard output is kept for results: `npm pack` prints its file's name there.
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) {
    console.error('The dependencies could not be installed; npm gives the cause above.');
    process.exit(2);
  }
}
