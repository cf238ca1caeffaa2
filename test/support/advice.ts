// Holds a decline to its word: once the edit that it asks for is made, fix succeeds.
import { expect } from 'vitest';
import { fixed } from './project.js';

/** «old→new» in a file is the edit. `advice` is a part of the reason. */
export async function expectAdviceToWork(files, advice, options?) {
  const side = (which) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replace(/«([^→]*)→([^»]*)»/g, which)]));
  const reasonsOf = ({ plan }) =>
    plan.left.filter(({ ruleId }) => options?.only?.includes(ruleId) ?? true).map(({ reason }) => reason);
  expect(reasonsOf(await fixed(side('$1'), options)).join('\n')).toContain(advice);
  const after = await fixed(side('$2'), options);
  expect(reasonsOf(after)).toEqual([]);
  expect(after.plan.changes).not.toEqual([]);
}

export const remindersOf = async (files, options?) =>
  (await fixed(files, options)).plan.reminders.map(({ file, line, text }) => `${file}:${line} ${text}`).join('\n');
