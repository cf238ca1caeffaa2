// Writes what follows from the rules: the id lists in the schemas, and the table in docs/rules.md.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { RULES } from '../dist/index.js';

async function replaceIn(filepath, pattern, replacement) {
  const text = readFileSync(filepath, 'utf8');
  if (!pattern.test(text)) throw new Error(`${filepath} has no list of rules`);
  writeFileSync(
    filepath,
    await format(text.replace(pattern, replacement), { ...(await resolveConfig(filepath)), filepath }),
  );
}

const rows = Object.entries(RULES).map(
  ([id, { severity, items, title }]) =>
    `| [${id}](../rules/${id}/README.md) | ${severity} | ${items.join(', ') || 'deadline'} | ${title} |\n`,
);
await replaceIn('docs/rules.md', /(?:^\| \[.*\n)+/m, rows.join(''));

for (const name of readdirSync('schemas'))
  await replaceIn(`schemas/${name}`, /(?<="title": "rule",\s+"enum": )\[[^\]]*\]/, JSON.stringify(Object.keys(RULES)));
