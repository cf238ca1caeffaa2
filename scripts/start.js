// `npm start` shows the tool at work on an example. `npm start -- ARGS` runs it with those arguments.
import './ensure-dependencies.js';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const CLI = join(root, 'dist/cli.js');
const EXAMPLE = 'queue-board';
const SDK = join(root, 'node_modules/purecloud-platform-client-v2/dist/web-cjs/purecloud-platform-client-v2.min.js');

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isBuildStale() {
  const builtAt = changedAt(CLI);
  const sources = ['src', 'rules'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)),
  );
  return sources.some((path) => changedAt(path) > builtAt);
}

const node = (args, cwd) => spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 2;

/** The helper's own text would scroll all else out of sight. */
const withoutHelper = (output) =>
  output.replace(/^(\+\/\/ pkce-migrate runtime helper.*\n)[^]*End of the pkce-migrate helper.*/m, '$1+…');

/** Runs one step of the tour, which ends if the exit code is not the one expected. */
function show(title, args, { cwd, expected = 0, isPatch = false }) {
  console.log(`\n── ${title} ──\n$ pkce-migrate ${args.join(' ')}\n`);
  const stdio = isPatch ? 'pipe' : 'inherit';
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { cwd, stdio, encoding: 'utf8' });
  // The summary that comes with a patch is the next step's too.
  if (isPatch) process.stdout.write(status === expected ? withoutHelper(stdout) : stderr);
  if (status !== expected) throw new Error(`That step should have exited with ${expected}, not ${status}.`);
}

async function tour(cwd) {
  const { installedBrowser } = await import('./installed-browser.js');
  cpSync(join(root, 'fixtures', EXAMPLE, 'before'), join(cwd, EXAMPLE), { recursive: true });
  show('1. The audit', ['audit', EXAMPLE], { cwd, expected: 1 });
  show('2. The diff', ['fix', EXAMPLE, '--dry-run'], { cwd, isPatch: true });
  // The example loads the SDK from its CDN. The installed copy stands in, so that the proof needs no network.
  cpSync(SDK, join(cwd, 'sdk.js'));
  const offline = [
    '--offline',
    '--map',
    'https://sdk-cdn.mypurecloud.com/javascript/latest/purecloud-platform-client-v2.min.js=sdk.js',
  ];
  if (installedBrowser()) show('3. The proof', ['fix', EXAMPLE, '--verify', ...offline], { cwd });
  else console.log('\nThe proof needs Chrome, Chromium or Edge. Install one, or set CHROME_PATH, and run this again.');
  console.log('\nThat was a temporary copy of an example. For your own app: npm start -- audit path/to/app');
}

if (isBuildStale() && node(['scripts/build.js'], root) !== 0) process.exit(2);

const args = process.argv.slice(2);
if (args.length) {
  // npm moves to the checkout, but the user's paths start where they typed the command.
  process.exitCode = node([CLI, ...args], process.env.INIT_CWD);
} else {
  const scratch = mkdtempSync(join(tmpdir(), 'pkce-migrate-example-'));
  // Ctrl-C reaches the running step too; this process stays to remove the copy.
  process.on('SIGINT', () => undefined);
  try {
    await tour(scratch);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 2;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
