import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { APP, LOGIN, textsIn } from '../source/support.js';
import { projectOf } from '../support/project.js';
import { shell } from './support.js';

it.each([
  ['adit', /Did you mean "audit"/],
  ['fxi .', /Did you mean "fix"/],
  ['fix --dryrun', /Unknown argument: dryrun\. Did you mean --dry-run\?/],
  ['audit --dry-run', /Unknown argument: dry-run\.\n/],
  ['audit --only ,', /--only needs a rule id/],
  ['fix --dry-run=yes', /takes no value/],
  ['fix --only', /following: only/],
  ['fix --only weak-randon', /Did you mean "weak-random"/],
  ['fix --framed-login pop', /"redirect", "popup"/],
  ['fix --token-endpoint nowhere', /--token-endpoint/],
  ['fix --config missing.json', /missing\.json: no such file/],
  ['fix missing', /missing does not exist/],
  ['fix index.html', /index\.html is a file/],
  ['fix ""', /path is empty/],
  ['audit --format xml', /"json"/],
  ['audit --output js', /Cannot write js/],
])('`%s` exits 2 with the cause, and changes nothing', (words, cause) => {
  const root = projectOf(APP);
  const { status, stdout, stderr } = shell(root, `cli ${words}`);
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(textsIn(root)).toEqual(APP);
});

it('does not call a folder with no source clean', () => {
  expect(shell(projectOf({ 'a.txt': '' }), 'cli audit')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing to scan'),
  });
});

it.each([
  ['--help', /pkce-migrate fix/],
  ['fix -h', /--dry-run/],
  ['verify --help', /Examples:\n {2}pkce-migrate verify \. --before HEAD/],
  ['--version', /^\d+\.\d+\.\d+\n$/],
])('`%s` answers and runs nothing', (words, answer) => {
  const root = projectOf(APP);
  expect(shell(root, `cli ${words}`)).toMatchObject({ status: 0, stdout: expect.stringMatching(answer), stderr: '' });
  expect(textsIn(root)).toEqual(APP);
});

describe('a report larger than a pipe holds', () => {
  const many = (length) => projectOf(Object.fromEntries(Array.from({ length }, (_, at) => [`${at}/a.js`, LOGIN])));

  it.each([
    ['audit --format json', 1, 300],
    ['fix --dry-run', 0, 20],
  ])('ends quietly when `%s` is piped to head', (words, status, apps) => {
    const result = shell(many(apps), `cli ${words} | head -n 1`);
    expect(result).toMatchObject({ status, stdout: expect.stringMatching(/^.+\n$/) });
    expect(result.stderr).not.toMatch(/EPIPE|pkce-migrate:/);
  });

  it('arrives whole at a slow reader', () => {
    const { stdout } = shell(many(300), 'cli audit --format json | { read -r first; sleep 0.3; echo "$first"; cat; }');
    expect(stdout.length).toBeGreaterThan(2 * 65_536);
    expect(JSON.parse(stdout).findings).toHaveLength(300);
  });
});

it.runIf(existsSync('/dev/full')).each(['audit', 'fix --dry-run'])('`%s` exits 2 if its output is lost', (words) => {
  expect(shell(projectOf(APP), `cli ${words} > /dev/full`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot write the output'),
  });
});
