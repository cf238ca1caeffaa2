// Repair tests as tables. «old→new» in a source gives its exact text before and after.
import { describe, expect, it } from 'vitest';
import { filesOf, mapTexts } from '../rules/cases.js';
import { fixed } from './project.js';

const CHANGE = /«([^→]*)→([^»]*)»/g;
const HELPER_IMPORT = /^import \{[\w, ]+\} from '\.\/pkce-login(\.js)?';\n+/m;

/** Ends each script with an export, so that it is a module and gets the helper by import. */
function projectFor(source, side) {
  const files = mapTexts(filesOf(source), (text) => text.replace(CHANGE, side));
  return mapTexts(files, (text) => (text.startsWith('{') ? text : `${text}\nexport {};\n`));
}

/** Each of `declined` is a source and a part of the reason. */
export function testRepairs(only, { repaired, declined }) {
  const leftOf = (plan) => plan.left.filter(({ ruleId }) => only.includes(ruleId));
  describe(`${only.join(' and ')}: fix repairs`, () => {
    it.each(Object.entries(repaired))('%s', async (_, source) => {
      const { plan, texts } = await fixed(projectFor(source, '$1'), { only });
      expect(leftOf(plan)).toEqual([]);
      expect(mapTexts(texts, (text) => text.replace(HELPER_IMPORT, ''))).toMatchObject(projectFor(source, '$2'));
      expect((await fixed(texts, { only })).plan.changes).toEqual([]);
    });
  });
  describe(`${only.join(' and ')}: fix declines`, () => {
    it.each(Object.entries(declined))('%s', async (_, [source, reason]) => {
      const { plan } = await fixed(projectFor(source, '$1'), { only });
      expect(plan.changes).toEqual([]);
      expect(leftOf(plan)[0].reason).toContain(reason);
    });
  });
}
