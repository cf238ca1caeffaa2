import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { diffsOf, patchOf } from '../../src/report/patch.js';
import { planFix } from '../../src/engine/plan.js';
import { APP, LOGIN, SAVES, accented, filesIn, mapValues } from '../source/support.js';
import { projectOf } from '../support/project.js';

async function expectGitToApply(files) {
  const root = projectOf(files);
  const plan = await planFix(root);
  expect(plan.changes).not.toEqual([]);
  const expected = { ...filesIn(root), ...Object.fromEntries(plan.changes.map(({ file, after }) => [file, after])) };
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply'], { cwd: root, input: patchOf(plan), stdio: 'pipe' });
  const asHex = (contents) => mapValues(contents, (bytes) => bytes.toString('hex'));
  expect(asHex(filesIn(root))).toEqual(asHex(expected));
}

it.each(Object.entries(SAVES))('git applies the patch for %s', (_, save) =>
  expectGitToApply(mapValues(accented(APP), (text) => save(text))),
);

it.each([
  ['no final line end', LOGIN.replaceAll('\n', ' ')],
  ['mixed line ends', LOGIN.replace('\n', '\r\n')],
  ['carriage returns alone', LOGIN.replaceAll('\n', '\r')],
  ['other line separators', LOGIN.replace('\n', ' /* \f \v \u0085 \u2028 */\n')],
  ['lines that look like a patch', LOGIN.replace('\n', '/*\n--- a/x\n\\ No newline\n*/')],
])('git applies the patch for a file with %s', (_, text) => expectGitToApply({ ...APP, 'js/login.js': text }));

it.each(['my app', ' a ', 'é 語', 'a"b', "a'b $c", 'a\\b', 'a\tb', 'a\nb', '-a', 'a 2020-01-01 00:00:00', '#a%20'])(
  'git applies the patch in the folder %j',
  (folder) => expectGitToApply({ [`${folder}/index.html`]: APP['index.html'], [`${folder}/js/login.js`]: LOGIN }),
);

it('shows people the decoded text', async () => {
  const plan = await planFix(projectOf(mapValues(accented(APP), (text) => SAVES['UTF-16 BE'](text))));
  expect(diffsOf(plan).find(({ file }) => file === 'js/login.js').diff).toMatch(
    / \/\/ Café, 5 €\n[^]*\n-client\.login/,
  );
});
