import { UserError } from '../model/errors.js';
import { complaintOf, tryGit } from '../repos/git.js';

export interface Push {
  root: string;
  remote: string;
  branch: string;
  commit: string;
  /** Where the remote's branch was when it was checked. The push fails if it has moved, or appeared, since. */
  expected?: string;
}

/** Pushes the one branch, and returns what the server said. */
export async function push({ root, remote, branch, commit, expected }: Push, options: string[] = []): Promise<string> {
  const ref = `refs/heads/${branch}`;
  const result = await tryGit(root, [
    'push',
    '--no-follow-tags',
    '--no-recurse-submodules',
    `--force-with-lease=${ref}:${expected ?? ''}`,
    ...options.map((option) => `--push-option=${option}`),
    '--',
    remote,
    `${commit}:${ref}`,
  ]);
  if (result.ok) return result.stderr;
  const reason = result.stderr.includes('(stale info)')
    ? 'someone else pushed to it during this run, and their work was kept.'
    : complaintOf(result);
  throw new UserError(`The push of ${branch} was rejected: ${reason}`);
}
