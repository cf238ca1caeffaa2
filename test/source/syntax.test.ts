import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { listFiles } from '../../src/source/discover.js';
import { STACK_BYTES, fitsOnStack } from '../../src/source/syntax/native.js';
import { CHECKOUT } from '../audit/project.js';
import { projectOf } from '../support/project.js';
import { APP, LOGIN, placesOf } from './support.js';
import { babelShape, nativeShape } from './trees.js';

describe("the native parser's tree is Babel's", () => {
  it.each([
    ['js', `'use strict'; "x"; function a() { 'use strict'; ('no'); }`],
    ['js', '#!/usr/bin/env node\n// é😀\nlet é = "😀\\u0041", b = /a\\/[/]/yg, c = 0x10, d = null; /* end */'],
    ['js', 'a?.b.c(d)?.[e]; (a?.b).c; a.b?.(); ((a, b)); () => ({});'],
    ['js', 'x = { a, b: 1, [c]: 2, d() {}, get e() {}, set e(f) {}, async *g() {}, ...h }; ({ a = 1, b: [c] } = x);'],
    [
      'js',
      'class A extends B { #a = 1; static b; static {} constructor() { super(); } get c() {} #d() { #a in this; } }',
    ],
    ['js', 'a`b${c}\r\n${d}`; import("a").then(import.meta.url); for await (const a of b) await c;'],
    [
      'js',
      'import a, { b as c } from "d"; import * as e from "f" with { type: "json" }; export * from "g"; export { c };',
    ],
    ['js', 'if (a) return false; with (a) b: for (;;) break b;'],
    ['js', '<a.b c="d" {...e} f={g} h:i>j {/* k */}<></></a.b>'],
    ['ts', 'let a: B = `c${d}e` as F; g!.h?.i!.j; <K>l; m satisfies N; o<P>(); enum Q { R = 1, "s" }'],
    ['ts', '@A({}) export class B<T> extends C<T> implements D { @E() f?: G; constructor(@H() private i: J) {} }'],
    [
      'ts',
      'abstract class A { abstract b(): void; abstract c: D; e(): void; e(f?) {} } function g(): void; function g() {}',
    ],
    [
      'ts',
      'interface A {} type B = A; namespace C { export const d = 1; } import type { E } from "f"; export default A;',
    ],
    ['tsx', 'const A = <T,>({ b }: Props<T>) => <C<T> d="e" />;'],
  ])('for %s: %s', (language, code) => {
    for (const start of code.startsWith('#!') ? [0] : [0, 9])
      expect(nativeShape(code, language, start)).toEqual(babelShape(code, language, start));
  });

  it('for the fixtures and this project', () => {
    const paths = listFiles(CHECKOUT).filter((path) =>
      /^(fixtures|rules|src\/(analysis|fix))\/.*(?<!\.d)\.[jt]sx?$/.test(path),
    );
    const converted = paths.filter((path) => {
      const [code, language] = [readFileSync(join(CHECKOUT, path), 'utf8'), path.split('.').at(-1)];
      const shape = nativeShape(code, language);
      if (shape)
        expect(JSON.stringify(shape, sortedKeys), path).toBe(JSON.stringify(babelShape(code, language), sortedKeys));
      return shape;
    });
    expect(converted.length / paths.length).toBeGreaterThan(0.95);
  });
});

const sortedKeys = (_, value) =>
  value?.type ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

it.each([
  'await (a);',
  '1n;',
  '(a) = 1;',
  'export * as a from "b";',
  '<a b="c&amp;d" />;',
  'let a: string;',
  '"\uD800";',
  'a();'.repeat(50_000),
])('leaves to Babel what it would read otherwise or cannot read (%#)', (code) => {
  expect(nativeShape(code, 'js')).toBeUndefined();
  const files = { 'a.js': `${code.replaceAll(';', ';\n')}\n${LOGIN}` };
  expect(scanSync(projectOf(files))).toMatchObject({ skipped: [], findings: [{ ruleId: 'implicit-sdk-login' }] });
});

it('reads JSON with comments, at its true places', () => {
  const files = {
    'tsconfig.json': '// Aliases\n{ "compilerOptions": { "paths": { "#settings": ["a/b.json"], }, }, }',
    'a/b.json': '{ /* The grant */ "type": "token" }',
    'c.ts':
      "import s from '#settings';\nlocation.href = `https://login.mypurecloud.com/oauth/authorize?response_type=${s.type}`;",
  };
  expect(scanSync(projectOf(files)).findings).toContainEqual(expect.objectContaining({ ruleId: 'implicit-request' }));
});

it('gives the same findings where the native parser cannot be loaded', () => {
  const root = projectOf(APP);
  const env = { ...process.env, NAPI_RS_FORCE_WASI: 'error' };
  const load = spawnSync(process.execPath, ['-e', 'require("oxc-parser")'], { cwd: CHECKOUT, env });
  expect(load.status).not.toBe(0);
  const { stdout } = spawnSync(process.execPath, [join(CHECKOUT, 'dist/cli.js'), root, '--format', 'json'], { env });
  expect(placesOf(JSON.parse(stdout).findings)).toEqual(placesOf(scanSync(root).findings));
  expect(JSON.parse(stdout).findings).not.toEqual([]);
});

// A new version of Oxc may use more stack, and then this fails.
it('never gives the native parser more nesting than the stack holds', () => {
  const expressions =
    '(|[|{|x={a:|@(|`${|<>|<a>|!|a+|a.|a**|a=>|a=|a?a:|a:|a<|new |do |if(a)|if(a);else |function a(){';
  const words = 'await |yield |typeof |class a extends |a as |export |declare |async |abstract |...|import(';
  const types = '[|(|{a:|a<|keyof |readonly |()=>|a extends a?a:|`${';
  const shapes = [
    ...`${expressions}|${words}`.split('|').map((opener) => ['', opener]),
    ...types.split('|').map((opener) => ['let a:', opener]),
    ['namespace ', 'a.'],
    ['a', '()'],
    ['let ', '['],
  ];
  const deepest = shapes.map(([lead, opener]) => {
    let depth = 100_000;
    while (!fitsOnStack(`${lead}${opener.repeat(depth)}a`, STACK_BYTES.worker)) depth = Math.floor(depth * 0.95);
    return `${lead}${opener.repeat(depth)}a`;
  });
  const parseAll = `for (const code of require('worker_threads').workerData)
    for (const name of ['a.ts', 'a.jsx']) require('oxc-parser').parseSync(name, code);`;
  const inWorker = `new worker_threads.Worker(process.argv[1], {
    eval: true, workerData: JSON.parse(fs.readFileSync(0, 'utf8')), resourceLimits: { stackSizeMb: 2.5 } })`;
  const outcome = (scripts) =>
    spawnSync(process.execPath, ['-e', inWorker, parseAll], { cwd: CHECKOUT, input: JSON.stringify(scripts) }).status;
  expect(outcome(deepest)).toBe(0);
  expect(outcome(['['.repeat(100_000)])).not.toBe(0);
});
