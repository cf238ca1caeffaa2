import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { UserError } from '../model/errors.js';
import { redact } from './redact.js';

/** Hooks and monitors are programs that a repository names, and scanned code is never run. */
const SETTINGS = ['core.hooksPath=/dev/null', 'core.fsmonitor=false', 'gc.auto=0', 'maintenance.auto=false'];

/** Git sets these for its hooks. Inherited, they would point every command at the user's own index. */
const INHERITED_PLACES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|OBJECT_DIRECTORY)$/;

export interface GitOptions {
  input?: string;
  env?: Record<string, string>;
}

export interface GitResult {
  ok: boolean;
  stdout: string;
  /** Without credentials. */
  stderr: string;
}

export const environmentToken = (): string | undefined =>
  process.env.GITHUB_TOKEN?.trim() || process.env.GH_TOKEN?.trim() || undefined;

/** The GitHub server that the environment's token belongs to. */
export function githubServer(): URL {
  const { GITHUB_SERVER_URL, GITHUB_API_URL } = process.env;
  const address = GITHUB_SERVER_URL || GITHUB_API_URL?.replace('://api.', '://') || 'https://github.com';
  if (!URL.canParse(address)) throw new UserError('GITHUB_SERVER_URL or GITHUB_API_URL is not a URL.');
  return new URL(address);
}

function spawnGit(
  folder: string,
  args: string[],
  extra: string[],
  { input = '', env }: GitOptions,
): Promise<GitResult> {
  const settings = [...SETTINGS, ...extra].flatMap((setting) => ['-c', setting]);
  const child = spawn('git', ['-C', resolve(folder), '--literal-pathspecs', ...settings, ...args], {
    // Windows looks for a program in the working folder first, and that may be the scanned repository.
    cwd: tmpdir(),
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED_PLACES.test(name))),
      GIT_TERMINAL_PROMPT: '0',
      GIT_LFS_SKIP_SMUDGE: '1',
      LC_ALL: 'C',
      ...env,
    },
  });
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => (stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => (stderr += chunk));
  // Git may exit before it reads its input; the exit code tells the story.
  child.stdin.on('error', () => {}).end(input);
  return new Promise((settle, reject) => {
    child.on('error', (error: NodeJS.ErrnoException) => {
      reject(new UserError(`Cannot run git: ${error.code === 'ENOENT' ? 'it is not on PATH' : error.message}.`));
    });
    child.on('close', (code) => {
      settle({ ok: code === 0, stdout: stdout.replace(/\r?\n$/, ''), stderr: redact(stderr) });
    });
  });
}

/**
 * Runs git with no shell, no hooks and no password prompt. Where the user's own credentials do not do, it offers the
 * environment's token, to that token's server alone and never on a command line.
 */
export async function tryGit(folder: string, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const result = await spawnGit(folder, args, [], options);
  const token = environmentToken();
  if (result.ok || !token || !/could not read (Username|Password)|Authentication failed/.test(result.stderr)) {
    return result;
  }
  const helper = `credential.${githubServer().origin}.helper`;
  const answer = 'echo username=x-access-token; echo "password=$PKCE_MIGRATE_GIT_TOKEN"';
  // The empty value drops the user's helpers, which would save the token.
  const settings = [`${helper}=`, `${helper}=!f() { if [ "$1" = get ]; then ${answer}; fi; }; f`];
  return spawnGit(folder, args, settings, { ...options, env: { ...options.env, PKCE_MIGRATE_GIT_TOKEN: token } });
}

/** What git complained of, on one line and without its hints. */
export const complaintOf = ({ stderr }: GitResult): string =>
  stderr
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^(fatal|error): /, '').trim())
    .filter((line) => line !== '' && line !== 'remote:' && !line.startsWith('hint:'))
    .join(' ');

/** Runs git and returns its output, or throws with its complaint. */
export async function git(folder: string, args: string[], options?: GitOptions): Promise<string> {
  const result = await tryGit(folder, args, options);
  if (!result.ok) throw new UserError(`git ${args[0]} failed: ${complaintOf(result)}`);
  return result.stdout;
}
