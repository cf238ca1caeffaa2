import fc from 'fast-check';
import { expect, it } from 'vitest';
import { apply } from '../../src/fix/apply.js';
import { planFix } from '../../src/engine/plan.js';
import { scanSync } from '../../src/engine/scan.js';
import { decode } from '../../src/source/encoding.js';
import { isWebSource } from '../../src/source/kinds.js';
import { FIXTURES, filesIn, mapValues } from '../source/support.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { laidOut, layout, parsed, searchOf } from './mutations.js';

const forLayouts = (runs, check) =>
  fc.assert(
    fc.asyncProperty(layout, (choice) => check(laidOut(choice), FIXTURES[choice.name])),
    searchOf(runs),
  );

const kindsOf = (findings) => findings.map(({ file, ruleId }) => `${file} ${ruleId}`).sort();
const manualOf = (findings) => kindsOf(findings.filter(({ fix }) => fix === 'manual'));

it.each(['location\n  .hash', '(({ hash }) => hash)(location)', "location.href.slice(location.href.indexOf('#'))"])(
  'declines, or carries the reply along, where the callback page passes on %j',
  async (fragment) => {
    const files = FIXTURES['forwarded-hash'];
    const callback = files['callback.html'].replace('location.hash', fragment);
    const { plan, texts } = await fixed({ ...files, 'callback.html': callback });
    const isForwarded = texts['callback.html'].includes("location.replace(forwardLoginReply('index.html' + ");
    expect(isForwarded).toBe(plan.changes.length > 0);
  },
);

it('finds the same whatever the layout, and never rewrites what it would otherwise decline', () =>
  forLayouts(60, async (files, original) => {
    const [found, expected] = [findingsIn(files), findingsIn(original)];
    expect(kindsOf(found)).toEqual(kindsOf(expected));
    expect(manualOf(found)).toEqual(expect.arrayContaining(manualOf(expected)));
  }));

it('writes code that parses, removes every auto finding, and changes nothing a second time', () =>
  forLayouts(60, async (files) => {
    const root = projectOf(files);
    const manual = manualOf(scanSync(root).findings);
    const plan = await planFix(root);
    await apply(plan);
    for (const { file, after } of plan.changes.filter(({ file }) => isWebSource(file))) {
      const { failures, scripts } = parsed(file, decode(after).text);
      expect([...failures, ...scripts.filter((script) => script.errorCount).map(() => file)]).toEqual([]);
    }
    const left = scanSync(root).findings;
    expect(manualOf(left)).toEqual(kindsOf(left));
    expect(left.length).toBeLessThanOrEqual(manual.length);
    expect(manual).toEqual(expect.arrayContaining(kindsOf(left)));
    expect((await planFix(root)).changes.map(({ file }) => file)).toEqual([]);
  }));

it('leaves the bytes outside its edits untouched', () =>
  forLayouts(40, async (files) => {
    // Any reprinting, trimming or conversion of line ends would alter this.
    const odd = 'function  bystander ( a ){\t \r\n  return "é"+\'\\u00e9\' ,a }  \n\n\n\n// a  note \r\n';
    const withBystander = mapValues(files, (bytes, path) => {
      if (!isWebSource(path)) return bytes;
      const { text, encoding } = decode(bytes);
      const addition = /\.[cm]?[jt]sx?$/.test(path) ? `\n;${odd}` : `\n<!-- ${odd} -->`;
      return Buffer.concat([bytes, text ? bytesIn(encoding.name, addition) : Buffer.alloc(0)]);
    });
    const root = projectOf(withBystander);
    const plan = await planFix(root);
    await apply(plan);
    const written = filesIn(root);
    for (const [path, before] of Object.entries(withBystander)) {
      const isEdited = plan.changes.some(({ file }) => file === path);
      const kept = isEdited ? before.subarray(files[path].length) : before;
      expect(written[path].subarray(-kept.length).toString('latin1'), path).toBe(kept.toString('latin1'));
      expect(decode(written[path]).encoding, path).toEqual(decode(before).encoding);
    }
  }));

it('keeps every line that it keeps in the plain fixture, however that line ends', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(FIXTURES)),
      fc.infiniteStream(fc.boolean()),
      async (name, coins) => {
        const plain = mapValues(FIXTURES[name], (text) => text.replaceAll('\r\n', '\n'));
        const mixed = mapValues(plain, (text) => text.replace(/\n/g, () => (coins.next().value ? '\r\n' : '\n')));
        const [expected, { texts }] = [(await fixed(plain)).texts, await fixed(mixed)];
        expect(mapValues(texts, (text) => text.replaceAll('\r\n', '\n'))).toEqual(expected);
        for (const [path, text] of Object.entries(mixed)) {
          const isOnceIn = (whole, line) =>
            whole.split('\n').filter((other) => other === line.replace(/\r?\n$/, '')).length === 1;
          const kept = text
            .split(/(?<=\n)/)
            .filter((line) => /\w/.test(line) && isOnceIn(plain[path], line) && isOnceIn(expected[path], line));
          expect(kept.filter((line) => !texts[path].includes(line))).toEqual([]);
        }
      },
    ),
    searchOf(20),
  ));

function bytesIn(encoding, text) {
  return encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding);
}
