import { UserError, messageOf } from '../model/errors.js';
import { git, tryGit } from '../repos/git.js';
import { forEachRepo, needsCloning, type RepoOptions } from '../repos/run.js';
import { bodyOf, commitMessageOf, titleOf } from './body.js';
import { commitFiles, sealOf } from './commit.js';
import { forgeFor } from './forge.js';
import { migrate } from './migrate.js';
import { checkBranchName, commitAt, defaultBranchFor, locateRepository, type Repository } from './repository.js';
import { findStart, type Start } from './start.js';
import type { Outcome, PullRequestOptions, PullRequestResult, PullRequestsReport } from './types.js';
import { upstreamOf } from './upstream.js';
import { withWorktree } from './worktree.js';

/** One app's branch, on its way to a pull request. */
interface Work extends Repository, Start {
  branch: string;
}

/** Whether moving the branch away from `tip` loses nobody's work. */
async function isReplaceable({ root, subpath, branch, baseCommit }: Work, tip: string): Promise<boolean> {
  if (await sealOf(root, tip, branch)) return true;
  // Merged and never deleted. A branch that the user named may have another purpose, so it does not qualify.
  if (branch !== defaultBranchFor(subpath)) return false;
  return (await tryGit(root, ['merge-base', '--is-ancestor', tip, baseCommit])).ok;
}

/** Keeps the earlier commit when it has the same parent, content and message, so that CI does not run again. */
async function reusing(tip: string | undefined, commit: string, { root, branch }: Work): Promise<string> {
  const seal = tip && (await sealOf(root, tip, branch));
  return seal && seal === (await sealOf(root, commit, branch)) ? tip : commit;
}

async function propose(worktree: string, work: Work, options: PullRequestOptions): Promise<PullRequestResult> {
  const { root, remote, branch, base, pushedCommit } = work;
  const migration = await migrate(worktree, work, base, options);
  const { left, skipped, diffs, comparison } = migration;
  const files = migration.changes.map(({ file }) => file);
  if (files.length === 0) return { status: 'no-changes', branch, base, files, left, skipped };
  if (comparison?.verdict === 'different')
    return { status: 'withheld', branch, base, files, left, skipped, diffs, comparison };

  const title = titleOf(migration, work.subpath);
  const body = bodyOf(migration);
  const result = (outcome: Outcome): PullRequestResult => {
    return { ...outcome, branch, base, files, left, skipped, title, body, diffs, comparison };
  };
  const isLocal = options.push === false || !remote;
  const tip = isLocal ? await commitAt(root, `refs/heads/${branch}`) : pushedCommit;
  if (tip && !(await isReplaceable(work, tip))) {
    const note = `The branch ${branch} holds work that pkce-migrate did not make. Merge or delete it, or use --branch.`;
    return result({ status: options.dryRun ? 'dry-run' : 'left-alone', note });
  }
  if (options.dryRun) return result({ status: 'dry-run' });

  const commit = await reusing(
    tip,
    await commitFiles(worktree, files, commitMessageOf(migration, title), branch),
    work,
  );
  if (isLocal) {
    // Git refuses this for a branch that is checked out.
    if (commit !== tip) await git(root, ['branch', '--force', '--no-track', branch, commit]);
    return result({ status: 'committed' });
  }
  const forge = await forgeFor(remote, work.upstream, options);
  const push = { root, remote: remote.name, branch, commit, expected: pushedCommit };
  return result(await forge({ push, base, baseIsChosen: options.base !== undefined, title, body }));
}

async function openFor(repository: Repository, options: PullRequestOptions): Promise<PullRequestResult> {
  const { root, subpath } = repository;
  const { base, branch = defaultBranchFor(subpath), onNotice: notify } = options;
  await checkBranchName(root, '--branch', branch);
  if (base !== undefined) await checkBranchName(root, '--base', base);
  const mayBeOffline = options.dryRun === true || options.push === false;
  const start = await findStart(repository, { branch, base, mayBeOffline, notify });
  if (branch === start.base) throw new UserError(`The branch and its base are both ${branch}. Use --branch or --base.`);
  return withWorktree(root, start.baseCommit, (worktree) =>
    propose(worktree, { ...repository, ...start, branch }, options).catch((error: unknown) => {
      // The worktree will be gone by the time that anyone reads this.
      throw new UserError(messageOf(error).replaceAll(worktree, root), { cause: error });
    }),
  );
}

/**
 * Runs `fix` on a branch for each path or git URL, and opens or updates its pull request.
 * The user's branch, index and files are never touched. One failure does not stop the rest.
 */
export async function openPullRequests(
  sources: string[],
  options: PullRequestOptions & RepoOptions = {},
): Promise<PullRequestsReport> {
  // Apps of one repository take turns, since git does not lock its list of worktrees.
  const turns = new Map<string, Promise<unknown>>();
  const { results, failures } = await forEachRepo(sources, options, async (path, _name, source) => {
    if (options.push === false && !options.dryRun && needsCloning(source)) {
      throw new UserError('--no-push would leave the branch in a temporary clone. Clone it, or use --dry-run.');
    }
    const located = await locateRepository(path);
    const repository = { ...located, upstream: await upstreamOf(located, options) };
    const start = (): Promise<PullRequestResult> => openFor(repository, options);
    const turn = (turns.get(repository.gitFolder) ?? Promise.resolve()).then(start, start);
    turns.set(repository.gitFolder, turn);
    return turn;
  });
  return { version: 1, results: results.map(({ name, value }) => ({ name, ...value })), failures };
}
