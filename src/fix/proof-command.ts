// The arguments that would prove a change that was made without --verify.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from '../model/plan.js';
import { tryGit } from '../repos/git.js';
import type { Manifest } from '../source/manifest.js';

/** Whether HEAD holds the files as they were. Not asked of `git status`, which runs the repository's filters. */
async function isCommitted({ root, changes }: Plan): Promise<boolean> {
  const plain = (text: string): string => text.replaceAll('\r\n', '\n').trimEnd();
  for (const { file, before } of changes.filter((change) => change.before)) {
    const committed = await tryGit(root, ['cat-file', 'blob', `HEAD:./${file}`]).catch(() => undefined);
    if (!committed?.ok || plain(committed.stdout) !== plain(Buffer.from(before!).toString())) return false;
  }
  return true;
}

/** Flags for an app whose package.json says how it is built. */
export function buildFlags({ root }: Plan): string[] {
  try {
    const { scripts = {}, dependencies = {} }: Manifest & { scripts?: Record<string, string> } = JSON.parse(
      readFileSync(join(root, 'package.json'), 'utf8'),
    );
    const server = 'next' in dependencies ? ['--start', 'npm start', '--url', 'http://localhost:3000'] : [];
    return scripts.build ? ['--build', 'npm run build', ...server] : [];
  } catch {
    return [];
  }
}

/** Flags for `verify` that compare the written app with the old one. None if git does not keep the old one. */
export async function comparisonFlags(plan: Plan): Promise<string[]> {
  const swaps = Object.entries(plan.clientIds ?? {}).flatMap((pair) => ['--client-id', pair.join('=')]);
  return (await isCommitted(plan)) ? ['--before', 'HEAD', ...swaps] : [];
}
