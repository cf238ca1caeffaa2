// Builds the executable for a fast start: one bundle with the packages that every audit needs, and V8's compiled code
// beside it.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { build } from 'esbuild';

/** Only some commands need these, and they are loaded from node_modules when they do. */
const LOADED_ON_DEMAND = [
  'prettier',
  'ts-morph',
  'playwright-core',
  'ajv',
  'glob',
  '@octokit/request',
  'diff',
  'mrmime',
  'tinypool',
];
const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/** yargs measures its help on every run, with a package that takes longer to load than a small audit takes. */
const asciiWidthFirst = {
  name: 'ascii-width-first',
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/, namespace: 'file' }, ({ resolveDir }) => ({
      path: relative('.', resolveDir),
      namespace: 'width',
    }));
    bundler.onLoad({ filter: /./, namespace: 'width' }, ({ path }) => ({
      contents: `export default (text) => /^[ -~]*$/.test(text) ? text.length : require('string-width').default(text);`,
      resolveDir: path,
    }));
  },
};

function licencesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []).filter(existsSync),
  );
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}\n`;
  });
}

/** Packages that the source imports at the top and most audits do without, with what the source uses of each. */
const LOADED_ON_FIRST_USE = {
  '@babel/parser': ['parse', 'parseExpression'],
};

const loadOnFirstUse = {
  name: 'load-on-first-use',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, namespace }) => {
      if (!LOADED_ON_FIRST_USE[path]) return undefined;
      return namespace === 'lazy' ? { path, external: true } : { path, namespace: 'lazy' };
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => {
      const getters = LOADED_ON_FIRST_USE[path].map((name) => `get ${name}() { return load().${name}; }`);
      return {
        contents: `let loaded; const load = () => (loaded ??= require('${path}')); module.exports = { ${getters} };`,
      };
    });
  },
};

/** Writes the commands as one function for the launcher to call, and returns the files that went into it. */
async function writeCommands() {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 400,
    metafile: true,
    write: false,
    external: LOADED_ON_DEMAND,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleUrl', 'import.meta.resolve': 'undefined' },
    banner: {
      js: `(function (require, __filename) {'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    footer: { js: '})' },
    plugins: [asciiWidthFirst, loadOnFirstUse],
  });
  // Node reads pure ASCII fastest.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync('dist/commands.cjs', outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  return Object.keys(metafile.inputs);
}

export async function buildExecutable() {
  const inputs = await writeCommands();
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(inputs).join('\n\n'));
  await build({ ...common, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.js', format: 'esm' });
  // V8 compiles a function when it first runs, so the cache is taken after a real audit. Without it, all still works.
  spawnSync(process.execPath, ['dist/cli.js', 'audit', 'fixtures'], {
    env: { ...process.env, PKCE_MIGRATE_WRITE_CODE_CACHE: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
