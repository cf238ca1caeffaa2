import { UserError } from '../model/errors.js';
import { complaintOf, git, tryGit } from '../repos/git.js';
import type { Notify } from '../repos/retry.js';
import { commitAt, currentBranch, type Remote, type Repository } from './repository.js';

/** Where the work begins. */
export interface Start {
  /** The branch to merge into. */
  base: string;
  baseCommit: string;
  /** The commit that the pull request's branch is on at the remote, if it is there. */
  pushedCommit?: string;
}

interface Wanted {
  branch: string;
  base?: string;
  /** A run that pushes nothing can do without the remote. */
  mayBeOffline: boolean;
  notify?: Notify;
}

/** Brings commits in without moving any of the user's refs, FETCH_HEAD included. */
const FETCH = [
  'fetch',
  '--quiet',
  '--no-tags',
  '--no-prune',
  '--no-recurse-submodules',
  '--no-write-fetch-head',
  '--refmap=',
];

async function fromRemote(root: string, remote: Remote, refs: string, wanted: Wanted): Promise<Start> {
  const heads = new Map([...refs.matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm)].map(([, commit, name]) => [name!, commit!]));
  const defaultBranch = /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(refs)?.[1];
  const guesses = [defaultBranch ?? '', 'main', 'master', await currentBranch(root)];
  const base = wanted.base ?? guesses.find((name) => heads.has(name));
  const baseCommit = base && heads.get(base);
  if (!base || !baseCommit) {
    const missing = base ? `branch ${base}` : 'default branch';
    throw new UserError(`The remote ${remote.name} has no ${missing}. Push it, or choose another with --base.`);
  }
  if (wanted.branch === defaultBranch)
    throw new UserError(`--branch must not be the default branch, ${defaultBranch}.`);
  const present = [base, wanted.branch].filter((name) => heads.has(name));
  await git(root, [...FETCH, '--', remote.name, ...present.map((name) => `refs/heads/${name}`)]);
  return { base, baseCommit, pushedCommit: heads.get(wanted.branch) };
}

async function fromLocal(root: string, wanted: Wanted): Promise<Start> {
  const base = wanted.base ?? ((await currentBranch(root)) || 'HEAD');
  const baseCommit = await commitAt(root, wanted.base ? `refs/heads/${base}` : 'HEAD');
  if (!baseCommit) throw new UserError(`The repository has no commit on ${base}.`);
  return { base, baseCommit };
}

async function startAt(root: string, remote: Remote | undefined, wanted: Wanted): Promise<Start> {
  if (!remote) {
    if (wanted.mayBeOffline) return fromLocal(root, wanted);
    throw new UserError('The repository has no remote to push to. Add one, or use --no-push for a local branch.');
  }
  const refs = await tryGit(root, ['ls-remote', '--symref', '--', remote.name, 'HEAD', 'refs/heads/*']);
  if (refs.ok && (refs.stdout !== '' || !wanted.mayBeOffline)) return fromRemote(root, remote, refs.stdout, wanted);
  if (!wanted.mayBeOffline) throw new UserError(`Cannot read the remote ${remote.name}: ${complaintOf(refs)}`);
  const start = await fromLocal(root, wanted);
  wanted.notify?.(
    `The remote ${remote.name} is ${refs.ok ? 'empty' : 'out of reach'}; using your local ${start.base}.`,
  );
  return start;
}

/** Starts from the remote's branch, so that the user's unpushed commits never ride along. */
export async function findStart({ root, remote, upstream }: Repository, wanted: Wanted): Promise<Start> {
  if (!upstream) return startAt(root, remote, wanted);
  // The fork need not have the base branch.
  const { pushedCommit } = await startAt(root, remote, { ...wanted, base: undefined });
  return { ...(await startAt(root, upstream, wanted)), pushedCommit };
}
