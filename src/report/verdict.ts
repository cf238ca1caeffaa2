// Whether an app breaks, and when. Every format takes its claims from here, so that none says more than is known.
import { isDeadlineRule, RULES } from '../../rules/catalog.js';
import type { Deadline, Finding } from '../model/findings.js';
import type { Report } from '../model/report.js';
import { providerName } from '../providers/registry.js';
import { OUTSIDE_APPS, reportsByFolder } from './folders.js';
import { count, when } from './wording.js';

/** `unsure`: nothing to show, but part of the picture is missing. */
export type Tone = 'danger' | 'caution' | 'unsure' | 'good';

export interface Verdict {
  tone: Tone;
  /** Whether the app, or any app of a merged report, is expected to lose its login or has lost it. */
  atRisk: boolean;
  /** For a table cell. */
  label: string;
  headline: string;
  deadline?: Deadline;
}

const verdict = (tone: Tone, label: string, headline: string): Verdict => ({ tone, atRisk: false, label, headline });

/** By the rule's own severity: turning a rule down to a warning does not keep the login working. */
const stopsLogin = ({ ruleId, uncertain }: Finding): boolean =>
  isDeadlineRule(ruleId) && RULES[ruleId].severity === 'error' && !uncertain;

type Dated = Finding & { deadline: Deadline };

export const earliest = (findings: Finding[]): Dated | undefined =>
  findings
    .filter((finding): finding is Dated => finding.deadline !== undefined)
    .sort((a, b) => a.deadline.daysLeft - b.deadline.daysLeft)[0];

/** Why the findings shown may not be all, a sentence each. */
export function gapsOf({ skipped, coverage, hidden, failures = [] }: Report): string[] {
  const gaps: [amount: number | undefined, noun: string, fate: string][] = [
    [failures.length, 'app', 'could not be audited'],
    [skipped.length, 'file', 'could not be checked'],
    [coverage?.doubtful.length, 'file', 'not analysed could hold a login'],
    [hidden?.baselined, 'finding', 'hidden by the baseline'],
    [hidden?.suppressed, 'finding', 'suppressed or turned off'],
    [hidden?.unchanged, 'finding', 'hidden by --since'],
  ];
  return gaps.flatMap(([amount, noun, fate]) => (amount ? [`${count(amount, noun)} ${fate}.`] : []));
}

function datedVerdict({ deadline, provider = '' }: Dated): Verdict {
  const passed = deadline.daysLeft < 0;
  const name = providerName(provider);
  return {
    tone: 'danger',
    atRisk: true,
    deadline,
    label: passed ? 'Past its deadline' : 'Will break',
    headline: passed
      ? `This app missed the ${name} deadline of ${when(deadline)}.`
      : `This app stops signing in to ${name} on ${when(deadline)}.`,
  };
}

function deadlineVerdict(findings: Finding[]): Verdict | undefined {
  const caution = (label: string, headline: string, deadline?: Deadline): Verdict => ({
    tone: 'caution',
    atRisk: deadline !== undefined,
    label,
    headline,
    deadline,
  });
  const stoppers = findings.filter(stopsLogin);
  const implicit = stoppers.filter(({ ruleId }) => ruleId !== 'broken-sdk-pkce');
  const certain = earliest(implicit.filter(({ provider }) => provider));
  if (certain) return datedVerdict(certain);
  if (stoppers.length > implicit.length) {
    const headline = "This app's move to PKCE is unfinished: its login can fail today.";
    return { tone: 'danger', atRisk: true, label: 'Faulty PKCE', headline };
  }
  // Code that does not show its provider is given the Genesys Cloud date, which is only a guess.
  const assumed = earliest(implicit)?.deadline;
  if (assumed) {
    const headline = `This app uses the implicit grant. If that is with Genesys Cloud, its deadline is ${when(assumed)}.`;
    return caution('Breaks if Genesys', headline, assumed);
  }
  // The SDK's PKCE login outlives the deadline, whatever else is wrong with it.
  const doubts = findings.filter(({ ruleId }) => isDeadlineRule(ruleId) && ruleId !== 'broken-sdk-pkce');
  const possible = earliest(doubts)?.deadline;
  if (possible) {
    const stop = possible.daysLeft < 0 ? 'have stopped' : 'stop';
    return caution('May break', `This app may ${stop} signing in on ${when(possible)}.`, possible);
  }
  if (doubts.length === 0) return undefined;
  if (implicit.length === 0)
    return caution('Grant unknown', 'This app may use the implicit grant: its code does not show.');
  return caution('Implicit, no date', 'This app uses the implicit grant. No end date is known for its provider.');
}

function appVerdict(report: Report): Verdict {
  const { findings, logins } = report;
  const byDeadline = deadlineVerdict(findings);
  if (byDeadline) return byDeadline;
  if (logins.some(({ grant }) => grant === 'implicit')) {
    const headline = 'This app still uses the implicit grant; those findings are not shown.';
    return verdict('caution', 'Implicit, hidden', headline);
  }
  if (gapsOf(report).length > 0) {
    return verdict('unsure', 'Incomplete', 'This report is incomplete: it cannot tell whether the app will break.');
  }
  if (findings.some(({ ruleId }) => ruleId === 'broken-sdk-pkce')) {
    return verdict('caution', 'Needs work', 'This app signs in with PKCE, but in a way that can upset the rest of it.');
  }
  if (findings.length > 0) {
    const headline = `No implicit grant found, but the checklist has ${count(findings.length, 'finding')}.`;
    return verdict('caution', 'Fails checklist', headline);
  }
  return logins.length > 0
    ? verdict('good', 'No findings', 'No implicit grant found, and nothing fails the checklist.')
    : verdict('unsure', 'No login found', 'No implicit grant found, and no other OAuth login either.');
}

/** The apps that a report covers, if it covers more than one: each merged report, or each app of a folder. */
export function appsOf(report: Report): Report[] | undefined {
  if (!report.apps) return report.appFolders && reportsByFolder(report);
  return report.apps.flatMap((app) => {
    const nameOf = ({ name }: Report): string => (name === '.' ? app.name : `${app.name}/${name}`);
    return appsOf(app)?.map((part) => ({ ...part, name: nameOf(part) })) ?? app;
  });
}

function verdictOnSeveral(report: Report, parts: Report[]): Verdict {
  const isApp = ({ name }: Report): boolean => !name.endsWith(OUTSIDE_APPS);
  const verdicts = parts.filter(isApp).map(appVerdict);
  const others = parts.filter((part) => !isApp(part)).map(appVerdict);
  const all = count(verdicts.length, report.failures?.length ? 'audited app' : 'app');
  const some = (amount: number, one: string, many: string): string =>
    `${amount} of ${all} ${amount === 1 ? one : many}`;

  const atRisk = verdicts.filter((each) => each.atRisk).length;
  const danger = (headline: string): Verdict => ({ ...verdict('danger', 'At risk', headline), atRisk: true });
  if (atRisk > 0) return danger(`${some(atRisk, 'is', 'are')} at risk of not signing in.`);
  if (others.some((each) => each.atRisk)) return danger(`A file outside the ${all} puts a login at risk.`);
  const needWork = verdicts.filter(({ tone }) => tone === 'caution').length;
  if (needWork > 0) return verdict('caution', 'Needs work', `${some(needWork, 'needs', 'need')} work.`);
  if (others.some(({ tone }) => tone === 'caution'))
    return verdict('caution', 'Needs work', `A file outside the ${all} needs work.`);
  if ([report, ...parts].some((part) => gapsOf(part).length > 0)) {
    return verdict('unsure', 'Incomplete', 'This report is incomplete: it cannot tell whether an app will break.');
  }
  const tone = verdicts.every((each) => each.tone === 'good') ? 'good' : 'unsure';
  return verdict(tone, 'No findings', `No implicit grant found in ${all}.`);
}

export function verdictOf(report: Report): Verdict {
  const apps = appsOf(report);
  return apps ? verdictOnSeveral(report, apps) : appVerdict(report);
}
