import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { UserError, messageOf } from '../model/errors.js';
import { VERSION } from '../model/package.js';
import { secureUrl } from '../model/urls.js';
import { environmentToken, githubServer } from '../repos/git.js';
import { redact } from '../repos/redact.js';
import { isPassingFault, retryAfter, withRetries, type Notify } from '../repos/retry.js';

const TIMEOUT_MS = 60_000;
/** GitHub asks for this wait after a secondary rate limit that names none. */
const SECONDARY_LIMIT_SECONDS = 60;

const ADVICE: Record<number, string> = {
  401: 'The token is wrong or has expired.',
  403: 'The token needs write access to pull requests.',
  404: 'The repository is not there, or the token has no access to it.',
};

interface Reply {
  status: number;
  headers: Record<string, string | undefined>;
  data: unknown;
}

export interface RepositoryName {
  owner: string;
  repo: string;
}

export interface GitHubApi extends RepositoryName {
  call<Data>(route: string, parameters: Record<string, unknown>): Promise<Data>;
}

async function findToken(): Promise<string> {
  const askGh = (): Promise<string> =>
    promisify(execFile)('gh', ['auth', 'token', '--hostname', githubServer().host], { cwd: tmpdir() }).then(
      ({ stdout }) => stdout.trim(),
      () => '',
    );
  const token = environmentToken() ?? (await askGh());
  if (!token) {
    throw new UserError(
      'No GitHub token, so nothing was pushed. Set GITHUB_TOKEN or GH_TOKEN, or run "gh auth login".',
    );
  }
  if (!/^[!-~]+$/.test(token)) throw new UserError('The GitHub token must not hold spaces or line breaks.');
  return token;
}

function explanationOf({ data }: Reply): string {
  const { message, errors } = (data ?? {}) as { message?: string; errors?: (string | Record<string, string>)[] };
  const details = (Array.isArray(errors) ? errors : []).map((error) =>
    typeof error === 'string' ? error : (error.message ?? `${error.field} ${error.code}`),
  );
  return [message, ...details].filter(Boolean).join(': ');
}

function waitFor(reply: Reply, attempt: number): number | undefined {
  const { status, headers } = reply;
  const asked = retryAfter(headers['retry-after']);
  if (isPassingFault(status)) return asked ?? 2 ** attempt;
  if (status !== 403 && status !== 429) return undefined;
  if (asked !== undefined) return asked;
  if (headers['x-ratelimit-remaining'] === '0' && Number(headers['x-ratelimit-reset'])) {
    return Math.max(1, Math.ceil(Number(headers['x-ratelimit-reset']) - Date.now() / 1000));
  }
  return status === 429 || /rate limit/i.test(explanationOf(reply)) ? SECONDARY_LIMIT_SECONDS : undefined;
}

/** One repository's REST API. It waits out rate limits, and no error of its own holds the token. */
export async function connectToGitHub(apiUrl: string, repository: RepositoryName, notify?: Notify): Promise<GitHubApi> {
  const { href, host } = secureUrl(apiUrl, 'GITHUB_API_URL');
  const token = await findToken();
  const { request } = await import('@octokit/request');

  async function send(route: string, parameters: Record<string, unknown>): Promise<Reply> {
    try {
      return (await request(route, {
        ...repository,
        ...parameters,
        baseUrl: href.replace(/\/$/, ''),
        headers: { authorization: `Bearer ${token}`, 'user-agent': `pkce-migrate/${VERSION}` },
        request: { signal: AbortSignal.timeout(TIMEOUT_MS) },
      })) as Reply;
    } catch (error) {
      const { response } = error as { response?: Reply };
      if (response) return response;
      throw new UserError(`Cannot reach ${host}: ${redact(messageOf(error), token)}`);
    }
  }

  return {
    ...repository,
    async call<Data>(route: string, parameters: Record<string, unknown>): Promise<Data> {
      const reply = await withRetries('GitHub', () => send(route, parameters), waitFor, notify);
      if (reply.status >= 300) {
        const answer = `GitHub answered ${reply.status} for ${repository.owner}/${repository.repo}`;
        const explanation = explanationOf(reply) || 'no reason given';
        throw new UserError(redact(`${answer} (${explanation}). ${ADVICE[reply.status] ?? ''}`.trim(), token));
      }
      if (typeof reply.data !== 'object') throw new UserError(`${host} did not answer in JSON. Check GITHUB_API_URL.`);
      return reply.data as Data;
    },
  };
}
