// One visit to the app in a fresh profile, as a person would make it.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContext, Page } from 'playwright-core';
import { UserError } from '../model/errors.js';
import { firstLine, openProfile } from './browser.js';
import { hostPageUrl } from './frame.js';
import { networkFor, type Setup } from './network.js';
import { StandIn, type Fault } from './stand-in.js';
import { finalState, framesOf, readFrame, watch, type FinalState, type Observed } from './watch.js';

export interface VisitPlan extends Setup {
  clicks: string[];
  timeoutMs: number;
  /** How long the app must do nothing before the visit counts as over. */
  quietMs: number;
  fault?: Fault;
}

export interface Visit {
  standIn: StandIn;
  seen: Observed;
  final: FinalState;
  /** The selector that never matched anything to click. */
  notClicked?: string;
  /** False if the app was still loading pages when the time ran out. */
  settled: boolean;
  screenshot?: Buffer;
}

const POLL_MS = 50;

export const isSignedIn = ({ apiCalls }: StandIn): boolean => apiCalls.some((call) => !call.refusal);

/** Whether the visit has come as far as it is expected to. */
function hasOutcome(standIn: StandIn, fault?: Fault): boolean {
  if (standIn.logins.some((login) => login.refusal)) return true;
  if (fault && fault !== 'busy') return standIn.logins.length > 0;
  return isSignedIn(standIn) || (!fault && standIn.exchanges.length > 0 && standIn.tokens.size === 0);
}

async function isLoaded(context: BrowserContext): Promise<boolean> {
  const states = await Promise.all(framesOf(context).map((frame) => readFrame(frame, 'document.readyState')));
  // Not `complete`, which a slow image would hold up.
  return !states.includes('loading');
}

async function tryClick(page: Page, plan: VisitPlan, selector: string): Promise<boolean> {
  const frame = plan.frame ? page.mainFrame().childFrames()[0] : page.mainFrame();
  try {
    const control = frame?.locator(selector).visible().first();
    // Before the page has loaded, the control may have no handler yet.
    if (!frame || !(await control?.count()) || (await readFrame(frame, 'document.readyState')) !== 'complete') {
      return false;
    }
    await control?.click({ timeout: plan.timeoutMs, noWaitAfter: true });
    return true;
  } catch (error) {
    if (/while parsing|not a valid selector|Unknown engine/.test(firstLine(error))) {
      throw new UserError(`--click: "${selector}" is not a valid selector`);
    }
    return false;
  }
}

/** Takes a screenshot if the visit `fails`. */
export async function visit(browser: Browser, plan: VisitPlan, fails: (visit: Visit) => boolean): Promise<Visit> {
  const { app, frame, fault } = plan;
  const standIn = new StandIn({ origin: app.site.origin, fault, refuseFrames: frame === 'strict' });
  const context = await openProfile(browser, networkFor(plan, standIn));
  try {
    const seen = await watch(context);
    const page = await context.newPage();
    const address = frame ? hostPageUrl(app.site, frame) : app.start;
    await page
      .goto(address.href, { waitUntil: 'commit', timeout: plan.timeoutMs })
      .catch((error) => seen.errors.add(firstLine(error)));

    const clicks = [...plan.clicks];
    let deadline = Date.now() + plan.timeoutMs;
    let outcomeAt: number | undefined;
    let settled = false;
    while (!settled && Date.now() < deadline) {
      await sleep(POLL_MS);
      if (!hasOutcome(standIn, fault)) {
        if (clicks[0] !== undefined && (await tryClick(page, plan, clicks[0]))) {
          clicks.shift();
          deadline = Date.now() + plan.timeoutMs;
        }
        continue;
      }
      if (outcomeAt === undefined) {
        outcomeAt = Date.now();
        deadline = outcomeAt + plan.quietMs + plan.timeoutMs;
      }
      if (!(await isLoaded(context))) seen.lastLoad = Date.now();
      settled = Date.now() - Math.max(outcomeAt, seen.lastLoad) >= plan.quietMs;
    }

    const result: Visit = { standIn, seen, final: await finalState(context), notClicked: clicks[0], settled };
    const newest = context.pages().at(-1);
    if (fails(result)) result.screenshot = await newest?.screenshot({ timeout: plan.timeoutMs }).catch(() => undefined);
    return result;
  } finally {
    await context.close();
  }
}
