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
  /** Holds a visit back until there is room for it. */
  inTurn<T>(visit: () => Promise<T>): Promise<T>;
  settings: VerifySettings;
  before: Version;
  after: Version;
  /** The old client id for each new one. */
  oldClientIds: Record<string, string>;
  /** The login was not moved to PKCE, so the new app gets the implicit grant too. */
  staysImplicit: boolean;
  /** The user chose a login that is known to fail if it ends in a new tab. */
  givesUpNewTab?: boolean;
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

/** Unlike Promise.all, it waits for the rest after a failure, so that no visit outlives the browser or starts a server late. */
export async function allOf<T>(jobs: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}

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

  private withTab<T>(
    side: Side,
    extra: Partial<TabPlan>,
    job: (tab: Tab, otherPages: string[]) => Promise<T>,
  ): Promise<T> {
    const { pair, entry } = this;
    const { mapped, offline, timeoutMs } = pair.settings;
    const beforeDeadline = side === 'before' || pair.staysImplicit;
    const plan = { mapped, offline, timeoutMs, frame: framingOf(entry, pair.settings), beforeDeadline, ...extra };
    return pair.inTurn(async () => {
      const { app, otherPages } = await openEntry(pair[side], entry, pair.settings);
      const result = await Tab.use(pair.browser, { ...plan, app }, (tab) => job(tab, otherPages));
      if (side === 'after') app.filesSent.forEach((file) => pair.onFileSent(file));
      return result;
    });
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

  /** What the old app does on a journey other than the first. Undefined if it fails there. */
  private async oldRecording(
    journey: Journey,
    { journeys: [main], stops, stepsToLogin }: Exploration,
  ): Promise<Recording | undefined> {
    // Most old apps do in a new tab as in any. Where this one does not, its second visit will show that.
    if (journey.fault === 'new-tab') return stops.slice(0, stepsToLogin);
    const sharedSteps = journey.steps.findIndex((step, index) => step !== main!.steps[index]);
    const old = await this.replay('before', journey, [stops.slice(0, sharedSteps)]);
    const { view, isStuck } = old.at(-1)!;
    const loops = view.ending === 'reloading' || (journey.fault && view.logins > MAX_LOGINS);
    return loops || view.wasRefused || isStuck ? undefined : old;
  }

  /** The old app's visits come first, so that a server is started only once for each version while all is well. */
  private async followAll(exploration: Exploration): Promise<JourneyResult[]> {
    const [main, ...others] = exploration.journeys;
    if (!main) return [];
    const recordings = allOf(others.map((journey) => this.oldRecording(journey, exploration)));
    const judgement = this.judge(main, exploration.stops);
    await allOf<unknown>([recordings, judgement]);
    const [old, first] = [await recordings, await judgement];
    if (first !== 'same') return [first];
    const rest = others.map(async (journey, index) =>
      old[index] ? this.judge(journey, old[index]) : 'nothing to compare',
    );
    return [first, ...(await allOf<JourneyResult>(rest))];
  }

  async run(): Promise<EntryResult> {
    const exploration = await this.explore();
    if (this.pair.givesUpNewTab && exploration.journeys.some(({ fault }) => fault === 'new-tab')) {
      exploration.journeys = exploration.journeys.filter(({ fault }) => fault !== 'new-tab');
      this.warnings.push("A login that ends in a new tab was not compared: it fails with the SDK's own PKCE.");
    }
    const { url, journeys, doubt, screenshot } = exploration;
    this.warnings.push(...exploration.warnings);
    const outcomes = await this.followAll(exploration);
    const same = journeys.flatMap(({ covers }, index) => (outcomes[index] === 'same' ? covers : []));
    const result = { url, same, differences: [], warnings: this.warnings };
    const findings = outcomes.filter((outcome) => typeof outcome !== 'string');
    const finding = findings.find(({ verdict }) => verdict === 'different') ?? findings[0];
    if (finding) return { ...result, ...finding };
    if (doubt === undefined) return { ...result, verdict: 'proven' };
    const reason = `The old app was not seen to sign in. ${doubt}`;
    return { ...result, verdict: 'unproven', same: [], reason, images: { before: screenshot } };
  }
}

export const compareEntry = (pair: Pair, entry: Entry): Promise<EntryResult> => new EntryComparison(pair, entry).run();
