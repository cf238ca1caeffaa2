import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commit, git, implicitPage } from '../repos/support.js';
import { pr, project, resultOf } from './support.js';

/** `origin` is kim's fork, which lacks the newest commit of acme's repository. */
async function cloneOfFork() {
  const made = await project();
  const { home, folder, bare, server } = made;
  const fork = join(home, 'remotes/kim/widget.git');
  git(home, 'clone', '--bare', bare, fork);
  const newest = commit(folder, { 'index.html': implicitPage('client-2') });
  git(folder, 'push');
  git(folder, 'remote', 'rename', 'origin', 'upstream');
  git(folder, 'remote', 'add', 'origin', `${server}kim/widget.git`);
  return { ...made, fork, newest };
}

it('pushes to the fork, and opens one request against the upstream, from its newest commit', async () => {
  const { folder, fork, newest, github, remoteBranches } = await cloneOfFork();
  expect(await resultOf(folder)).toMatchObject({ status: 'opened', note: expect.stringContaining('acme/widget') });
  expect(github.pulls).toMatchObject([{ owner: 'acme', head: { label: 'kim:pkce-migrate' }, base: { ref: 'main' } }]);
  expect(git(fork, 'rev-parse', 'pkce-migrate^')).toBe(newest);
  expect(remoteBranches()).toEqual(['main']);
  expect((await resultOf(folder)).status).toBe('up-to-date');
});

it.each([
  ['--base-remote', ['--base-remote', 'origin'], () => {}],
  ["gh's default", [], (folder) => git(folder, 'config', 'remote.origin.gh-resolved', 'base')],
  ['an upstream elsewhere', [], (folder) => git(folder, 'remote', 'set-url', 'upstream', 'https://a.localhost/a/b')],
])('stays in the fork with %s', async (_, flags, prepare) => {
  const { folder, github } = await cloneOfFork();
  prepare(folder);
  expect((await resultOf(folder, ...flags)).status).toBe('opened');
  expect(github.pulls).toMatchObject([{ owner: 'kim', head: { label: 'kim:pkce-migrate' } }]);
});

it('says so when the request goes to a fork because no remote names its upstream', async () => {
  const { folder, github } = await project();
  github.intercept = ({ method, usual }) =>
    method === 'POST' ? { status: 201, body: { ...usual().body, base: { repo: { fork: true } } } } : undefined;
  expect((await resultOf(folder)).note).toMatch(/acme\/widget is a fork.*remote named upstream/);
});

it('refuses a base remote that is not there', async () => {
  const { folder } = await project();
  expect(await pr(folder, '--base-remote', 'up')).toMatchObject({ code: 2, stderr: expect.stringContaining('"up"') });
});
