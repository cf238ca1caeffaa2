import { expect, it } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { parseFile } from '../../src/source/parse.js';
import { projectOf } from '../support/project.js';
import { LOGIN } from './support.js';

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
])('parses %s: %s', (language, code) => {
  const { scripts, failures } = parseFile(undefined, `a.${language}`, code);
  expect(failures).toEqual([]);
  expect(scripts[0].program).toMatchObject({ start: 0, end: code.length });
});

it.each([
  'await (a);',
  '1n;',
  '(a) = 1;',
  'export * as a from "b";',
  '<a b="c&amp;d" />;',
  'let a: string;',
  '"\uD800";',
  'a();'.repeat(50_000),
])('finds a login after rare syntax (%#)', (code) => {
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
