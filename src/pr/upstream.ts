// In a clone of a fork, the branch is pushed to the fork and the request goes to the repository that it came from.
import { UserError } from '../model/errors.js';
import { git, tryGit } from '../repos/git.js';
import { serverOf } from './forge.js';
import { remoteNamed, type Remote, type Repository } from './repository.js';
import type { PullRequestOptions } from './types.js';

/** The remote that `gh repo set-default` chose. */
async function defaultOfGh(root: string): Promise<string | undefined> {
  const { stdout } = await tryGit(root, ['config', '--get-regexp', String.raw`^remote\..+\.gh-resolved$`]);
  return /^remote\.(.+)\.gh-resolved base$/m.exec(stdout)?.[1];
}

/** The remote that gets the request, if it is not the one that gets the push. */
export async function upstreamOf(
  { root, remote }: Repository,
  options: PullRequestOptions,
): Promise<Remote | undefined> {
  const { baseRemote, forge } = options;
  const names = (await git(root, ['remote'])).split('\n');
  if (baseRemote !== undefined && !names.includes(baseRemote))
    throw new UserError(`--base-remote: the repository has no remote named "${baseRemote}".`);
  const name = baseRemote ?? (await defaultOfGh(root)) ?? 'upstream';
  if (!remote || name === remote.name || !names.includes(name)) return undefined;

  const upstream = await remoteNamed(root, name);
  const [own, other] = [serverOf(remote, forge), serverOf(upstream, forge)];
  // A copy of a public sample on a company's own server has an upstream too, and is no fork.
  if (own.kind === 'github' && own.host === other.host) return upstream;
  if (baseRemote === undefined) return undefined;
  throw new UserError(`--base-remote needs ${name} and ${remote.name} to be on the same GitHub server.`);
}
