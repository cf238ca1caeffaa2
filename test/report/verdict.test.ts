import { describe, expect, it } from 'vitest';
import { groupByDeadline, tallyNote } from '../../src/report/findings.js';
import { caveatsOf } from '../../src/report/notices.js';
import { verdictOf } from '../../src/report/verdict.js';
import { estate, finding, FRAMES, login, merged, report, SPOTIFY, stored } from './samples.js';

const google = finding({ ruleId: 'implicit-request', provider: 'google', deadline: undefined });
const spotify = finding({ ruleId: 'implicit-request', provider: 'spotify', deadline: SPOTIFY });
const framed = finding({ ruleId: 'framed-login', severity: 'warning', deadline: FRAMES });
const unidentified = finding({ provider: undefined });
const BREAKS = 'This app stops signing in to Genesys Cloud on 24 May 2027, in 154 days.';

describe('the verdict on one app', () => {
  it.each([
    [[finding()], BREAKS],
    [[finding({ severity: 'warning' })], BREAKS],
    [[google, unidentified, framed, finding()], BREAKS],
    [[finding({ deadline: { date: '2026-12-21', daysLeft: 0 } })], expect.stringMatching(/21 December 2026, today\.$/)],
    [[finding({ deadline: { date: '2026-12-22', daysLeft: 1 } })], expect.stringMatching(/, in 1 day\.$/)],
    [[finding(), spotify], 'This app missed the Spotify deadline of 27 November 2025, 389 days ago.'],
    [[google], 'This app uses the implicit grant. No end date is known for its provider.'],
    [[unidentified], expect.stringContaining('If that is with Genesys Cloud, its deadline is 24 May 2027')],
    [[framed], 'This app may stop signing in on 4 February 2027, in 45 days.'],
    [[finding({ ruleId: 'broken-sdk-pkce' })], "This app's move to PKCE is unfinished: its login can fail today."],
    [[stored()], 'No implicit grant found, but the checklist has 1 finding.'],
    [[], 'No implicit grant found, and nothing fails the checklist.'],
  ])('case %#', (findings, headline) => {
    expect(verdictOf(report({ findings })).headline).toEqual(headline);
  });

  it('says in its label too that the Genesys date is assumed', () => {
    expect(verdictOf(report({ findings: [unidentified] }))).toMatchObject({ label: 'Breaks if Genesys', atRisk: true });
  });

  it('warns when a frame fails before the stated date', () => {
    expect(caveatsOf(report({ findings: [finding(), framed] }))).toEqual([
      'In a frame it may fail sooner, from 4 February 2027, in 45 days.',
    ]);
    expect(caveatsOf(report({ findings: [framed] }))).toEqual([]);
  });

  it('is not good when no login was found, or an implicit one has no finding', () => {
    expect(verdictOf(report({ logins: [] })).tone).toBe('unsure');
    expect(verdictOf(report({ logins: [login({ grant: 'implicit' })] })).label).toBe('Implicit, hidden');
  });
});

describe('the verdict on several apps', () => {
  it('counts those at risk', () => {
    expect(verdictOf(estate()).headline).toBe('2 of 4 audited apps are at risk of not signing in.');
    const noDate = merged([report({ findings: [google] }), report({ name: 'other' })]);
    expect(verdictOf(noDate).headline).toBe('1 of 2 apps needs work.');
  });

  it('is good only if every app was audited and is good', () => {
    const failures = [{ name: 'gone', reason: 'No such folder' }];
    expect(verdictOf(merged([report()])).tone).toBe('good');
    expect(verdictOf(merged([report()], failures)).label).toBe('Incomplete');
    expect(verdictOf(merged([], failures)).label).toBe('Incomplete');
  });
});

it("groups findings under their own provider's date, earliest first", () => {
  const groups = groupByDeadline([stored(), google, finding(), unidentified, framed, spotify, finding({ line: 20 })]);
  expect(groups.map(({ heading, findings }) => [heading, findings.length])).toEqual([
    ['Spotify: implicit grant ended 27 November 2025, 389 days ago', 1],
    ['Genesys Cloud: login in frames reportedly ends 4 February 2027, in 45 days', 1],
    ['Genesys Cloud: implicit grant ends 24 May 2027, in 154 days', 2],
    ['Provider not identified. If Genesys Cloud: implicit grant ends 24 May 2027, in 154 days', 1],
    ['Google: no end date known', 1],
    ['Security findings, with no deadline', 1],
  ]);
});

it.each([
  [[finding()], '1 error. The fix command can rewrite it.'],
  [[finding(), framed], '1 error and 1 warning. The fix command can rewrite them.'],
  [[finding(), stored()], '2 errors. The fix command can rewrite 1, leaving 1 for you.'],
  [[stored(), stored()], '2 errors. Change them by hand.'],
])('says what fix can do, case %#', (findings, note) => {
  expect(tallyNote(findings)).toBe(note);
});
