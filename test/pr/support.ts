import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { vi } from 'vitest';
import { prCommand } from '../../src/cli/commands/pr.js';
import { git, implicitPage, listen, repository, runCommand, sandbox, sendJson } from '../repos/support.js';

export const TOKEN = 'stand-in-token-1234';

export const invalid = (message) => ({
  status: 422,
  body: { message: 'Validation Failed', errors: [{ resource: 'PullRequest', code: 'custom', message }] },
});

/** The three pull request operations of GitHub's REST API, at an Enterprise-style address, over real bare remotes. */
async function gitHubStandIn(home) {
  const github = { pulls: [], requests: [], intercept: () => undefined };

  function answer(request, body) {
    const { pathname, searchParams } = new URL(request.url, url);
    const [, owner, encoded, number] =
      /^\/api\/v3\/repos\/(acme|kim)\/([^/]+)\/pulls(?:\/(\d+))?$/.exec(pathname) ?? [];
    if (request.headers.authorization !== `Bearer ${TOKEN}`)
      return { status: 401, body: { message: 'Bad credentials' } };
    if (!encoded) return { status: 404, body: { message: 'Not Found' } };
    const repo = decodeURIComponent(encoded);
    const matching = (state, label) =>
      github.pulls.filter((pull) => pull.repo === repo && pull.state === state && pull.head.label === label);

    if (request.method === 'GET') return { body: matching(searchParams.get('state'), searchParams.get('head')) };
    if (request.method === 'PATCH') {
      return { body: Object.assign(github.pulls[number - 1], body, body.base && { base: { ref: body.base } }) };
    }
    const label = body.head.includes(':') ? body.head : `${owner}:${body.head}`;
    const [headOwner, head] = label.split(':');
    const has = (who, branch) => git(join(home, 'remotes', who, `${repo}.git`), 'branch', '--list', branch);
    if (!has(headOwner, head) || !has(owner, body.base)) return invalid('head or base is invalid');
    if (matching('open', label).length > 0) return invalid(`A pull request already exists for ${label}.`);
    const next = github.pulls.length + 1;
    const refs = { head: { ref: head, label }, base: { ref: body.base } };
    const made = {
      owner,
      repo,
      number: next,
      state: 'open',
      merged_at: null,
      html_url: `${url}/acme/${encoded}/pull/${next}`,
    };
    github.pulls.push({ ...body, ...refs, ...made });
    return { status: 201, body: github.pulls.at(-1) };
  }

  const url = await listen(async (request, response) => {
    const body = JSON.parse((await text(request)) || '{}');
    github.requests.push(request.method);
    const usual = () => answer(request, body);
    sendJson(response, github.intercept({ method: request.method, body, usual }) ?? usual());
  });
  vi.stubEnv('GITHUB_API_URL', `${url}/api/v3`);
  vi.stubEnv('GITHUB_TOKEN', TOKEN);
  return github;
}

/** A checkout whose remote has a server's name, which git maps to a bare repository on disk. */
export async function project({ name = 'widget', files = { 'index.html': implicitPage() }, host = 'github' } = {}) {
  const home = sandbox();
  const github = await gitHubStandIn(home);
  const { folder, bare } = repository(home, name, files);
  const server = `https://${host}.localhost/`;
  git(home, 'config', '--global', `url.file://${home}/remotes/.insteadOf`, server);
  git(folder, 'remote', 'set-url', 'origin', `${server}acme/${name}.git`);
  const remoteBranches = () => git(bare, 'branch', '--format=%(refname:short)').split('\n');
  return { home, folder, bare, github, server, remoteBranches };
}

export const pr = (...words) => runCommand(prCommand, ['pr', ...words]);

export const resultOf = async (...words) => JSON.parse((await pr(...words, '--format', 'json')).stdout).results[0];
