import { existsSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RULE_IDS, RULES } from '../../rules/catalog.js';
import { readPackageFile } from '../../src/model/package.js';
import { CHECKLIST } from '../../src/report/checklist.js';
import { rulePage, ruleSummary } from '../../src/report/rule-page.js';
import * as runtime from '../../src/runtime/index.js';

const unpadded = (path) => readPackageFile(path).replace(/ +/g, ' ');

it('has a page for every rule and for nothing else', () => {
  const folder = new URL('../../rules/', import.meta.url);
  const pages = readdirSync(folder).filter((name) => existsSync(new URL(`${name}/README.md`, folder)));
  expect(pages.sort()).toEqual(RULE_IDS.toSorted());
});

it.each(RULE_IDS)('%s says why, and shows wrong and right', (id) => {
  const page = rulePage(id);
  expect(page.match(/^#+ .*/gm)).toEqual([`# ${id}`, '## Why', '## Wrong', '## Right']);
  expect(ruleSummary(page)).toMatch(/^Finds .*\.$/);
  expect(page.match(/^## (Wrong|Right)\n\n```(js|tf|html)\n/gm)).toHaveLength(2);
});

it('imports only what the runtime helper exports', () => {
  const imports = RULE_IDS.flatMap((id) => [...rulePage(id).matchAll(/import \{ (.*) \} from '\.\/pkce-login\.js'/g)]);
  const names = imports.flatMap(([, list]) => list.split(', '));
  expect(names).toContain('loginWithPkce');
  expect(names.filter((name) => !(name in runtime))).toEqual([]);
});

it("lists the catalog's rules in docs/rules.md", () => {
  const rows = Object.entries(RULES).map(
    ([id, { severity, items, title }]) =>
      `| [${id}](../rules/${id}/README.md) | ${severity} | ${items.join(', ') || 'deadline'} | ${title} |`,
  );
  expect(unpadded('docs/rules.md').match(/^\| \[.*/gm)).toEqual(rows);
});

it('words the checklist in the guide as the reports do', () => {
  const path = 'MIGRATION.md';
  const items = Object.entries(CHECKLIST).map(([item, { title, detail }]) => `${item}. **${title}.** ${detail}`);
  expect(unpadded(path)).toContain(items.join('\n'));
});
