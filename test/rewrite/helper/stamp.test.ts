import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { describe, expect, it } from 'vitest';
import { renderHelper } from '../../../src/rewrite/helper/render.js';
import { findHelperCopy } from '../../../src/rewrite/helper/stamp.js';
import { fixed } from '../../support/project.js';

const FIRST_RELEASE = readFileSync(new URL('first-release.txt', import.meta.url), 'utf8');
const OTHER_STYLE = { parser: 'typescript', semi: false, printWidth: 50, useTabs: true, arrowParens: 'avoid' };

describe.each([
  ['of the first release', FIRST_RELEASE],
  ['in TypeScript', renderHelper('typescript', new Map([['loginWithPkce', 'loginWithPkce']]))],
])('a copy %s', (_, text) => {
  it('is not edited by a formatter or an exemption', async () => {
    const formatted = (await format(text, OTHER_STYLE)).replace('\n', '\n/* eslint-disable */\n');
    expect(findHelperCopy(formatted)).toMatchObject({ isEdited: false, offers: findHelperCopy(text).offers });
  });

  it.each([
    ['sessionStorage', 'localStorage'],
    ['||', '&&'],
    ['// End of', 'report();\n// End of'],
  ])('is edited where %s is changed', (from, to) => expect(findHelperCopy(text.replace(from, to)).isEdited).toBe(true));
});

it('updates a copy of the first release that was formatted', async () => {
  const { plan, texts } = await fixed({ 'pkce-login.js': await format(FIRST_RELEASE, OTHER_STYLE) });
  expect(plan.changes[0].summary).toEqual(['Updates the PKCE helper.']);
  expect(findHelperCopy(texts['pkce-login.js']).offers).toEqual(findHelperCopy(FIRST_RELEASE).offers);
});
