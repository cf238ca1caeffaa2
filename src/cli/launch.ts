#!/usr/bin/env node
// Runs the bundled commands with V8's compiled code from the build. Another version of Node rejects that code and
// compiles the source as usual.

// An import would make Node load every lazy part of these modules.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { Script } = process.getBuiltinModule('node:vm');

const require = createRequire(import.meta.url);
const isWritingCache = Boolean(process.env.PKCE_MIGRATE_WRITE_CODE_CACHE);

function runBundle(name: string): unknown {
  const filename = require.resolve(`./${name}.cjs`);
  const cache = filename.replace(/cjs$/, 'cache');
  const source = `(function (module, require, __filename, loadBundle) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (isWritingCache) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  const module = { exports: {} };
  (script.runInThisContext() as (...scope: unknown[]) => void)(module, require, filename, loadBundle);
  return module.exports;
}

const bundles = new Map<string, unknown>();

function loadBundle(name: string): unknown {
  if (!bundles.has(name)) bundles.set(name, runBundle(name));
  return bundles.get(name);
}

loadBundle('commands');
