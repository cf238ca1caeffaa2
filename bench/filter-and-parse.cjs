// The least that a tool built on Babel could do: parse the scripts that match a pattern, and look at nothing.
const { readFileSync, readdirSync } = process.getBuiltinModule('node:fs');
const { parse } = module.require('@babel/parser');

const [folder, pattern] = process.argv.slice(2);
const BUNDLE_BYTES = 100_000;
const PLUGINS = { js: ['jsx'], jsx: ['jsx'], ts: ['typescript', 'decorators-legacy'], tsx: ['typescript', 'jsx'] };

for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
  const plugins = entry.isFile() && PLUGINS[/(?<!\.min)\.([jt]sx?)$/.exec(entry.name)?.[1]];
  const text = plugins ? readFileSync(`${entry.parentPath}/${entry.name}`, 'latin1') : '';
  if (text.length > BUNDLE_BYTES || !new RegExp(pattern).test(text)) continue;
  try {
    parse(text, { sourceType: 'unambiguous', errorRecovery: true, attachComment: false, plugins });
  } catch {
    // A script that does not parse has still cost its time.
  }
}
