import { join } from 'node:path';
import { scan } from '../engine/scan.js';
import { UserError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { ScanOptions } from '../model/scan.js';
import { quoted } from '../model/suggest.js';
import { complaintOf, git, tryGit } from '../repos/git.js';
import { kindOf } from '../source/kinds.js';
import { describeFindings } from './findings.js';

/** Past this many edited files, reading each old version would take longer than the audit. */
const MOST_FILES_COMPARED = 200;

/** Where HEAD left `ref`, so that later work on `ref` does not count as this branch's. */
async function forkPoint(root: string, ref: string): Promise<string> {
  const inside = await tryGit(root, ['rev-parse', '--show-toplevel']);
  if (!inside.ok) throw new UserError(`--since needs a git repository at ${root}: ${complaintOf(inside)}`);
  const base = await tryGit(root, ['merge-base', '--end-of-options', ref, 'HEAD']);
  if (base.ok) return base.stdout;
  throw new UserError(
    `--since ${quoted(ref)} is not a commit that shares history with HEAD. In a shallow clone, fetch the history first.`,
  );
}

/**
 * Makes a test for whether the work since `ref`, committed or not, touches a finding: its file changed, or an edit to
 * another file caused it, as when a shared constant becomes `token`.
 */
export async function changedSince(
  ref: string,
  { path, root, findings }: { path: string; root: string; findings: Finding[] },
  options: ScanOptions,
): Promise<(finding: Finding) => boolean> {
  const base = await forkPoint(root, ref);
  const names = async (command: string, ...args: string[]): Promise<string[]> =>
    (await git(root, [command, '-z', ...args])).split('\0').filter(Boolean);
  const differing = (filter: string): Promise<string[]> =>
    names('diff', '--name-only', '--relative', '--no-renames', '--no-ext-diff', `--diff-filter=${filter}`, base, '--');
  const [edited, added, untracked] = await Promise.all([
    differing('M'),
    differing('ATU'),
    names('ls-files', '--others', '--exclude-standard'),
  ]);
  const changed = new Set([...edited, ...added, ...untracked]);
  // Git names a submodule, or a repository inside this one, by its folder alone.
  const isChanged = (file: string): boolean =>
    changed.has(file) || changed.has(`${file}/`) || (file.includes('/') && isChanged(file.replace(/\/[^/]*$/, '')));
  const inChangedFile = ({ file }: Finding): boolean => isChanged(file);
  const sources = edited.filter((file) => kindOf(file));
  if (sources.length === 0 || sources.length > MOST_FILES_COMPARED || findings.every(inChangedFile))
    return inChangedFile;

  const overlay = new Map<string, string>();
  for (const file of sources) {
    const old = await tryGit(root, ['cat-file', 'blob', `${base}:./${file}`]);
    // Binary files, and text that is not UTF-8, do not survive the pipe: they stay as they are now.
    if (old.ok && !/[\0\uFFFD]/.test(old.stdout)) overlay.set(join(root, file), old.stdout.replace(/^\uFEFF/, ''));
  }
  const before = describeFindings(await scan(path, { providers: options.providers, overlay }));
  const known = new Set(before.map(({ fingerprint }) => fingerprint));
  return (finding) => inChangedFile(finding) || !known.has(finding.fingerprint);
}
