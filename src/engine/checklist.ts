import { RULES, ruleOf } from '../../rules/catalog.js';
import type { ChecklistEntry, ChecklistItem, RuleId } from '../model/findings.js';
import type { Scan, ScanOptions } from '../model/scan.js';

export const CHECKLIST_ITEMS: readonly ChecklistItem[] = [1, 2, 3, 4, 5, 6, 7, 8];

/** An implicit login has no verifier, no challenge and no method. */
const itemsFailedBy = (id: RuleId): readonly ChecklistItem[] =>
  ruleOf(id).showsImplicitGrant ? [1, 2, 4] : RULES[id].items;

/** Silencing a finding does not show that the item holds, so it turns `fail` into `unknown`, never into `pass`. */
export function checklistOf(scan: Scan, options: ScanOptions = {}): ChecklistEntry[] {
  const failed = new Set<ChecklistItem>();
  const doubted = new Set<ChecklistItem>();
  const silenced = silencedIn(scan, options);
  for (const [index, finding] of scan.findings.entries()) {
    const items = silenced[index] || finding.uncertain ? doubted : failed;
    for (const item of itemsFailedBy(finding.ruleId)) items.add(item);
  }
  const mayHaveLogin = [scan.logins, scan.findings, scan.skipped, scan.coverage?.doubtful].some((list) => list?.length);
  return CHECKLIST_ITEMS.map((item) => {
    const evidence = scan.evidence[item];
    if (failed.has(item)) return { item, status: 'fail' };
    if (doubted.has(item)) return { item, status: 'unknown' };
    if (evidence) return { item, status: 'pass', evidence };
    return { item, status: mayHaveLogin ? 'unknown' : 'not-applicable' };
  });
}

/** For each of the scan's findings, whether the user has silenced it. A file's text is fetched once. */
export function silencedIn(scan: Scan, { isSilenced }: ScanOptions): boolean[] {
  let current: { file: string; text: string } | undefined;
  return scan.findings.map((finding) => {
    const { file } = finding;
    if (current?.file !== file) current = { file, text: scan.textOf(file) };
    return isSilenced?.(finding, current.text) ?? false;
  });
}
