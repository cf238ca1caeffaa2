import { posix } from 'node:path';
import { isDeadlineRule } from '../../rules/catalog.js';
import type { Finding } from '../model/findings.js';
import { providerName } from '../providers/registry.js';
import { count, sentence, when } from './wording.js';

export interface FindingGroup {
  heading: string;
  findings: Finding[];
}

/** The date that a finding falls under: its own provider's, never another's. */
function headingOf({ ruleId, provider, deadline }: Finding): string {
  if (!isDeadlineRule(ruleId)) return 'Security findings, with no deadline';
  if (!deadline) {
    return provider ? `${providerName(provider)}: no end date known` : 'Provider not identified: check its end date';
  }
  const ends = deadline.daysLeft < 0 ? 'ended' : 'ends';
  const event = ruleId === 'framed-login' ? `login in frames reportedly ${ends}` : `implicit grant ${ends}`;
  return provider
    ? `${providerName(provider)}: ${event} ${when(deadline)}`
    : `Provider not identified. If Genesys Cloud: ${event} ${when(deadline)}`;
}

const UNDATED = Number.MAX_SAFE_INTEGER - 1;

const urgencyOf = ({ ruleId, deadline }: Finding): number =>
  isDeadlineRule(ruleId) ? (deadline?.daysLeft ?? UNDATED) : UNDATED + 1;

/** Earliest date first, then providers with no date, then the checklist's findings. */
export function groupByDeadline(findings: Finding[]): FindingGroup[] {
  const groups = new Map<string, FindingGroup>();
  for (const finding of findings.toSorted((a, b) => urgencyOf(a) - urgencyOf(b))) {
    const heading = headingOf(finding);
    const group = groups.get(heading) ?? { heading, findings: [] };
    group.findings.push(finding);
    groups.set(heading, group);
  }
  return [...groups.values()];
}

export interface Tally {
  errors: number;
  warnings: number;
  auto: number;
  manual: number;
}

export function tallyOf(findings: Finding[]): Tally {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const auto = findings.filter(({ fix }) => fix === 'auto').length;
  return { errors, warnings: findings.length - errors, auto, manual: findings.length - auto };
}

/** How many findings there are and what `fix` can do about them. */
export function tallyNote(findings: Finding[]): string {
  const { errors, warnings, auto, manual } = tallyOf(findings);
  if (findings.length === 0) return 'No findings to show.';
  const found = [errors > 0 && count(errors, 'error'), warnings > 0 && count(warnings, 'warning')];
  const all = findings.length === 1 ? 'it' : 'them';
  const rewrites = manual === 0 ? all : `${auto}, leaving ${manual} for you`;
  const remedy = auto === 0 ? `Change ${all} by hand` : `The fix command can rewrite ${rewrites}`;
  return `${found.filter(Boolean).join(' and ')}. ${remedy}.`;
}

export const remedyOf = ({ fix, reason }: Finding): string =>
  fix === 'auto' ? 'pkce-migrate fix rewrites this.' : sentence(reason ?? 'Change this by hand');

/** A finding in full, for formats that show each one alone. */
export const standaloneMessage = (finding: Finding): string =>
  [finding.message, ...(isDeadlineRule(finding.ruleId) ? [headingOf(finding)] : []), remedyOf(finding)]
    .map(sentence)
    .join(' ');

/** A file's path from the working directory, which is where CI services look for it. */
export const prefixed = (file: string, pathPrefix = ''): string => posix.join(pathPrefix.replaceAll('\\', '/'), file);
