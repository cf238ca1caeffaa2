// npm run bench -- [--corpus FOLDER]… [--rules FILE]: times the audit against its peers and against its own input size.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeCleanApp, writeFindingsInOneFile, writeFlows, writeTree } from './trees.js';

const { values: options } = parseArgs({
  options: { corpus: { type: 'string', multiple: true }, rules: { type: 'string', default: 'bench/ast-grep.yml' } },
});
const scratch = mkdtempSync(join(tmpdir(), 'pkce-bench-'));
// Extra certificates slow every start of Node, which would flatter the start-up ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const audit = (folders) => [process.execPath, 'dist/cli.js', 'audit', folders, '--format', 'json'].flat();

function run([command, ...words]) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(command, words, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (error || status > 1 || status === null) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { milliseconds: performance.now() - start, stderr };
}

/** The commands take turns, so that a busy moment slows them all. The first round only warms the disk cache. */
function medians(commands, rounds) {
  const times = Array.from({ length: rounds + 1 }, () => commands.map((command) => run(command).milliseconds)).slice(1);
  return commands.map((_, index) => times.map((round) => round[index]).sort((a, b) => a - b)[rounds >> 1]);
}

function generated(name, write, size) {
  write(join(scratch, name), size);
  return join(scratch, name);
}

function report(what, ratio, detail) {
  console.log(`${what.padEnd(44)}${ratio.toFixed(1).padStart(6)}x   ${detail}`);
}

const ms = (time) => `${Math.round(time)} ms`;

function astGrepProgram() {
  const [platformPackage] = readdirSync('node_modules/@ast-grep').filter((name) => name.startsWith('cli-'));
  return join('node_modules/@ast-grep', platformPackage, process.platform === 'win32' ? 'ast-grep.exe' : 'ast-grep');
}

function againstPeers() {
  const trees = options.corpus?.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name))) ?? [
    generated('peers', writeTree, 2000),
  ];
  const astGrep = [
    astGrepProgram(),
    'scan',
    '--rule',
    options.rules,
    '--globs',
    '!*.min.js',
    '--json=stream',
    ...trees,
  ];
  const words = 'loginImplicitGrant|response_type|location\\.hash|localStorage|Math\\.random';
  const ripgrep = ['rg', '--count', words, ...trees];
  const hasRipgrep = !spawnSync('rg', ['--version']).error;
  const [own, peer, floor] = medians([audit(trees), astGrep, ...(hasRipgrep ? [ripgrep] : [])], 5);
  report(
    'As fast as ast-grep (target 1.5)',
    peer / own,
    `${ms(own)} against ${ms(peer)}, on ${options.corpus ? `${trees.length} repositories` : '2,000 generated files'}`,
  );
  if (hasRipgrep) report("ripgrep's time, the floor", own / floor, ms(floor));
  else console.log('ripgrep is not installed, so the floor was not measured.');
}

function startUp() {
  const [own, bare] = medians([audit(generated('clean', writeCleanApp)), [process.execPath, '-e', '']], 21);
  report("Bare Node's start-up (at most 3)", own / bare, `${ms(own)} against ${ms(bare)}`);
}

function growth(what, write, size) {
  const folders = [size, size * 10].map((count) => generated(`${what}-${count}`, write, count));
  const [small, large] = medians(
    folders.map((folder) => audit(folder)),
    3,
  );
  report(
    `Ten times the ${what} (at most 12)`,
    large / small,
    `${ms(small)} for ${size}, ${ms(large)} for ${size * 10}`,
  );
  return folders[1];
}

try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  againstPeers();
  startUp();
  growth('findings in a file', writeFindingsInOneFile, 1000);
  growth('flows', writeFlows, 200);
  const [node, ...words] = audit(growth('files', writeTree, 10_000));
  const kilobytes = /peak (\d+)/.exec(run([node, '--require', './bench/peak-memory.cjs', ...words]).stderr)[1];
  console.log(`Peak memory on 100,000 files (under 500 MB): ${Math.round(kilobytes / 1024)} MB`);
} finally {
  rmSync(scratch, { recursive: true });
}
