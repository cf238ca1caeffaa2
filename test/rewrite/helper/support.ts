import { expect } from 'vitest';
import { findHelperCopy } from '../../../src/rewrite/helper/stamp.js';
import { fixed } from '../../support/project.js';

export const CALL = `client.loginImplicitGrant('a', location.href).then(start);\n`;
export const MODULE = `import { client } from 'sdk';\n\n${CALL}`;
export const manifest = (dependencies, more = {}) => JSON.stringify({ dependencies, ...more });
export const pageLoading = (...urls) => urls.map((url) => `<script src="${url}"></script>\n`).join('');
export const modulePage = (url) => `<script type="module" src="${url}"></script>\n`;
export const firstLine = (text) => text.split('\n')[0];

/** The files after fix, which must have migrated every login and must leave its own result alone. */
export async function migrated(files) {
  const { plan, texts } = await fixed(files);
  expect(plan.left.filter(({ severity }) => severity === 'error').map(({ reason }) => reason)).toEqual([]);
  expect((await fixed(texts)).plan.changes.map(({ file }) => file)).toEqual([]);
  const copies = Object.keys(texts).filter((path) => findHelperCopy(texts[path]));
  const summaryOf = (path) => plan.changes.find(({ file }) => file === path).summary.join(' ');
  return { plan, texts, copies: copies.sort(), summaryOf };
}
