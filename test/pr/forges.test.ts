import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { githubApiUrl } from '../../src/pr/forge.js';
import { commit, git, implicitPage, script } from '../repos/support.js';
import { TOKEN, invalid, pr, project, resultOf } from './support.js';

describe('GitHub', () => {
  it('gets a draft that tells the whole story', async () => {
    const { folder, github } = await project();
    const { code, stdout } = await pr(folder);
    const [pull] = github.pulls;
    expect(code).toBe(0);
    expect(stdout).toContain(pull.html_url);
    expect(pull).toMatchObject({ draft: true, head: { ref: 'pkce-migrate' }, base: { ref: 'main' } });
    expect(pull.body.match(/(?<=^## ).*/gm)).toEqual([
      'Proof',
      'What changed',
      'Checklist',
      'What changes for users',
      'What is left',
      'Check before you deploy',
      'Steps',
    ]);
    expect(pull.body).toMatch(/\| 4\. S256 method \| (?!pass)[a-z ]+ \| pass \|/);
    expect(pull.body).toMatch(/^1\. .*`client-1`.*`https:\/\/widget\.example\.com\/`/m);
  });

  it('gets a marked title where it has no drafts', async () => {
    const { folder, github } = await project();
    github.intercept = ({ body }) =>
      body.draft ? invalid('Draft pull requests are not supported in this repository.') : undefined;
    expect((await resultOf(folder)).note).toContain('no draft pull requests');
    expect(github.pulls).toMatchObject([{ draft: false, title: expect.stringMatching(/^Draft: /) }]);
  });

  it('keeps what people did to an open pull request', async () => {
    const { folder, github } = await project();
    await pr(folder);
    const [pull] = github.pulls;
    const body = `Ticket 7\n${pull.body}\nTested by Kim`.replaceAll('\n', '\r\n');
    Object.assign(pull, { title: 'Our title', draft: false, body });
    commit(folder, { 'index.html': implicitPage('client-$&') });
    git(folder, 'push');
    await pr(folder);
    expect(pull).toMatchObject({ title: 'Our title', draft: false });
    expect(pull.body).toMatch(/^Ticket 7\n[^]*`client-\$&`[^]*\nTested by Kim$/);
    expect(pull.body).not.toContain('client-1');
  });

  it('is not sent a request again after people closed it', async () => {
    const { folder, bare, github } = await project();
    await pr(folder);
    github.pulls[0].state = 'closed';
    expect(await resultOf(folder)).toMatchObject({ status: 'left-alone', url: github.pulls[0].html_url });
    git(bare, 'branch', '-D', 'pkce-migrate');
    expect((await resultOf(folder)).status).toBe('opened');
  });

  it('has a request moved to another base only on demand', async () => {
    const { folder, bare, github } = await project();
    git(bare, 'branch', 'develop', 'main');
    await pr(folder, '--base', 'develop');
    expect((await resultOf(folder)).status).toBe('left-alone');
    expect((await resultOf(folder, '--base', 'main')).status).toBe('updated');
    expect(github.pulls).toMatchObject([{ base: { ref: 'main' } }]);
  });

  it('is not pushed to with a missing or wrong token', async () => {
    const { folder, remoteBranches } = await project();
    vi.stubEnv('GITHUB_TOKEN', '');
    expect(await pr(folder)).toMatchObject({ code: 2, stderr: expect.stringMatching(/GITHUB_TOKEN.*gh auth login/) });
    vi.stubEnv('GH_TOKEN', 'expired-token');
    expect(await pr(folder)).toMatchObject({ code: 2, stderr: expect.stringMatching(/401.*Bad credentials/) });
    expect(remoteBranches()).toEqual(['main']);
  });

  it("takes gh's token for that server, and never shows it", async () => {
    const { home, folder, github } = await project();
    vi.stubEnv('GITHUB_TOKEN', undefined);
    const { host } = new URL(process.env.GITHUB_API_URL);
    script(home, 'bin/gh', `[ "$*" = "auth token --hostname ${host}" ] && echo ${TOKEN}`);
    github.intercept = ({ method }) =>
      method === 'POST' ? { status: 403, body: { message: `No, ${TOKEN}` } } : undefined;
    const { stderr } = await pr(folder);
    expect(stderr).toMatch(/is pushed, but its pull request was not opened.*403.*No, \*\*\*.*write access/);

    github.intercept = () => undefined;
    expect((await resultOf(folder)).status).toBe('opened');
  });

  it('has its rate limits waited out', async () => {
    const { folder, github } = await project();
    const limits = [
      { status: 403, headers: { 'retry-after': '1' }, body: { message: 'You have exceeded a secondary rate limit.' } },
      { status: 429, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' } },
    ];
    github.intercept = ({ method }) => (method === 'POST' ? limits.shift() : undefined);
    const { stderr } = await pr(folder);
    expect(stderr).toMatch(/\(403\); trying again in 1 s\.\n.*\(429\); trying again in 1 s\./);
    expect(github.pulls).toHaveLength(1);
  });

  it('is not waited on for an hour', async () => {
    const { folder, github } = await project();
    const reset = String(Math.round(Date.now() / 1000) + 3600);
    github.intercept = () => ({ status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset } });
    expect(await pr(folder)).toMatchObject({ code: 2, stderr: expect.stringMatching(/Try again in \d+ minutes/) });
  });

  it('ends with one request when the reply to the first is lost', async () => {
    const { folder, github } = await project();
    github.intercept = ({ method, usual }) =>
      method === 'POST' && github.pulls.length === 0
        ? usual() && { status: 502, headers: { 'retry-after': '0' } }
        : undefined;
    expect((await resultOf(folder)).url).toBe(github.pulls[0].html_url);
    expect(github.pulls).toHaveLength(1);
  });

  it('Enterprise must be named before it is sent a token', () => {
    for (const host of ['github.com', 'ssh.github.com', 'github.com-work']) {
      expect(githubApiUrl(host, undefined)).toBe('https://api.github.com');
    }
    expect(() => githubApiUrl('github.example.com', undefined)).toThrow('https://github.example.com/api/v3');
    expect(() => githubApiUrl('acme.ghe.com', 'https://api.github.com')).toThrow('https://api.acme.ghe.com');
  });
});

describe('GitLab', () => {
  async function gitLabProject(options, answer = 'https://gitlab.localhost/acme/widget/-/merge_requests/7') {
    const setUp = await project({ host: 'gitlab', ...options });
    const log = join(setUp.home, 'options');
    git(setUp.bare, 'config', 'receive.advertisePushOptions', 'true');
    script(
      setUp.bare,
      'hooks/post-receive',
      `env | grep '^GIT_PUSH_OPTION_[0-9]' | sort > "${log}"; echo "  ${answer}"`,
    );
    return { ...setUp, pushOptions: () => readFileSync(log, 'utf8').match(/(?<=^GIT_PUSH_OPTION_\d=).*/gm) };
  }

  it('gets a draft merge request through push options', async () => {
    const { folder, github, pushOptions } = await gitLabProject();
    const { status, url, title, body } = await resultOf(folder);
    expect([status, url]).toEqual(['opened', 'https://gitlab.localhost/acme/widget/-/merge_requests/7']);
    expect(pushOptions().map((option) => option.replaceAll('\\n', '\n'))).toEqual([
      'merge_request.create',
      'merge_request.draft',
      'merge_request.target=main',
      `merge_request.title=${title}`,
      `merge_request.description=${body}`,
    ]);
    expect((await resultOf(folder)).status).toBe('up-to-date');
    expect(github.requests).toEqual([]);
  });

  it('gets no quick action from scanned text', async () => {
    const { folder, pushOptions } = await gitLabProject({ files: { 'index.html': implicitPage('a\\\\n/close') } });
    await pr(folder);
    const description = pushOptions()[4].replaceAll('\\n', '\n');
    expect(description).toContain('/close');
    expect(description).not.toMatch(/^\//m);
  });

  it('is not credited with a request that it did not name', async () => {
    const { folder } = await gitLabProject({ host: 'code' }, 'Merge requests are not enabled');
    expect(await resultOf(folder, '--forge', 'gitlab')).toMatchObject({
      status: 'pushed',
      note: expect.stringContaining('Merge requests are not enabled'),
    });
  });
});

it('pushes to any other server, and prints the description for a request by hand', async () => {
  const { folder, github, remoteBranches } = await project({ host: 'code' });
  expect(await pr(folder)).toMatchObject({ code: 1, stdout: expect.stringMatching(/by hand[^]*## Steps/) });
  expect([remoteBranches(), github.requests]).toEqual([['main', 'pkce-migrate'], []]);
});
