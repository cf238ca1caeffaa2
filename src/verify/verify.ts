// Signs in to one version of an app, with the implicit grant off, and tries what a PKCE login must withstand.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { UserError } from '../model/errors.js';
import { withTemporaryFolder } from '../repos/temporary.js';
import { launchBrowser } from './browser.js';
import { settingsOf, type VerifyOptions, type VerifySettings } from './options.js';
import { screenshotSaver } from './screenshots.js';
import { isWebUrl, openApp } from './serve/app.js';
import { copyApp } from './stage/copy.js';
import { Stage, runsCommands, type Version } from './stage/version.js';
import type { Fault } from './stand-in.js';
import { CLIENT_NOT_CHECKED, FAULT_CHECKS, signInSteps, skipped, warningsOf, type Step } from './steps.js';
import { followingRedirect, framingOf, openEntry, targetsOf, type Entry } from './survey/entry.js';
import { UNKNOWN_LOGIN, survey, type KnownLogin } from './survey/survey.js';
import { hasOutcome, signIn, type Visit } from './visit/sign-in.js';
import { Tab, type TabPlan } from './visit/tab.js';

export type { VerifyOptions };

export interface LoginVerification {
  passed: boolean;
  /** The first address that the browser opened. */
  url: string;
  steps: Step[];
  warnings: string[];
  screenshot?: string;
}

/** It describes the first login that fails, or else the first one. */
export interface Verification extends LoginVerification {
  version: 1;
  /** The app's other logins. */
  others: LoginVerification[];
  notChecked: string;
}

interface Run {
  browser: Browser;
  version: Version;
  settings: VerifySettings;
}

interface Attempt {
  plan: TabPlan;
  visit: Visit;
  steps: Step[];
  screenshot?: Buffer;
}

const hasFailed = ({ status }: Step): boolean => status === 'fail';

async function attempt({ browser, version, settings }: Run, entry: Entry, fault?: Fault): Promise<Attempt> {
  const { mapped, offline, timeoutMs, clicks } = settings;
  const { app } = await openEntry(version, entry, settings);
  const plan = { app, mapped, offline, timeoutMs, fault, frame: framingOf(entry, settings) };
  if (!fault) settings.onProgress?.(`Signing in at ${app.start.href}`);
  return Tab.use(browser, plan, async (tab) => {
    const isCallbackBad = fault !== undefined && fault !== 'busy';
    const isOver = (): boolean => hasOutcome(tab) || (isCallbackBad && tab.standIn.logins.length > 0);
    const visit = await signIn(tab, { clicks, isOver });
    const steps = fault ? [{ id: fault, ...FAULT_CHECKS[fault](visit) }] : signInSteps(visit);
    return { plan, visit, steps, screenshot: steps.some(hasFailed) ? await tab.screenshot() : undefined };
  });
}

const signsIn = ({ steps }: Attempt): boolean => steps.some(({ id, status }) => id === 'api' && status === 'pass');

async function firstAttempt(run: Run, entry: Entry): Promise<[Entry, Attempt]> {
  const first = await attempt(run, entry);
  const asksForCode = first.visit.standIn.logins[0]?.params.response_type === 'code';
  const moved = !signsIn(first) && asksForCode && followingRedirect(entry, first.visit.standIn, run.settings);
  if (!moved) return [entry, first];
  const { app } = await openEntry(run.version, moved, run.settings);
  return app.start.href === first.plan.app.start.href ? [entry, first] : [moved, await attempt(run, moved)];
}

async function verifyEntry(run: Run, given: Entry): Promise<LoginVerification & { image?: Buffer }> {
  const [entry, first] = await firstAttempt(run, given);
  const faults = Object.keys(FAULT_CHECKS) as Fault[];
  if (signsIn(first)) run.settings.onProgress?.('Trying bad callbacks, a denial and a busy token endpoint');
  const attempts = [
    first,
    ...(signsIn(first) ? await Promise.all(faults.map((fault) => attempt(run, entry, fault))) : []),
  ];
  const steps = [...attempts.flatMap((each) => each.steps), ...(signsIn(first) ? [] : faults.map(skipped))];
  return {
    passed: !steps.some(hasFailed),
    url: first.plan.app.start.href,
    steps,
    warnings: [...first.plan.app.warnings, ...warningsOf(first.visit)],
    image: attempts.find(({ screenshot }) => screenshot)?.screenshot,
  };
}

async function verifyVersion(version: Version, logins: KnownLogin[], settings: VerifySettings): Promise<Verification> {
  const targets = targetsOf(logins, await version.serve(), settings);
  const known = targets.flatMap(({ entries }) => entries.slice(0, 1));
  const entries = known.length > 0 ? known : [{ login: logins[0] ?? UNKNOWN_LOGIN }];
  // A bad address or an unbuilt page is named before a browser starts.
  await openEntry(version, entries[0]!, settings);
  const save = screenshotSaver(settings.screenshot);
  const browser = await launchBrowser(settings.browser);
  try {
    const results: LoginVerification[] = [];
    for (const entry of entries) {
      const { image, ...result } = await verifyEntry({ browser, version, settings }, entry);
      const earlier = results.filter(({ passed }) => !passed).length;
      const screenshot = save(image, earlier ? `-${earlier + 1}` : '', result.warnings);
      results.push({ ...result, ...(screenshot && { screenshot }) });
    }
    const main = results.find(({ passed }) => !passed) ?? results[0]!;
    return { version: 1, ...main, others: results.filter((result) => result !== main), notChecked: CLIENT_NOT_CHECKED };
  } finally {
    await browser.close();
  }
}

function verifyFolder(folder: string, settings: VerifySettings): Promise<Verification> {
  return withTemporaryFolder(async (temporary) => {
    const stage = new Stage(settings);
    const source = runsCommands(settings) ? copyApp(folder, join(temporary, 'app'), folder) : folder;
    try {
      return await verifyVersion(stage.version(source, 'the app'), survey(folder).logins, settings);
    } finally {
      await stage.close();
    }
  });
}

/** Signs in to an app, given as a folder, a page or a URL, against a stand-in for Genesys Cloud. */
export async function verify(target: string, options: VerifyOptions = {}): Promise<Verification> {
  if (!isWebUrl(target) && statSync(target, { throwIfNoEntry: false })?.isDirectory()) {
    return verifyFolder(target, settingsOf(options, target));
  }
  const settings = settingsOf(options);
  if (runsCommands(settings) || settings.serve !== undefined) {
    throw new UserError(`--build, --serve and --start need the app's folder, and ${target} is not one.`);
  }
  if (isWebUrl(target)) return verifyVersion({ folder: '.', serve: async () => target }, [], settings);
  // Names a target that is missing, or is no page.
  await openApp(target, settings.site, settings.open);
  return verifyFolder(dirname(target), { ...settings, open: settings.open ?? encodeURIComponent(basename(target)) });
}
