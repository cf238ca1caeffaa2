import { expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { REQUEST } from '../source/support.js';
import { projectOf } from '../support/project.js';

const chain = (length, link) => Array.from({ length }, (_, index) => link(index + 1, index)).join('\n');

const CHAINS = {
  variables: (n) => [`var a0 = 'token';\n${chain(n * 100, (i, j) => `var a${i} = a${j};`)}`, `a${n * 100}`],
  calls: (n) => [`const f0 = () => 'token';\n${chain(n * 2, (i, j) => `const f${i} = () => f${j}();`)}`, `f${n * 2}()`],
  properties: (n) => [
    `var a0 = { b: 'token' };\n${chain(n * 6, (i, j) => `var a${i} = { c: a${j} };`)}`,
    `a${n * 6}${'.c'.repeat(n * 6)}.b`,
  ],
  joins: (n) => [`var a0 = 'token';\n${chain(n * 50, (i, j) => `var a${i} = a${j} + '';`)}`, `a${n * 50}`],
};

it.each(Object.entries(CHAINS))('follows a value through some %s, and lists its file past that', (_, make) => {
  const scanOf = ([code, value]) =>
    scanSync(projectOf({ 'a.js': `${REQUEST.replace('=token', `=' + ${value} + '`)}\n${code}` }));
  const { findings, skipped } = scanOf(make(1));
  expect([findings[0].ruleId, skipped]).toEqual(['implicit-request', []]);
  expect(scanOf(make(5)).skipped).toEqual([{ file: 'a.js', reason: expect.stringMatching(/line 1.*too many steps/) }]);
});
