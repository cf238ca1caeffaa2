import { expect, it } from 'vitest';
import { filesMentioning } from '../../src/analysis/word-search.js';
import { openProject } from '../../src/engine/target.js';
import { projectOf } from '../support/project.js';

it('finds the same files before and after it has built an index', () => {
  const texts = Array.from({ length: 50 }, (_, id) => [`f${id}.js`, `$v${id}['a-${id}'];${'\n'.repeat(id * 500)}`]);
  const { project } = openProject(projectOf(Object.fromEntries(texts)), {});
  for (const id of texts.keys())
    for (const name of [`$v${id}`, `a-${id}`])
      expect(filesMentioning(project, [project.paths], name)).toEqual([`f${id}.js`]);
  expect(filesMentioning(project, [project.paths], 'v1')).toEqual([]);
});
