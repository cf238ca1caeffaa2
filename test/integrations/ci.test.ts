import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { CHECKOUT, CLEAN, SDK_LOGIN, cli, project, repository, write } from '../audit/project.js';

const read = (root, file) => readFileSync(join(root, file), 'utf8');
const action = parse(read(CHECKOUT, 'action.yml'));

/** Runs the audit step as a runner would: inputs put into `env`, then bash with GitHub's own flags. */
function runAction(workspace, inputs = {}) {
  const step = action.runs.steps.at(-1);
  const valueOf = (_, name) => inputs[name] ?? action.inputs[name].default ?? '';
  const env = Object.entries(step.env).map(([key, text]) => [key, text.replace(/\$\{\{ inputs\.(\S+) \}\}/, valueOf)]);
  const runner = project({ 'summary.md': '', 'step.sh': step.run });
  const result = spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', join(runner, 'step.sh')], {
    cwd: workspace,
    encoding: 'utf8',
    env: {
      PATH: process.env.PATH,
      GITHUB_ACTION_PATH: CHECKOUT,
      GITHUB_STEP_SUMMARY: join(runner, 'summary.md'),
      ...Object.fromEntries(env),
    },
  });
  return { ...result, summary: read(runner, 'summary.md') };
}

describe('the GitHub Action', () => {
  it('annotates, summarises, writes SARIF and then fails', () => {
    const root = project({ 'web/a.js': SDK_LOGIN });
    const { status, stdout, summary } = runAction(root, { path: 'web' });
    expect(status).toBe(1);
    expect(stdout).toContain('::error file=web/a.js,line=3,');
    expect(summary).toContain('implicit-sdk-login');
    const [result] = JSON.parse(read(root, 'pkce-migrate.sarif')).runs[0].results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe('web/a.js');
  });

  it.each([
    [{ 'fail-on': 'never' }, 0],
    [{ 'fail-within': '30', deadline: '2999-01-01' }, 0],
    [{ 'fail-within': '30', deadline: '2020-01-01' }, 1],
    [{ since: 'main' }, 0],
    [{ baseline: 'known findings.json' }, 0],
    [{ config: 'absent.json' }, 2],
    [{ path: 'absent' }, 2],
  ])('with %j exits %i', (inputs, status) => {
    const root = repository({ 'a.js': SDK_LOGIN });
    cli(root, 'audit', '--write-baseline', 'known findings.json');
    expect(runAction(root, { ...inputs, 'sarif-file': '' }).status).toBe(status);
    expect(existsSync(join(root, 'pkce-migrate.sarif'))).toBe(false);
  });

  it('trims the annotations and the summary to the work since a ref, and keeps the SARIF whole', () => {
    const root = repository({ 'old/a.js': SDK_LOGIN });
    write(root, { 'new/b.js': SDK_LOGIN });
    const { stdout, summary } = runAction(root, { since: 'main' });
    for (const text of [stdout, summary])
      expect(['old/a.js', 'new/b.js'].filter((file) => text.includes(file))).toEqual(['new/b.js']);
    const { results } = JSON.parse(read(root, 'pkce-migrate.sarif')).runs[0];
    expect(results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri).sort()).toEqual([
      'new/b.js',
      'old/a.js',
    ]);
  });

  it('takes shell syntax in an input as text', () => {
    const name = '-a "$(touch ran)"; *';
    const root = project({ [`${name}/a.js`]: SDK_LOGIN });
    expect(runAction(root, { path: name, 'sarif-file': `${name}.sarif` }).status).toBe(1);
    expect([`${name}.sarif`, 'ran'].map((file) => existsSync(join(root, file)))).toEqual([true, false]);
    for (const step of action.runs.steps) expect(step.run).not.toContain('${{');
  });
});

it('the pre-commit hook audits the project, whichever files are staged', () => {
  const [hook] = parse(read(CHECKOUT, '.pre-commit-hooks.yaml'));
  const [executable, ...args] = hook.entry.split(' ');
  expect(JSON.parse(read(CHECKOUT, 'package.json')).bin).toHaveProperty(executable);
  const staged = hook.pass_filenames === false ? [] : ['notes.txt'];
  const root = repository({ 'a.js': CLEAN, 'notes.txt': '' });
  expect(cli(root, ...args, ...staged).status).toBe(0);
  write(root, { 'a.js': SDK_LOGIN });
  expect(cli(root, ...args, ...staged).status).toBe(1);
});

describe('the workflows to copy', () => {
  const workflow = (name) => parse(read(CHECKOUT, `docs/workflows/${name}.yml`));
  // The install tests run the line that installs the tool.
  const run = (script, cwd, env = {}) =>
    spawnSync('bash', ['-ec', script.replace(/^npm install .*/m, '').replace(/^pkce-migrate /gm, 'node "$CLI" ')], {
      cwd,
      env: { PATH: process.env.PATH, CLI: join(CHECKOUT, 'dist/cli.js'), ...env },
    }).status;

  it('the SARIF upload may read the run, as a private repository needs', () => {
    expect(workflow('audit').permissions).toMatchObject({ actions: 'read', 'security-events': 'write' });
  });

  it('GitLab gets its Code Quality file from a failing job', () => {
    const job = workflow('gitlab')['pkce-migrate'];
    const root = project({ 'a.js': SDK_LOGIN });
    expect(run(job.script.join('\n'), root)).toBe(1);
    expect(JSON.parse(read(root, job.artifacts.reports.codequality))).toMatchObject([{ location: { path: 'a.js' } }]);
  });

  it('the matrix audits each repository once and ends in one page', () => {
    const { jobs } = workflow('many-repositories');
    const scriptOf = (job) => job.steps.findLast((step) => step.run).run;
    const names = ['app-a', 'app-b', 'app-c', 'app-d', 'app-e'];
    const root = project(Object.fromEntries(names.map((name) => [`${name}/a.js`, SDK_LOGIN])));
    write(root, { 'repos.txt': `# Ours\n\n${names.join('\n')}\n` });
    const shards = jobs.audit.strategy.matrix.shard;
    for (const SHARD of shards) expect(run(scriptOf(jobs.audit), root, { SHARD, SHARDS: shards.length })).toBe(0);
    expect(run(scriptOf(jobs.report), root)).toBe(1);
    expect(read(root, 'pkce-report.html')).toContain('5 of 5 apps');
  });
});
