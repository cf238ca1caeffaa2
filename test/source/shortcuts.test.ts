// Each of these does the work of a slower, plainer way, and is held to the same results.
import fc from 'fast-check';
import ignore from 'ignore';
import { posix } from 'node:path';
import { Tokenizer, TokenizerMode } from 'parse5';
import { expect, it } from 'vitest';
import { linesOf } from '../../src/source/positions.js';
import { maskSecrets } from '../../src/report/mask.js';
import { maskedLines } from '../../src/audit/masking.js';
import { openProject } from '../../src/engine/target.js';
import { scanSync } from '../../src/engine/scan.js';
import { importersOf, importsOf } from '../../src/source/graph.js';
import { IgnoreRules } from '../../src/source/ignore-rules.js';
import { joined } from '../../src/source/kinds.js';
import { elementsOf } from '../../src/source/markup.js';
import { projectOf } from '../support/project.js';

const textOf = (pieces, maxLength, separator = '') =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength, size: 'max' }).map((parts) => parts.join(separator));
const holds = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 6, numRuns });

function elementsByParse5(text) {
  const elements = [];
  const nothing = () => {};
  const others = 'Comment Doctype Eof Character NullCharacter WhitespaceCharacter'.split(' ');
  const tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      ...Object.fromEntries(others.map((kind) => [`on${kind}`, nothing])),
      onStartTag({ tagName: tag, attrs, selfClosing, location: { startOffset: start, endOffset: end } }) {
        elements.push({ tag, start, end, attributes: attrs.map(({ name, value }) => ({ name, value })) });
        if (selfClosing) return;
        if (tag === 'script') elements.at(-1).content = { start: end, end: text.length };
        if (tag === 'script') tokenizer.state = TokenizerMode.SCRIPT_DATA;
        if (tag === 'style' || tag === 'textarea') tokenizer.state = TokenizerMode.RAWTEXT;
      },
      onEndTag({ location }) {
        const content = elements.at(-1)?.content;
        if (content?.end === text.length) content.end = location.startOffset;
      },
    },
  );
  tokenizer.write(text, true);
  return elements;
}

it('reads the tags that parse5 reads', () => {
  const pieces = `<|>|</|/|<!--|-->|--|!|?|<script|<script>|</script>|</SCRIPT |<style>|</style>|<textarea>|<a| |\r\n|B|c=|=|"|'|&amp;|&copy| d="e"`;
  // A tag that the end of the file cuts off is no use to either.
  holds(10_000, textOf(pieces.split('|'), 14), (start) => {
    const text = `${start}"'>"'>`;
    // htmlparser2 ends an end tag at its first `>`, even in the quotes of an attribute, which no end tag should have.
    fc.pre(!/<\/[^>]*=/.test(text));
    const own = elementsOf(text).map(({ tag, start, end, attributes, content }) => ({
      tag,
      start,
      end,
      attributes: attributes.map(({ name, value }) => ({ name, value })),
      content,
    }));
    expect(own).toEqual(elementsByParse5(text));
  });
});

it('ignores what all the rules together ignore', () => {
  const rule = textOf(['a', 'bc', '.', '/', '*', '**', '?', '[ab]', '[!a]', '!', '\\', ' ', '#', '+', '('], 5);
  const path = textOf(['a', 'b', 'bc', 'a.bc', 'a bc', '!a', '#a', 'a+', '(a'], 3, '/');
  holds(5000, fc.array(rule, { maxLength: 4 }), path, fc.constantFrom('', '/'), (rules, name, end) => {
    const text = rules.join('\n');
    const { ignored, unignored } = ignore({ ignorecase: false })
      .add(text)
      .test(name + end);
    expect(new IgnoreRules(text).ignores(name + end)).toBe(ignored || (unignored ? false : undefined));
  });
});

it('joins paths as posix.join does', () => {
  const folder = fc.constantFrom('', '.', '..', '../a', 'a', 'a/', 'a/b', 'a/.b/c');
  holds(5000, folder, textOf(['a', '.b', 'c.', '.', '..', ''], 4, '/'), (base, path) => {
    expect(joined(base, path)).toBe(posix.join(base, path));
  });
});

it('finds every importer without resolving every import', () => {
  const specifiers = [
    '.',
    '..',
    './',
    './A',
    './a.js',
    './a.b',
    '../lib',
    '../lib/',
    '../lib/index',
    '/lib/a.ts',
    './a?raw',
  ];
  const imports = [...specifiers, '@/lib', 'lib/a', 'settings', 'react'].map((name) => `import '${name}';`);
  const empty = ['index.js', 'lib/index.ts', 'lib/a.ts', 'lib/a.b.js', 'app/config.ts'].map((path) => [path, '']);
  const importers = ['lib', 'app'].flatMap((folder) => imports.map((line, index) => [`${folder}/i${index}.js`, line]));
  const tsconfig = '{ "compilerOptions": { "paths": { "settings": ["config"] } } }';
  const { project } = openProject(
    projectOf({ ...Object.fromEntries([...empty, ...importers]), 'app/tsconfig.json': tsconfig }),
    {},
  );
  for (const [target] of empty) {
    const expected = project.paths.filter((path) => importsOf(project, path).includes(target));
    expect(expected).not.toEqual([]);
    expect(importersOf(project, target)).toEqual(expected);
  }
});

// Baselines store a hash of the masked line.
it('masks a few lines as it masks the whole file', () => {
  const lines = [
    'client_secret: s,',
    "const s = 'hunter2hunter2';",
    'password =',
    "  'on the next line'",
    '<input name="secret"',
    '  value="abc">',
    '-----BEGIN PRIVATE KEY-----',
    'MIIEvQIBADANBg',
    '',
    `// ${'filler '.repeat(40)}`,
    `// ${'more filler '.repeat(40)}`,
  ];
  const text = fc.constantFrom('\n', '\r\n', '\r').chain((end) =>
    fc.oneof(
      textOf(lines, 30, end),
      textOf(
        lines.filter((line) => !line.includes('KEY')),
        30,
        end,
      ),
    ),
  );
  holds(1000, text, fc.array(fc.nat(30), { minLength: 1, maxLength: 3 }), (file, places) => {
    const spans = places.toSorted((a, b) => a - b).map((line) => [line - 1, line + 3]);
    const [some, all] = [maskedLines(file, spans), linesOf(maskSecrets(file))];
    expect(some).toHaveLength(all.length);
    for (const [first, last] of spans)
      expect(some.slice(Math.max(first - 1, 0), last)).toEqual(all.slice(Math.max(first - 1, 0), last));
  });
});

it.each([
  ['c.loginImplicitGrant(a,b)', 'implicit-sdk-login'],
  ['location.href="https://a.example/oauth/authorize?response_type=token"', 'implicit-request'],
  ['f({clientId:"abcd",responseType:"token"})', 'implicit-library-config'],
  ["k.init({onLoad:'login-required',flow:'implicit'})", 'implicit-library-config'],
])('finds %s in a bundle that is searched as bytes', (login, ruleId) => {
  const filler = 'a("é");'.repeat(10_000);
  for (const encoding of ['utf8', 'latin1', 'utf16le']) {
    const { findings } = scanSync(projectOf({ 'main.js': Buffer.from(`${filler}${login};${filler}`, encoding) }));
    expect(findings).toMatchObject([{ ruleId, line: 1, fix: 'manual' }]);
    expect(findings[0].column - filler.length).toBeLessThan(login.length);
  }
});
