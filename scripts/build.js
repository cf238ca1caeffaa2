// Builds dist/: the library entries, the runtime helper and the executable.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildExecutable } from './executable.js';
import { helperParts } from './helper-parts.js';

const common = { outdir: 'dist', bundle: true, format: 'esm', logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/helper-parts.json', JSON.stringify(await helperParts()));
await build({ ...common, entryPoints: { runtime: 'src/runtime/index.ts' }, target: 'es2015' });
await build({
  ...common,
  entryPoints: { index: 'src/index.ts', eslint: 'src/eslint/index.ts', 'audit-thread': 'src/audit/thread.ts' },
  chunkNames: 'library/[name]-[hash]',
  splitting: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
});
await buildExecutable();
