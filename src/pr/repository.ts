import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { UserError } from '../model/errors.js';
import { complaintOf, git, tryGit } from '../repos/git.js';

export interface Remote {
  name: string;
  /** As configured, then as git expands it with `insteadOf`. May hold credentials: never show it. */
  urls: string[];
}

export interface Repository {
  /** The top of the user's working tree. */
  root: string;
  /** The git folder that all the repository's worktrees share. */
  gitFolder: string;
  /** The app's folder or file below the root, with forward slashes. Empty for the whole repository. */
  subpath: string;
  /** Where the branch is pushed. */
  remote?: Remote;
  /** Where the request goes, in a clone of a fork. */
  upstream?: Remote;
}

export async function remoteNamed(root: string, name: string): Promise<Remote> {
  const configured = await tryGit(root, ['config', '--get', `remote.${name}.url`]);
  return { name, urls: [configured.stdout, await git(root, ['remote', 'get-url', '--', name])] };
}

async function remoteOf(root: string): Promise<Remote | undefined> {
  const names = (await git(root, ['remote'])).split('\n').filter(Boolean);
  if (names.length > 1 && !names.includes('origin')) {
    throw new UserError(`The repository has several remotes (${names.join(', ')}). Name one of them origin.`);
  }
  const name = names.length > 1 ? 'origin' : names[0];
  return name === undefined ? undefined : remoteNamed(root, name);
}

export async function locateRepository(path: string): Promise<Repository> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`${path} does not exist.`);
  const real = realpathSync(path);
  const [folder, file] = stats.isDirectory() ? [real, ''] : [dirname(real), basename(real)];
  const top = await tryGit(folder, ['rev-parse', '--show-toplevel']);
  if (!top.ok) {
    throw new UserError(`${path} is not in a git working tree; pkce-migrate fix needs none. (${complaintOf(top)})`);
  }
  const root = top.stdout;
  return {
    root,
    gitFolder: resolve(root, await git(root, ['rev-parse', '--git-common-dir'])),
    subpath: ((await git(folder, ['rev-parse', '--show-prefix'])) + file).replace(/\/$/, ''),
    remote: await remoteOf(root),
  };
}

/** Each app of a repository gets a branch of its own. */
export function defaultBranchFor(subpath: string): string {
  if (subpath === '') return 'pkce-migrate';
  if (/^[a-z\d_-]{1,60}$/.test(subpath)) return `pkce-migrate-${subpath}`;
  const words = subpath.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const digest = createHash('sha256').update(subpath).digest('hex').slice(0, 6);
  return ['pkce-migrate', ...words.slice(-4).map((word) => word.slice(0, 30)), digest].join('-');
}

export async function checkBranchName(root: string, flag: string, name: string): Promise<void> {
  const { ok } = await tryGit(root, ['check-ref-format', `refs/heads/${name}`]);
  if (!ok || name.startsWith('-') || name === 'HEAD') throw new UserError(`${flag}: "${name}" is not a branch name.`);
}

export async function commitAt(root: string, ref: string): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(root, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
  return ok ? stdout : undefined;
}

/** Empty when HEAD is detached. */
export const currentBranch = (root: string): Promise<string> => git(root, ['branch', '--show-current']);
