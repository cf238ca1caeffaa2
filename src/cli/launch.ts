#!/usr/bin/env node
// Runs the bundled commands with V8's compiled code from the build. Another version of Node rejects that code and
// compiles the source as usual.

// An import would make Node load every lazy part of these modules.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { Script } = process.getBuiltinModule('node:vm');

const require = createRequire(import.meta.url);
const filename = require.resolve('./commands.cjs');
const cache = filename.replace(/cjs$/, 'cache');
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
(script.runInThisContext() as (...scope: unknown[]) => void)(require, filename);

if (process.env.PKCE_MIGRATE_WRITE_CODE_CACHE)
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));
