import { expect, it } from 'vitest';
import { findingsOf, inspect } from '../../src/engine/inspect.js';
import { CHARACTERS_AT_ONCE } from '../../src/engine/sift.js';
import { openProject } from '../../src/engine/target.js';
import { APP } from '../source/support.js';
import { projectOf } from '../support/project.js';

const CODE = {
  'a-idle.js': "localStorage.setItem('theme', token ? 'dark' : 'light');",
  'b-stores.js': "localStorage.setItem('session', reply.access_token);",
  'c-logs.js': 'console.log(reply.access_token);',
  'd-broken.js': 'let = = reply.access_token;',
  'e-idle.js': 'send(reply.access_token);',
};

function inspected(padding) {
  const padded = Object.entries(CODE).map(([name, code]) => [`js/${name}`, `${code}\n${'// a\n'.repeat(padding)}`]);
  const inspection = inspect(openProject(projectOf({ ...APP, ...Object.fromEntries(padded) }), {}), {});
  const { files, project } = inspection.analysis;
  return { kept: files.map(({ path }) => path), report: [findingsOf(inspection), project.skipped] };
}

it('finds the same in a tree too large to parse at once, and keeps only the files that tell', () => {
  const [small, large] = [inspected(0), inspected(CHARACTERS_AT_ONCE / 10)];
  expect(large.report).toEqual(small.report);
  expect(small.kept).toHaveLength(6);
  expect(large.kept).toEqual(['js/b-stores.js', 'js/c-logs.js', 'js/d-broken.js', 'js/login.js']);
});
