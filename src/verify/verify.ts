import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { UserError, messageOf } from '../model/errors.js';
import { openApp } from './app.js';
import { launchBrowser } from './browser.js';
import type { Framing } from './frame.js';
import { isOffLimits } from './hosts.js';
import { mappedFiles } from './network.js';
import type { Fault } from './stand-in.js';
import { FAULT_CHECKS, SIGN_IN_CHECKS, warningsOf, type Step, type StepId } from './steps.js';
import { visit, type Visit, type VisitPlan } from './visit.js';

export interface VerifyOptions {
  /** The public address of the app's root. By default it follows the app's redirect URI. */
  site?: string;
  /** The first address, relative to the site. */
  open?: string;
  /** Selectors of the controls to click, in order. */
  click?: string[];
  /** Files to serve in place of URLs. */
  map?: Record<string, string>;
  offline?: boolean;
  frame?: Framing;
  /** Seconds to wait for the app in each visit. */
  timeout?: number;
  /** The path of a Chrome, Chromium or Edge. */
  browser?: string;
  /** Where to save the screenshot of a failure. By default, a temporary folder. */
  screenshot?: string;
  onProgress?(message: string): void;
}

export interface Verification {
  version: 1;
  passed: boolean;
  /** The first address that the browser opened. */
  url: string;
  steps: Step[];
  warnings: string[];
  notChecked: string;
  screenshot?: string;
}

const DEFAULT_TIMEOUT_SECONDS = 20;
const QUIET_MS = 750;
const NOT_CHECKED =
  'The real OAuth client was not checked: this login was against a local stand-in. ' +
  'Its grant type must be Code Authorization / PKCE, and it must list the redirect URI.';

const skipped = (id: string): Step => ({ id: id as StepId, status: 'skipped', message: 'Not tried.' });

function signInSteps(first: Visit): Step[] {
  let stopped = false;
  return Object.entries(SIGN_IN_CHECKS).map(([id, check]) => {
    if (stopped) return skipped(id);
    const verdict = check(first);
    stopped = verdict.status === 'fail';
    return { id: id as StepId, ...verdict };
  });
}

/** The app's redirect URI, if it is on another origin than the one that it was served at. */
function foreignRedirect({ standIn }: Visit): URL | undefined {
  const { redirect_uri: uri = '', response_type: type } = standIn.logins[0]?.params ?? {};
  if (type !== 'code' || !/^https?:\/\//.test(uri) || !URL.canParse(uri)) return undefined;
  const url = new URL(uri);
  return url.origin === standIn.options.origin || isOffLimits(url) ? undefined : url;
}

const signIn = (browser: Browser, plan: VisitPlan): Promise<Visit> =>
  visit(browser, plan, (result) => signInSteps(result).some((step) => step.status === 'fail'));

function tryFaults(browser: Browser, plan: VisitPlan, { standIn }: Visit): Promise<[Step, Visit][]> {
  // To see that an app does not use a callback, wait well past the time that it took to use a good one.
  const reaction = (standIn.exchanges[0]?.time ?? 0) - (standIn.logins[0]?.time ?? 0);
  const quietMs = plan.quietMs + 4 * reaction;
  return Promise.all(
    (Object.keys(FAULT_CHECKS) as Fault[]).map(async (fault): Promise<[Step, Visit]> => {
      const check = FAULT_CHECKS[fault];
      const result = await visit(browser, { ...plan, fault, quietMs }, (seen) => check(seen).status === 'fail');
      return [{ id: fault, ...check(result) }, result];
    }),
  );
}

function saveScreenshot(
  image: Buffer,
  path = join(mkdtempSync(join(tmpdir(), 'pkce-migrate-')), 'failure.png'),
): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, image);
  return path;
}

/** Signs in to an app, given as a folder, a page or a URL, against a stand-in for Genesys Cloud. */
export async function verify(target: string, options: VerifyOptions = {}): Promise<Verification> {
  const { timeout = DEFAULT_TIMEOUT_SECONDS, onProgress } = options;
  if (!(timeout > 0 && timeout <= 3600)) throw new UserError('--timeout must be a number of seconds, up to 3600');
  const plan: VisitPlan = {
    mapped: mappedFiles(options.map ?? {}),
    app: await openApp(target, options.site, options.open),
    offline: options.offline ?? false,
    frame: options.frame,
    clicks: options.click ?? [],
    timeoutMs: timeout * 1000,
    quietMs: QUIET_MS,
  };

  const browser = await launchBrowser(options.browser);
  try {
    onProgress?.(`Signing in at ${plan.app.start.href}`);
    let first = await signIn(browser, plan);
    const redirectUri = options.site === undefined && foreignRedirect(first);
    if (redirectUri) {
      plan.app = await openApp(target, plan.app.siteFor(redirectUri), options.open);
      onProgress?.(`Serving the app at ${plan.app.site.href}, to match its redirect URI`);
      first = await signIn(browser, plan);
    }

    const results = signInSteps(first).map((step): [Step, Visit] => [step, first]);
    if (results.some(([step]) => step.id === 'api' && step.status === 'pass')) {
      onProgress?.('Trying bad callbacks, a denial and a busy token endpoint');
      results.push(...(await tryFaults(browser, plan, first)));
    } else results.push(...Object.keys(FAULT_CHECKS).map((id): [Step, Visit] => [skipped(id), first]));

    const failed = results.find(([step]) => step.status === 'fail')?.[1];
    const verification: Verification = {
      version: 1,
      passed: !failed,
      url: plan.app.start.href,
      steps: results.map(([step]) => step),
      warnings: [...plan.app.warnings, ...warningsOf(first)],
      notChecked: NOT_CHECKED,
    };
    try {
      if (failed?.screenshot) verification.screenshot = saveScreenshot(failed.screenshot, options.screenshot);
    } catch (error) {
      verification.warnings.push(`Could not save the screenshot: ${messageOf(error)}`);
    }
    return verification;
  } finally {
    await browser.close();
  }
}
