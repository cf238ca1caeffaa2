// Builds the executable for a fast start: bundles that hold the packages that an audit needs, with V8's compiled
// code beside them.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { build } from 'esbuild';

/** Only some commands need these, and they are loaded from node_modules when they do. */
const LOADED_ON_DEMAND = ['ts-morph', 'playwright-core', 'ajv', 'glob', '@octokit/request', 'diff', 'mrmime'];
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

/** Packages that most audits do without, with what the source uses of each. Each is a bundle, loaded on first use. */
const SEPARATE = {
  '@babel/parser': { bundle: 'babel', members: ['parse', 'parseExpression'] },
  'entities/decode': { bundle: 'entities', members: ['decodeHTMLAttribute'] },
};

const separateBundles = {
  name: 'separate-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path }) => (SEPARATE[path] ? { path, namespace: 'separate' } : undefined));
    bundler.onLoad({ filter: /./, namespace: 'separate' }, ({ path }) => {
      const { bundle, members } = SEPARATE[path];
      const getters = members.map((name) => `get ${name}() { return loadBundle('${bundle}').${name}; }`);
      return { contents: `module.exports = { ${getters} };` };
    });
  },
};

/** Writes a bundle as pure ASCII, which Node reads fastest, and returns the files that went into it. */
async function writeBundle(name, options) {
  const outfile = `dist/${name}.cjs`;
  const shape = { format: 'cjs', minifyWhitespace: true, lineLimit: 400, metafile: true, write: false };
  const { outputFiles, metafile } = await build({ ...common, ...shape, ...options, outfile });
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(outfile, outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  return Object.keys(metafile.inputs);
}

export async function buildExecutable() {
  const separate = Object.entries(SEPARATE).map(([name, { bundle, members }]) =>
    writeBundle(bundle, { stdin: { contents: `export { ${members} } from '${name}';`, resolveDir: '.' } }),
  );
  const inputs = [
    ...(await Promise.all(separate)).flat(),
    ...(await writeBundle('commands', {
      entryPoints: ['src/cli/main.ts'],
      external: LOADED_ON_DEMAND,
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'moduleUrl', 'import.meta.resolve': 'undefined' },
      banner: { js: `'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
      plugins: [asciiWidthFirst, separateBundles],
    })),
  ];
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(inputs).join('\n\n'));
  await build({ ...common, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.js', format: 'esm' });
  // V8 compiles a function when it first runs, so the cache is taken after a real audit. Without it, all still works.
  spawnSync(process.execPath, ['dist/cli.js', 'audit', 'fixtures'], {
    env: { ...process.env, PKCE_MIGRATE_WRITE_CODE_CACHE: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
