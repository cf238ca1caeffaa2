import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import {
  CHECKOUT,
  CLEAN,
  SDK_LOGIN,
  STORED_TOKEN,
  TODAY,
  asUtf16,
  cli,
  config,
  placesOf,
  project,
  repository,
  write,
} from './project.js';

const JSON_TODAY = ['--format', 'json', '--today', TODAY];
const json = (root, ...args) => JSON.parse(cli(root, ...args, ...JSON_TODAY).stdout);
const read = (root, file) => readFileSync(join(root, file), 'utf8');
const apps = () =>
  project({ 'apps/clean/a.js': CLEAN, 'apps/stored/a.js': STORED_TOKEN, 'apps/widget/a.js': SDK_LOGIN });

describe('audit', () => {
  it('is the default command, on the working folder', () => {
    const root = project({ 'a.js': SDK_LOGIN });
    expect(placesOf(json(root))).toEqual(['a.js:3 implicit-sdk-login']);
    expect(cli(root, ...JSON_TODAY).stdout).toBe(cli(project(), 'audit', root, ...JSON_TODAY).stdout);
  });

  it('writes more formats from one run', () => {
    const root = project({ 'a.js': SDK_LOGIN });
    const { stdout } = cli(root, ...JSON_TODAY, '--also', 'json=out/a=b.json', '--also', 'html=out/a.html');
    expect(readFileSync(join(root, 'out/a=b.json'), 'utf8')).toBe(stdout);
    expect(readFileSync(join(root, 'out/a.html'), 'utf8')).toContain('loginWithPkce');
  });

  it('gives the same report of many apps on several threads as on one', () => {
    const names = Array.from({ length: 16 }, (_, index) => `app-${index}`);
    const root = project(Object.fromEntries(names.map((name) => [`${name}/a.js`, SDK_LOGIN])));
    const on = (threads) => cli(root, 'audit', ...names, 'absent', ...JSON_TODAY, '--concurrency', threads).stdout;
    const report = on('2');
    expect(JSON.parse(report)).toMatchObject({ apps: { length: 16 }, failures: [{ name: 'absent' }] });
    expect(report).toBe(on('1'));
  });

  it('takes a path after --', () => {
    const root = project({ '-app/a.js': SDK_LOGIN });
    expect(JSON.parse(cli(root, 'audit', ...JSON_TODAY, '--', '-app').stdout).name).toBe('-app');
  });

  it.each([
    ['error', [], 1],
    ['error', ['--fail-on', 'never'], 0],
    ['error', ['--fail-within', '30', '--today', TODAY], 0],
    ['error', ['--fail-within', '30', '--today', '2027-05-01'], 1],
    ['error', ['--skip', 'weak-random,implicit-sdk-login', '.'], 0],
    ['warning', [], 0],
    ['warning', ['--fail-on', 'warning'], 1],
  ])('with one %s and %j exits %i', (severity, args, status) => {
    const root = project({ 'a.js': SDK_LOGIN, ...config({ rules: { 'implicit-sdk-login': severity } }) });
    expect(cli(root, 'audit', ...args).status).toBe(status);
  });

  it.each([
    [['absent'], 'absent'],
    [['--today', '21/12/2026'], '--today must be a real date'],
    [['--deadline', '2027-02-30'], '--deadline must be a real date'],
    [['--fail-within', 'soon'], 'whole number of days'],
    [['--also', 'pdf=a.pdf'], '--also takes FORMAT=FILE'],
    [['--only', 'weak-randon'], 'Did you mean "weak-random"?'],
    [['--baseline', 'a.js'], 'a.js is not valid JSON'],
    [['--output', 'a.js/report.txt'], 'Cannot write a.js/report.txt'],
    [['--write-baseline', 'b.json', '--since', 'main'], 'cannot be used with --since'],
    [['.', 'a.js', '--concurrency', '0'], '--concurrency'],
  ])('refuses %j', (args, message) => {
    const result = cli(project({ 'a.js': SDK_LOGIN }), 'audit', ...args);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  it('does not take its own saved reports for code', () => {
    const root = project({ 'a.js': SDK_LOGIN });
    for (const format of ['json', 'html', 'sarif', 'gitlab']) {
      const result = cli(root, 'audit', '--format', format, '--output', `out/report.${format}`);
      expect(result).toMatchObject({ status: 1, stdout: '' });
    }
    expect(read(root, 'out/report.html')).toContain('loginWithPkce');
    expect(json(root)).toMatchObject({ findings: [{ file: 'a.js' }], skipped: [] });
  });

  it.each([[['apps/widget']], [['apps/widget', 'apps/stored']]])('writes and then uses a baseline for %j', (paths) => {
    const root = apps();
    expect(cli(root, 'audit', ...paths, '--write-baseline', 'known.json').status).toBe(0);
    expect(cli(root, 'audit', ...paths, '--baseline', 'known.json').status).toBe(0);
    write(root, { 'apps/widget/a.js': CLEAN, 'apps/widget/b.js': SDK_LOGIN });
    const { findings, staleBaseline } = json(root, 'audit', ...paths, '--baseline', 'known.json');
    expect([...findings, ...staleBaseline].map(({ file }) => file.replace('widget/', ''))).toEqual(['b.js', 'a.js']);
  });

  it.each([[['apps/widget']], [['apps/widget/a.js']], [['apps/widget', 'apps/clean']]])(
    'annotates %j by its path in the checkout',
    (paths) => expect(cli(apps(), 'audit', ...paths, '--format', 'github').stdout).toContain('file=apps/widget/a.js,'),
  );
});

describe('audit of many apps', () => {
  it('reports paths and git URLs worst first, and goes on past a failure', () => {
    const root = apps();
    const remote = pathToFileURL(repository({ 'a.js': SDK_LOGIN, 'b.js': STORED_TOKEN })).href;
    write(root, { 'repos.txt': asUtf16(`apps/clean\napps/gone\napps/stored\napps/widget\n${remote}\n`) });
    const { status, stdout, stderr } = cli(root, 'audit', '--repos', 'repos.txt', ...JSON_TODAY);
    const report = JSON.parse(stdout);
    expect(status).toBe(2);
    expect(stderr).toContain('[5/5]');
    expect(report.apps.map(({ name }) => name)).toEqual([
      expect.stringContaining('audit'),
      'widget',
      'stored',
      'clean',
    ]);
    expect(report.failures).toMatchObject([{ name: 'gone' }]);
    expect(new Set(report.findings.map(({ fingerprint }) => fingerprint)).size).toBe(4);
  });

  it('calls nothing clean, and writes no baseline, while an app is missing', () => {
    const root = apps();
    const { checklist } = json(root, 'audit', 'apps/clean', 'gone', '--write-baseline', 'known.json');
    expect(new Set(checklist.map(({ status }) => status))).toEqual(new Set(['unknown']));
    expect(existsSync(join(root, 'known.json'))).toBe(false);
  });
});

describe('report', () => {
  function saved() {
    const root = apps();
    cli(root, 'audit', 'apps/widget', ...JSON_TODAY, '--output', 'one.json');
    cli(root, 'audit', 'apps/clean', 'apps/stored', ...JSON_TODAY, '--output', 'two.json');
    return root;
  }

  it('merges single and merged reports into what one audit gives', () => {
    const root = saved();
    write(root, { 'one.json': asUtf16(read(root, 'one.json')) });
    const whole = cli(root, 'audit', 'apps/clean', 'apps/stored', 'apps/widget', ...JSON_TODAY);
    expect(cli(root, 'report', 'two.json', 'one.json', '--format', 'json')).toMatchObject({
      status: 1,
      stdout: whole.stdout,
    });
  });

  it('counts the days again, and gates on them', () => {
    const root = saved();
    expect(cli(root, 'report', 'one.json', '--fail-within', '30').status).toBe(0);
    const later = cli(root, 'report', 'one.json', '--fail-within', '30', '--today', '2027-05-20', '--format', 'json');
    expect(later.status).toBe(1);
    expect(JSON.parse(later.stdout)).toMatchObject({
      deadline: { daysLeft: 4 },
      findings: [{ deadline: { daysLeft: 4 } }],
    });
  });

  it('keeps apps of one name apart, and keeps failures', () => {
    const root = saved();
    cli(root, 'audit', 'apps/widget', 'gone', ...JSON_TODAY, '--output', 'three.json');
    const { status, stdout } = cli(root, 'report', 'one.json', 'three.json', ...JSON_TODAY);
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      apps: [{ name: 'widget' }, { name: 'widget (2)' }],
      failures: [{ name: 'gone' }],
    });
  });

  it.each([
    ['"endLine": 3', '"endLine": "<b>"', '"findings[0].endLine" must be integer'],
    ['"implicit-sdk-login"', '"toString"', 'unknown rule "toString"'],
    ['"2027-05-24"', '"<script>"', '"deadline.date" must be a date'],
    ['"version": 1', '"version": 2', 'has version 2'],
    ['"checklist"', '"list"', 'needs the key "checklist"'],
  ])('refuses a report with %s changed to %s', (before, after, message) => {
    const root = saved();
    write(root, { 'one.json': read(root, 'one.json').replace(before, after) });
    const result = cli(root, 'report', 'two.json', 'one.json');
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(result.stderr).toContain('one.json');
  });
});

it('the published schema describes every field of real output', () => {
  const schema = JSON.parse(read(CHECKOUT, 'schemas/report.schema.json'));
  Object.assign(schema.definitions.report.properties, { apps: true, failures: true });
  // The validator deletes each field that the schema does not name.
  const validate = new Ajv({ removeAdditional: 'all', validateFormats: false }).compile({
    ...schema,
    properties: undefined,
  });
  const root = apps();
  write(root, {
    'apps/stored/long.js': `${'go();'.repeat(50)}${STORED_TOKEN.replaceAll('\n', '')}`,
    'apps/widget/bad.js': `${SDK_LOGIN}(((`,
  });
  cli(root, 'audit', 'apps/widget', 'apps/clean', '--write-baseline', 'known.json');
  const merged = json(root, 'audit', 'apps/widget', 'apps/stored', 'gone', '--baseline', 'known.json');
  for (const report of [merged, ...merged.apps, json(root, 'audit')]) {
    const copy = structuredClone(report);
    expect(validate(copy), JSON.stringify(validate.errors)).toBe(true);
    expect(copy).toEqual(report);
  }
});
