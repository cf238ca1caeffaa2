// Small projects written for one test, and what scan and fix make of them.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { planFix } from '../../src/engine/plan.js';
import { scanSync } from '../../src/engine/scan.js';
import { decode } from '../../src/source/encoding.js';
import type { FixOptions, Plan } from '../../src/model/plan.js';
import type { RuleId, ScanFinding } from '../../src/model/findings.js';

export type Files = Record<string, string | Buffer>;

/** A temporary folder that holds the files, removed when the running test ends. */
export function projectOf(files: Files): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pkce-migrate-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

export function findingsIn(files: Files, ruleId?: RuleId): ScanFinding[] {
  return scanSync(projectOf(files)).findings.filter((finding) => !ruleId || finding.ruleId === ruleId);
}

const textOf = (content: string | Uint8Array): string =>
  typeof content === 'string' ? content : decode(Buffer.from(content)).text;

/** The plan, and the text that every file has after it, new and unchanged files included. */
export async function fixed(
  files: Files,
  options?: FixOptions,
): Promise<{ plan: Plan; texts: Record<string, string> }> {
  const plan = await planFix(projectOf(files), options);
  const contents = { ...files, ...Object.fromEntries(plan.changes.map(({ file, after }) => [file, after])) };
  return { plan, texts: Object.fromEntries(Object.entries(contents).map(([path, text]) => [path, textOf(text)])) };
}
