import { UserError } from '../model/errors.js';
import { githubServer } from '../repos/git.js';
import { addressOf, type Address } from '../repos/source.js';
import { connectToGitHub, type RepositoryName } from './github-api.js';
import { gitHubForge } from './github.js';
import { gitLabForge } from './gitlab.js';
import { push } from './push.js';
import type { Remote } from './repository.js';
import type { Forge, PullRequestOptions } from './types.js';

/** With the SSH aliases that people give it, such as github.com-work. */
const GITHUB_COM = /^((ssh|www)\.)?github\.com(-[\w-]+)?$|^github[\w-]*$/;

function forgeAt(host: string): PullRequestOptions['forge'] {
  if (host.includes('gitlab') || host === process.env.CI_SERVER_HOST) return 'gitlab';
  if (/github|\.ghe\.com$/.test(host) || host === githubServer().hostname) return 'github';
  // A remote that is a folder has no host to go by.
  return host === '' && process.env.GITHUB_API_URL ? 'github' : undefined;
}

/** The token goes to github.com or to a server that the user named, never to one that only a remote names. */
export function githubApiUrl(host: string, configured: string | undefined): string {
  const apiUrl = configured || 'https://api.github.com';
  if (host === '' || GITHUB_COM.test(host) || !/^https:\/\/api\.github\.com\/?$/.test(apiUrl)) return apiUrl;
  const likely = host.endsWith('.ghe.com') ? `https://api.${host}` : `https://${host}/api/v3`;
  throw new UserError(`For GitHub Enterprise at ${host}, set GITHUB_API_URL, usually to ${likely}.`);
}

const pushOnly: Forge = async (proposal) => {
  if (proposal.push.commit !== proposal.push.expected) await push(proposal.push);
  return {
    status: 'pushed',
    note: 'The remote is not known as GitHub or GitLab. Open the request by hand, or name the server with --forge.',
  };
};

type Server = Address & { kind: PullRequestOptions['forge'] };

export function serverOf(remote: Remote, chosen: PullRequestOptions['forge']): Server {
  const addresses = remote.urls.map(addressOf);
  const address = addresses.find(({ host }) => host && forgeAt(host)) ?? addresses[0]!;
  return { ...address, kind: chosen ?? forgeAt(address.host) };
}

function repositoryNameOf(remote: Remote): RepositoryName {
  const [owner, repo] = serverOf(remote, 'github').segments.slice(-2);
  if (!owner || !repo) throw new UserError(`The URL of the remote ${remote.name} does not end in OWNER/REPOSITORY.`);
  return { owner, repo };
}

export async function forgeFor(
  remote: Remote,
  upstream: Remote | undefined,
  { forge, onNotice }: PullRequestOptions,
): Promise<Forge> {
  const { host, kind } = serverOf(remote, forge);
  if (kind === 'gitlab') return gitLabForge;
  if (kind === undefined) return pushOnly;

  const apiUrl = githubApiUrl(host, process.env.GITHUB_API_URL);
  const api = await connectToGitHub(apiUrl, repositoryNameOf(upstream ?? remote), onNotice);
  return gitHubForge({ ...api, headOwner: repositoryNameOf(remote).owner });
}
