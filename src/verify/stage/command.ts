// Runs the app's own build or server, and ends it with all that it started.
import { spawn, spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { cleaningUpAfter } from '../../repos/temporary.js';

export interface RunningCommand {
  /** Settles once the command and all that it started have been ended. */
  ended: Promise<{ ok: boolean }>;
  hasEnded(): boolean;
  /** The last lines that it printed. */
  output(): string;
  stop(): Promise<void>;
}

/** A repository's build must not get the means to push to other repositories, nor to read the Genesys organisation. */
const OWN_CREDENTIALS = /^((GH|GITHUB|GITLAB|CI_JOB)_(\w+_)?TOKEN|GENESYS\w*_(SECRET|TOKEN))$/;
const OUTPUT_KEPT = 4000;
const LINES_SHOWN = 12;
const GRACE_MS = 3000;
const isWindows = process.platform === 'win32';

function environmentFor(folder: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !OWN_CREDENTIALS.test(name) && !/^path$/i.test(name),
  );
  const programs = [folder, dirname(folder)].map((each) => join(each, 'node_modules', '.bin'));
  // BROWSER keeps a development server from opening the user's own.
  return { ...Object.fromEntries(inherited), PATH: [...programs, process.env.PATH].join(delimiter), BROWSER: 'none' };
}

/** It must not wait, as it also runs while this process exits; the libraries for process trees all do. */
function signalTree(pid: number | undefined, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, signal);
  } catch {
    // No process of the group is left.
  }
}

/** `outlivesShell`: the command may leave a server in the background, which then runs until `stop`. */
export function runCommand(command: string, folder: string, outlivesShell = false): RunningCommand {
  // A process group of its own holds all that the shell starts.
  const child = spawn(command, {
    cwd: folder,
    env: environmentFor(folder),
    shell: true,
    detached: !isWindows,
    // Some development servers stop when their input ends, so it stays open.
    stdio: 'pipe',
  });
  let output = '';
  let hasEnded = false;
  const keep = (chunk: unknown): void => void (output = (output + String(chunk)).slice(-OUTPUT_KEPT));
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  if (!outlivesShell) child.stdin.end();

  const closed = new Promise<void>((resolve) => child.on('close', () => resolve()));
  const graceOver = (): Promise<void> => Promise.race([closed, sleep(GRACE_MS, undefined, { ref: false })]);
  let finish: (ok: boolean) => void;
  const finished = new Promise<boolean>((resolve) => (finish = resolve));
  child.on('error', (error) => (keep(error.message), finish(false)));
  child.on('exit', (code) => (code !== 0 || !outlivesShell) && finish(code === 0));
  void closed.then(() => finish(child.exitCode === 0));

  const kill = (): void => {
    signalTree(child.pid, 'SIGKILL');
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    hasEnded = true;
  };
  const ended = cleaningUpAfter(kill, async () => {
    const ok = await finished;
    signalTree(child.pid, 'SIGTERM');
    await graceOver();
    return { ok };
  });
  return {
    ended,
    hasEnded: () => hasEnded,
    output: () =>
      stripVTControlCharacters(output).replaceAll(folder, '.').trim().split('\n').slice(-LINES_SHOWN).join('\n'),
    async stop() {
      finish(true);
      await ended;
    },
  };
}
