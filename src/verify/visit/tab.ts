// A browser tab in a fresh profile, used as a person would use it: act, wait until the app has finished, look.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Frame, Page } from 'playwright-core';
import { UserError } from '../../model/errors.js';
import { closeProfile, firstLine, openProfile } from '../browser.js';
import { genesysOrigins, hostPageUrl } from '../frame.js';
import { isGenesysService } from '../hosts.js';
import type { BrowserRequest } from '../http.js';
import { networkFor, type Setup } from '../network.js';
import { StandIn, type Fault } from '../stand-in.js';
import { forgetSessionAt, greetWidget, listControls, visibleText, type Activity, type Control } from './in-page.js';
import { answerOf, framesOf, storedIn, watch, type Observed, type Stored } from './watch.js';

export interface TabPlan extends Setup {
  /** For each step. */
  timeoutMs: number;
  /** `new-tab`: the first callback finds sessionStorage empty. */
  fault?: Fault | 'new-tab';
  beforeDeadline?: boolean;
  /** Multiplies how long an app that is doing nothing is given to start again. */
  patience?: number;
}

/** `label` is set on a control that verify found by itself. */
export type Action =
  { kind: 'open'; url: string } | { kind: 'click'; selector: string; label?: string } | { kind: 'reload' };

/** How a wait ended. `reloading`: the app loads page after page. */
export type Ending = 'settled' | 'timeout' | 'reloading';

// Quiet is counted in looks at the page. Each waits for the page's event loop, so a busy machine makes them longer.
const LOOK_INTERVAL_MS = 30;
const LOOKS_WHEN_AS_EXPECTED = 4;
const LOOKS_WHEN_NOT = 25;
const MOST_PAGES_IN_A_STEP = 30;
const NEW_TAB_MARK = 'new-tab-';

const carries = ({ url, headers, body }: BrowserRequest, token: string): boolean =>
  [url.href, headers.authorization ?? '', body].some((part) => part.includes(token));

export class Tab {
  /** How the last wait ended. */
  ending: Ending = 'settled';
  hasOpenedPopup = false;

  private constructor(
    readonly plan: TabPlan,
    readonly standIn: StandIn,
    readonly seen: Observed,
    /** The requests that took a token to a host other than Genesys's, such as the app's own server. */
    readonly handovers: BrowserRequest[],
    private readonly page: Page,
  ) {
    page.on('popup', () => (this.hasOpenedPopup = true));
  }

  /** Runs `job` on a blank tab, and discards the profile afterwards. */
  static async use<T>(browser: Browser, plan: TabPlan, job: (tab: Tab) => Promise<T>): Promise<T> {
    const { app, frame, fault, beforeDeadline } = plan;
    const standIn = new StandIn({
      origin: app.site.origin,
      beforeDeadline,
      refuseFrames: frame === 'strict' && !beforeDeadline,
      ...(fault === 'new-tab' ? { firstReplyMark: NEW_TAB_MARK } : { fault }),
    });
    const network = networkFor(plan, standIn);
    const handovers: BrowserRequest[] = [];
    const context = await openProfile(browser, {
      ...network,
      route(request) {
        const hasToken = standIn.issued.some((token) => carries(request, token));
        if (hasToken && !isGenesysService(request.url)) handovers.push(request);
        return network.route(request);
      },
    });
    try {
      const seen = await watch(context, plan.timeoutMs);
      if (fault === 'new-tab') await context.addInitScript(forgetSessionAt, NEW_TAB_MARK);
      return await job(new Tab(plan, standIn, seen, handovers, await context.newPage()));
    } finally {
      await closeProfile(context);
    }
  }

  private get appFrame(): Frame {
    const top = this.page.mainFrame();
    const isHosted = this.plan.frame && top.url() === hostPageUrl(this.plan.app.site, this.plan.frame).href;
    return (isHosted && top.childFrames()[0]) || top;
  }

  get address(): string {
    return this.appFrame.url();
  }

  /** False if there was nothing to click. */
  async act(action: Action): Promise<boolean> {
    this.standIn.beginStep();
    if (action.kind === 'click') return this.click(action.selector, action.label !== undefined);
    if (action.kind === 'reload') await answerOf(this.appFrame.evaluate('location.reload()'));
    else await this.open(action.url).catch((error) => this.seen.errors.add(firstLine(error)));
    return true;
  }

  private async open(url: string): Promise<void> {
    const { app, frame, timeoutMs: timeout } = this.plan;
    const isFirst = this.page.url() === 'about:blank';
    // An address that differs only in its fragment would load nothing.
    if (!isFirst && url.includes('#')) await this.appFrame.goto('about:blank', { timeout });
    const address = isFirst && frame ? hostPageUrl(app.site, frame).href : url;
    await this.appFrame.goto(address, { waitUntil: 'commit', timeout }).catch((error: Error) => {
      // The wait that follows reports a slow server, and a page may leave as soon as it arrives.
      if (error.name !== 'TimeoutError' && !/interrupted|ERR_ABORTED/.test(error.message)) throw error;
    });
  }

  /** Whether a control that the user named is there to click. */
  async shows(selector: string): Promise<boolean> {
    try {
      return (await this.appFrame.locator(selector).visible().count()) > 0;
    } catch (error) {
      if (!/while parsing|not a valid selector|Unknown engine/.test(firstLine(error))) return false;
      throw new UserError(`--click: "${selector}" is not a valid selector`);
    }
  }

  private async click(selector: string, isFound: boolean): Promise<boolean> {
    const controls = this.appFrame.locator(selector);
    const options = { timeout: this.plan.timeoutMs, noWaitAfter: true };
    if (!(isFound ? await answerOf(controls.count()) : await this.shows(selector))) return false;
    // A control that verify found may be in a closed menu, where no pointer reaches it.
    const click = isFound
      ? controls.first().dispatchEvent('click', {}, options)
      : controls.visible().first().click(options);
    return click.then(
      () => true,
      (error: Error) => error.name !== 'TimeoutError',
    );
  }

  private async activity(): Promise<Activity> {
    const ask = (frame: Frame): Promise<Activity | undefined> =>
      answerOf(frame.evaluate(() => window.__pkceMigrateActivity?.() ?? 'idle'));
    // Other sites' frames are no part of the login, and a lazy one never loads.
    const isOwn = (frame: Frame): boolean => !frame.parentFrame() || frame.url().startsWith(this.plan.app.site.origin);
    const answers = await Promise.all(framesOf(this.page.context()).filter(isOwn).map(ask));
    if (this.seen.loading.size > 0 || answers.some((answer) => answer === undefined || answer === 'busy'))
      return 'busy';
    if (await this.greet()) return 'busy';
    return answers.includes('waiting') ? 'waiting' : 'idle';
  }

  private async greet(): Promise<boolean | undefined> {
    if (!this.appFrame.parentFrame()) return false;
    const loginHosts = this.standIn.logins.map(({ host }) => host);
    return answerOf(this.appFrame.evaluate(greetWidget, genesysOrigins(this.plan.app.start, loginHosts)));
  }

  /** Waits until the app has nothing under way. It gets longer, and its timers run out, while it is not as expected. */
  async settle(isAsExpected: () => boolean | Promise<boolean>): Promise<void> {
    this.ending = await this.waitForQuiet(isAsExpected);
  }

  private async waitForQuiet(isAsExpected: () => boolean | Promise<boolean>): Promise<Ending> {
    const { timeoutMs, patience = 1 } = this.plan;
    const { pages } = this.seen;
    const mostPages = pages.length + MOST_PAGES_IN_A_STEP;
    let pagesSeen = pages.length;
    let deadline = Date.now() + timeoutMs;
    let quietLooks = 0;
    while (pages.length <= mostPages) {
      const activity = await this.activity();
      const hasNewPage = pages.length > pagesSeen;
      pagesSeen = pages.length;
      quietLooks = activity === 'busy' || hasNewPage ? 0 : quietLooks + 1;
      // Each page that loads is a step of its own.
      if (hasNewPage) deadline = Date.now() + timeoutMs;

      const isLate = Date.now() > deadline;
      if (quietLooks >= LOOKS_WHEN_AS_EXPECTED * patience && (await isAsExpected())) return 'settled';
      if (quietLooks >= LOOKS_WHEN_NOT * patience && (activity === 'idle' || isLate)) return 'settled';
      if (isLate && activity === 'busy') return 'timeout';
      await sleep(LOOK_INTERVAL_MS);
    }
    return 'reloading';
  }

  /** The text of the app's page and of its own frames. */
  async text(): Promise<string> {
    const own = this.appFrame.childFrames().filter((frame) => frame.url().startsWith(this.plan.app.site.origin));
    const texts = await Promise.all([this.appFrame, ...own].map((frame) => answerOf(frame.evaluate(visibleText))));
    return texts.filter(Boolean).join(' ');
  }

  async controls(): Promise<Control[]> {
    return (await answerOf(this.appFrame.evaluate(listControls))) ?? [];
  }

  stored(): Promise<Stored> {
    return storedIn(this.page.context());
  }

  async screenshot(): Promise<Buffer | undefined> {
    const newest = this.page.context().pages().at(-1);
    return newest?.screenshot({ timeout: this.plan.timeoutMs }).catch(() => undefined);
  }
}
