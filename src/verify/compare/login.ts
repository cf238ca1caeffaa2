// Compares the old and the new app at one entry.
import type { Browser } from 'playwright-core';
import type { VerifySettings } from '../options.js';
import type { Version } from '../stage/version.js';
import { MAX_LOGINS } from '../stand-in.js';
import { TIMED_OUT } from '../steps.js';
import { followingRedirect, framingOf, openEntry, type Entry } from '../survey/entry.js';
import { Tab, type TabPlan } from '../visit/tab.js';
import { explore, type Exploration } from './explore.js';
import { Recorder, firstMismatch, type Journey, type Mismatch, type Recording } from './journey.js';
import type { LoginComparison } from './types.js';
import { usesToken } from './view.js';

export interface Pair {
  browser: Browser;
  settings: VerifySettings;
  before: Version;
  after: Version;
  /** The old client id for each new one. */
  oldClientIds: Record<string, string>;
  /** The login was not moved to PKCE, so the new app gets the implicit grant too. */
  staysImplicit: boolean;
  /** Takes each of the files that the new app was sent. */
  onFileSent(file: string): void;
}

export interface EntryResult extends Omit<LoginComparison, 'name' | 'screenshots'> {
  images?: { before?: Buffer; after?: Buffer };
}

type Side = 'before' | 'after';

/** What ends a comparison early. */
type Finding = Pick<EntryResult, 'verdict' | 'step' | 'reason' | 'images'> & Partial<Pick<EntryResult, 'differences'>>;

/** `nothing to compare`: the old app fails on this journey, which is nothing to hold the new one to. */
type JourneyResult = Finding | 'same' | 'nothing to compare';

/** For the visits that decide whether a difference is real. */
const MORE_PATIENCE = 3;

const hasSignedIn = (stops: Recording): boolean => stops.some(({ view }) => usesToken(view));
const hasTimedOut = (stops: Recording): boolean => stops.some(({ view }) => view.ending === 'timeout');

function findingOf({ steps }: Journey, { step, differences }: Mismatch, old: Recording, changed: Recording): Finding {
  const seen = {
    step: steps[step]!.title,
    images: { before: old[step]?.screenshot, after: changed[step]!.screenshot },
  };
  if (!hasTimedOut(changed) || hasTimedOut(old)) return { ...seen, verdict: 'different', differences };
  return { ...seen, verdict: 'unproven', reason: `The new app was not seen to finish. ${TIMED_OUT}` };
}

class EntryComparison {
  private readonly warnings: string[] = [];

  constructor(
    private readonly pair: Pair,
    private entry: Entry,
  ) {}

  private async withTab<T>(
    side: Side,
    extra: Partial<TabPlan>,
    job: (tab: Tab, otherPages: string[]) => Promise<T>,
  ): Promise<T> {
    const { pair, entry } = this;
    const { app, otherPages } = await openEntry(pair[side], entry, pair.settings);
    const { mapped, offline, timeoutMs } = pair.settings;
    const beforeDeadline = side === 'before' || pair.staysImplicit;
    const plan = { app, mapped, offline, timeoutMs, frame: framingOf(entry, pair.settings), beforeDeadline, ...extra };
    const result = await Tab.use(pair.browser, plan, (tab) => job(tab, otherPages));
    if (side === 'after') app.filesSent.forEach((file) => pair.onFileSent(file));
    return result;
  }

  private replay(side: Side, journey: Journey, old: Recording[], isDeciding = false): Promise<Recording> {
    const clientIds = side === 'after' ? this.pair.oldClientIds : {};
    const plan = { fault: journey.fault, patience: isDeciding ? MORE_PATIENCE : 1 };
    return this.withTab(side, plan, (tab) => new Recorder(tab, clientIds, isDeciding).replay(journey, old));
  }

  private async explore(): Promise<Exploration & { url: string }> {
    const { settings } = this.pair;
    const visit = (): Promise<Exploration & { url: string }> =>
      this.withTab('before', {}, async (tab, otherPages) => ({
        ...(await explore(tab, settings.clicks, otherPages)),
        url: tab.plan.app.start.href,
      }));
    const first = await visit();
    const moved = first.doubt && followingRedirect(this.entry, first.standIn, settings);
    if (!moved) return first;
    const { app } = await openEntry(this.pair.before, moved, settings);
    if (app.start.href === first.url) return first;
    this.entry = moved;
    return visit();
  }

  /** A difference counts once a second visit to the old app has not explained it, and the new app shows it again. */
  private async judge(journey: Journey, first: Recording): Promise<JourneyResult> {
    const attempt = await this.replay('after', journey, [first]);
    if (!firstMismatch(journey, [first], attempt)) return 'same';
    const second = await this.replay('before', journey, [first], true);
    // A second visit that went wrong would excuse anything.
    if (hasTimedOut(second) && !hasTimedOut(first)) return { verdict: 'unproven', reason: TIMED_OUT };
    if (hasSignedIn(first) && !hasSignedIn(second)) {
      if (journey.fault === 'new-tab') return 'nothing to compare';
      return { verdict: 'unproven', reason: 'The old app signs in on one visit and not on the next.' };
    }
    const old = [first, second];
    const suspected = firstMismatch(journey, old, attempt);
    if (!suspected) return 'same';
    for (let tries = 0; tries < 2; tries++) {
      const changed = await this.replay('after', journey, old, true);
      const mismatch = firstMismatch(journey, old, changed);
      if (mismatch) return findingOf(journey, mismatch, second, changed);
    }
    const { title } = journey.steps[suspected.step]!;
    this.warnings.push(`On one visit of three, at "${title}": ${suspected.differences[0]!.message}`);
    return 'same';
  }

  private async follow(
    journey: Journey,
    { journeys: [main], stops, stepsToLogin }: Exploration,
  ): Promise<JourneyResult> {
    if (journey === main) return this.judge(journey, stops);
    // Most old apps do in a new tab as in any. Where this one does not, its second visit will show that.
    if (journey.fault === 'new-tab') return this.judge(journey, stops.slice(0, stepsToLogin));
    const sharedSteps = journey.steps.findIndex((step, index) => step !== main!.steps[index]);
    const old = await this.replay('before', journey, [stops.slice(0, sharedSteps)]);
    const { view, isStuck } = old.at(-1)!;
    const loops = view.ending === 'reloading' || (journey.fault && view.logins > MAX_LOGINS);
    return loops || isStuck ? 'nothing to compare' : this.judge(journey, old);
  }

  async run(): Promise<EntryResult> {
    const exploration = await this.explore();
    const { url, journeys, doubt, screenshot } = exploration;
    this.warnings.push(...exploration.warnings);
    const same: string[] = [];
    const result = { url, same, differences: [], warnings: this.warnings };

    for (const journey of journeys) {
      const outcome = await this.follow(journey, exploration);
      if (outcome === 'same') same.push(...journey.covers);
      else if (outcome !== 'nothing to compare') return { ...result, ...outcome };
    }
    if (doubt === undefined) return { ...result, verdict: 'proven' };
    const reason = `The old app was not seen to sign in. ${doubt}`;
    return { ...result, verdict: 'unproven', same: [], reason, images: { before: screenshot } };
  }
}

export const compareEntry = (pair: Pair, entry: Entry): Promise<EntryResult> => new EntryComparison(pair, entry).run();
