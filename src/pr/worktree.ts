import { realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { UserError } from '../model/errors.js';
import { git } from '../repos/git.js';
import { removingAfter, withTemporaryFolder } from '../repos/temporary.js';

/** Runs `job` in a temporary worktree, which has its own HEAD, index and files. */
export function withWorktree<T>(root: string, commit: string, job: (folder: string) => Promise<T>): Promise<T> {
  return withTemporaryFolder(async (parent) => {
    const folder = join(parent, basename(root) || 'repository');
    await git(root, ['worktree', 'add', '--quiet', '--detach', '--no-checkout', folder, commit]);
    // `git worktree prune` would also drop the user's own worktrees on unmounted drives.
    const registration = await git(folder, ['rev-parse', '--absolute-git-dir']);
    return removingAfter(registration, async () => {
      if (realpathSync.native(await git(folder, ['rev-parse', '--show-toplevel'])) !== realpathSync.native(folder)) {
        throw new UserError("The repository's core.worktree setting points every worktree at your files. Use a clone.");
      }
      // The whole tree even where the user's checkout is sparse: a login's other half may lie anywhere.
      await git(folder, ['read-tree', '--reset', '-u', '--no-sparse-checkout', '--no-recurse-submodules', 'HEAD']);
      return job(folder);
    });
  });
}
