// A list of steps, taken in one tab, with what was seen after each.
import { whyNotSignedIn } from '../steps.js';
import { hasOutcome, visitOf } from '../visit/sign-in.js';
import type { Action, Tab, TabPlan } from '../visit/tab.js';
import { differencesOf, type Expectation } from './differences.js';
import type { Difference } from './types.js';
import { viewOf, type SignOut, type View } from './view.js';

export interface Step {
  title: string;
  action: Action;
  signsOut?: boolean;
}

export interface Journey {
  /** What it shows, for the list of what is the same. */
  covers: string[];
  steps: Step[];
  fault?: TabPlan['fault'];
}

export interface Stop {
  view: View;
  /** Set where the step's control was not there. */
  isStuck?: boolean;
  whyNotSignedIn?: string;
  screenshot?: Buffer;
}

/** The stops of one visit. */
export type Recording = Stop[];

export interface Mismatch {
  step: number;
  differences: Difference[];
}

export function expectationAt(step: number, { fault }: Journey, old: Recording[]): Expectation | undefined {
  const views = old.flatMap((stops) => stops[step]?.view ?? []);
  // A tab that has no verifier can only start again, and must do so once more if the app's own move cuts that off.
  const extraLogins = fault === 'new-tab' ? 2 : 0;
  return views.length ? { views, lastViews: old.map((stops) => stops.at(-1)!.view), extraLogins } : undefined;
}

function differencesAt({ view, isStuck, whyNotSignedIn: why }: Stop, expectation: Expectation): Difference[] {
  if (isStuck) return [{ kind: 'control', message: 'The control is not there to click.' }];
  const differences = differencesOf(view, expectation);
  const [first] = differences;
  if (first?.kind !== 'sign-in') return differences;
  // With no sign-in, little else can be the same.
  const causes = differences.filter(({ kind }) => ['error', 'reloading', 'text'].includes(kind));
  return [{ ...first, message: [first.message, why].filter(Boolean).join(' ') }, ...causes];
}

/** Later steps differ as a result of the first that does. */
export function firstMismatch(journey: Journey, old: Recording[], changed: Recording): Mismatch | undefined {
  for (const [step, stop] of changed.entries()) {
    const expectation = expectationAt(step, journey, old);
    const isOldStuck = old.some((stops) => stops[step]?.isStuck);
    const differences = expectation && !isOldStuck ? differencesAt(stop, expectation) : [];
    if (differences.length > 0) return { step, differences };
  }
  return undefined;
}

export class Recorder {
  readonly stops: Recording = [];
  private signOut?: SignOut;

  constructor(
    private readonly tab: Tab,
    private readonly clientIds: Record<string, string>,
    private readonly takesScreenshots = false,
  ) {}

  private view(): Promise<View> {
    return viewOf(this.tab, this.clientIds, this.signOut);
  }

  /** Notes how things stand after a step that was taken elsewhere. */
  async record(isStuck = false): Promise<Stop> {
    const { tab } = this;
    const view = await this.view();
    const stop: Stop = { view, isStuck };
    if (!view.hasToken) stop.whyNotSignedIn = whyNotSignedIn(await visitOf(tab));
    if (this.takesScreenshots) stop.screenshot = await tab.screenshot();
    this.stops.push(stop);
    return stop;
  }

  async take({ action, signsOut }: Step, expectation?: Expectation): Promise<Stop> {
    const { tab } = this;
    const tokens = signsOut ? [...tab.standIn.issued] : this.signOut?.tokens;
    this.signOut = tokens && { tokens, earlierCalls: tab.standIn.apiCalls.length };
    if (!(await tab.act(action))) return this.record(true);
    await tab.settle(async () =>
      expectation ? differencesOf(await this.view(), expectation).length === 0 : hasOutcome(tab),
    );
    return this.record();
  }

  /** Each step waits until it shows what the `old` visits showed, or until it plainly will not. */
  async replay(journey: Journey, old: Recording[]): Promise<Recording> {
    for (const [index, step] of journey.steps.entries()) {
      const expectation = expectationAt(index, journey, old);
      const { view, isStuck } = await this.take(step, expectation);
      const failsToSignIn = !view.hasToken && expectation?.views.every(({ hasToken }) => hasToken);
      if (isStuck || view.ending === 'reloading' || (failsToSignIn && !this.tab.plan.beforeDeadline)) break;
    }
    return this.stops;
  }
}
