import { describe, expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { decode, encode } from '../../src/source/encoding.js';
import { findingsIn, fixed, projectOf } from '../support/project.js';
import { APP, FIXTURES, LOGIN, REQUEST, SAVES, accented, mapValues, pageLoading, verdictsOf } from './support.js';

const SAMPLES = { classic: APP, markup: FIXTURES['jquery-link'], component: FIXTURES['vue-component'] };

describe.each(Object.entries(SAVES))('%s', (_, save) => {
  it.each(Object.keys(SAMPLES))('gives the same findings and keeps its form: %s app', async (name) => {
    const plain = accented(SAMPLES[name]);
    const saved = mapValues(plain, (text) => save(text));
    expect(verdictsOf(findingsIn(saved))).toEqual(verdictsOf(findingsIn(plain)));
    const { texts } = await fixed(plain);
    const edited = (await fixed(saved)).plan.changes.filter(({ before }) => before);
    expect(edited.length).toBeGreaterThan(1);
    expect(edited.map(({ file }) => file)).toEqual(
      Object.keys(plain)
        .filter((file) => texts[file] !== plain[file])
        .sort(),
    );
    for (const { file, after } of edited) expect(Buffer.from(after).equals(save(texts[file])), file).toBe(true);
  });
});

describe('encodings', () => {
  it('carries every byte of a legacy code page through', () => {
    const bytes = Buffer.from([0x41, 0x41, ...Array(256).keys()]);
    const { text, encoding } = decode(bytes);
    expect(encode(text, encoding)).toEqual(bytes);
    expect(decode(Buffer.from([0x80, 0x20, 0x82])).text).toBe('€ ‚');
  });

  it('escapes a letter that the code page lacks', () => {
    expect(encode('"ж"', decode(Buffer.from([0xe9])).encoding).toString()).toBe('"\\u0436"');
  });

  it('reads UTF-16 with no mark that starts with a blank line or a letter beyond Latin-1', () => {
    for (const text of ['\n\nlet a = 1;', 'ж = 1; let a = 1;'])
      expect(decode(Buffer.from(text, 'utf16le')).text).toBe(text);
  });

  it('lists UTF-32 as skipped rather than calling it clean', () => {
    const bytes = Buffer.from(Uint32Array.from(`\uFEFF${REQUEST}`, (letter) => letter.charCodeAt(0)).buffer);
    expect(scanSync(projectOf({ 'a.js': bytes })).skipped).toEqual([
      { file: 'a.js', reason: expect.stringContaining('UTF-32') },
    ]);
  });

  it('writes the helper in ASCII, which a page in any code page reads alike', async () => {
    expect((await fixed(APP)).texts['js/pkce-login.js']).toMatch(/^[\n -~]+$/);
  });

  it("marks the helper as UTF-8 for a UTF-16 page, since a browser would read it in the page's encoding", async () => {
    const { plan } = await fixed(mapValues(APP, (text) => SAVES['UTF-16 LE'](text)));
    expect(decode(plan.changes.find(({ before }) => !before).after).encoding).toEqual({
      name: 'utf8',
      byteOrderMark: true,
    });
  });
});

describe('line ends', () => {
  it('leaves each line of a mixed file with its own end', async () => {
    const source = `// one\r\n// two\n${LOGIN}// three\r\n// four`;
    const { texts } = await fixed({ ...APP, 'js/login.js': source });
    const plain = (await fixed(APP)).texts['js/login.js'];
    expect(texts['js/login.js']).toBe(`// one\r\n// two\n${plain}// three\r\n// four`);
  });

  it.each(['\n', '\r\n', '\r'])('counts %j as one line end', (end) => {
    expect(findingsIn({ 'a.js': `// a${end}${end}${LOGIN.replaceAll('\n', end)}` })).toMatchObject([{ line: 4 }]);
  });
});

describe('names', () => {
  it.each([
    ['upper-case extensions', 'INDEX.HTM', 'JS/LOGIN.JS', 'JS/LOGIN.JS'],
    ['spaces', 'my site/index.html', 'my site/my js/sign in.js', 'my%20js/sign%20in.js'],
    ['accents', 'index.html', 'café/sesión.js', 'café/sesión.js'],
    ['accents in a rooted URL', 'views/index.ejs', 'public/js/sesión.js', '/js/sesión.js'],
    ['accents as macOS stores them', 'index.html', 'js/sesión.js'.normalize('NFD'), 'js/sesión.js'],
    ['backslashes', 'index.html', 'js/login.js', 'js\\login.js'],
    ['backslashes in a rooted URL', 'views/index.ejs', 'public/js/login.js', '\\js\\login.js'],
    ['another case than the file has', 'index.html', 'js/login.js', 'JS/Login.js'],
  ])('links a page to its script with %s', async (_, page, script, url) => {
    const { plan, texts } = await fixed({ [page]: pageLoading(url), [script]: LOGIN });
    expect(plan.left).toEqual([]);
    expect(texts[script]).toContain('loginWithPkce(');
    expect(texts[page]).toMatch(/pkce-login\.js|runtime helper/);
  });

  it.each(['./Settings', '.\\\\settings.js', './settings'])('follows the import %s', (specifier) => {
    const main = `import { KIND } from '${specifier}';\n${REQUEST.replace('=token', "=' + KIND + '")}`;
    expect(
      findingsIn({ 'main.js': main, 'settings.JS': "export const KIND = 'token';" }, 'implicit-request'),
    ).toHaveLength(1);
  });

  it('reads upper-case tags and attributes', async () => {
    const page = APP['index.html'].replace(/<\/?\w+|src=/g, (word) => word.toUpperCase());
    expect((await fixed({ ...APP, 'index.html': page })).texts['index.html']).toContain('src="js/pkce-login.js"');
  });
});

describe('dialects', () => {
  it('follows an import to a function with overloads', () => {
    const files = {
      'kind.ts': "export function kind(): string;\nexport function kind(a?: number) { return 'token'; }",
      'main.ts': `import { kind } from './kind';\n${REQUEST.replace('=token', "=' + kind() + '")}`,
    };
    expect(findingsIn(files, 'implicit-request')).toHaveLength(1);
  });

  it.each([
    ['a shebang', 'a.js', '#!/usr/bin/env node'],
    ['Flow', 'a.js', '// @flow\ntype A = {| a: ?string |}; function f(a: A): void {}'],
    ['legacy decorators', 'a.js', '@connect(a)\nexport default class A { @observable b = 1; }'],
    ['standard decorators', 'a.js', 'export @sealed class A { @logged accessor b = 1; }'],
    ['parameter decorators', 'a.ts', 'class A { constructor(@Inject(B) private b: B) {} }'],
    ['angle-bracket casts', 'a.ts', 'const a = <any>window;'],
    ['JSX in .js', 'a.js', 'const a = <><b c={1} /></>;'],
    ['import assertions in TypeScript', 'a.ts', "import a from './a.json' assert { type: 'json' };"],
    ['sloppy mode', 'a.js', 'with (a) { var b = 010, package, await, let; delete b; }\nfunction f(a, a) {}'],
    ['HTML comments', 'a.js', '<!-- hide from old browsers\nvar a;\n--> done'],
  ])('finds and fixes a login after %s', async (_, file, lead) => {
    const files = { [file]: `${lead}\n${LOGIN}` };
    expect(findingsIn(files)).toMatchObject([
      { ruleId: 'implicit-sdk-login', line: lead.split('\n').length + 2, fix: 'auto' },
    ]);
    const { plan, texts } = await fixed(files);
    expect(plan.left).toEqual([]);
    for (const line of lead.split('\n')) expect(texts[file]).toContain(line);
    expect(texts[file].startsWith('#!')).toBe(lead.startsWith('#!'));
  });
});

it('does not take a long script whose lines end in CR for a minified one', () => {
  const text = `${'draw(1);\n'.repeat(500)}${LOGIN}`.replaceAll('\n', '\r');
  expect(scanSync(projectOf({ 'a.js': text })).findings).toMatchObject([{ line: 502, fix: 'auto' }]);
});
