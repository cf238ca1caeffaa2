// Compares every login of two folders: an app before a change, and after it.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, sep } from 'node:path';
import pLimit from 'p-limit';
import { PROVIDERS } from '../../providers/registry.js';
import { maskSecrets } from '../../report/mask.js';
import { listFiles } from '../../source/discover.js';
import { launchBrowser } from '../browser.js';
import type { VerifySettings } from '../options.js';
import { screenshotSaver, type SaveScreenshot } from '../screenshots.js';
import { BUILD_HINT, UnservableError } from '../serve/app.js';
import { Stage, StageError, runsCommands } from '../stage/version.js';
import { CLIENT_NOT_CHECKED } from '../steps.js';
import { targetsOf, withoutGuesses, type Target } from '../survey/entry.js';
import type { KnownLogin } from '../survey/survey.js';
import { allOf, compareEntry, type EntryResult, type Pair } from './login.js';
import type { Comparison, Difference, LoginComparison, Verdict } from './types.js';

export interface FolderPair {
  before: string;
  after: string;
  /** Those of the old app that are to be compared. */
  logins: KnownLogin[];
  clientIds?: Record<string, string>;
  givesUpNewTab?: boolean;
  staysImplicit?(login: KnownLogin): boolean;
}

type NamedResult = EntryResult & { name: string };

const WORST_FIRST: Verdict[] = ['different', 'unproven', 'proven'];
const MOST_AT_ONCE = 6;
const WHOLE_APP = 'the app';
const NOT_CHECKED = [
  CLIENT_NOT_CHECKED,
  'Every API call got the same small reply, and only the steps listed were taken.',
];

const unproven = (reason: string): EntryResult => ({
  verdict: 'unproven',
  same: [],
  differences: [],
  warnings: [],
  reason,
});
const different = (difference: Difference): EntryResult => ({
  verdict: 'different',
  same: [],
  differences: [difference],
  warnings: [],
});

function comparisonOf(logins: LoginComparison[], notChecked: string[] = []): Comparison {
  const verdict = WORST_FIRST.find((each) => logins.some((login) => login.verdict === each)) ?? 'unproven';
  return { version: 1, verdict, logins, notChecked: [...notChecked, ...NOT_CHECKED] };
}

/** For an app that cannot be compared at all. */
export const unprovenApp = (reason: string): Comparison => comparisonOf([{ name: WHOLE_APP, ...unproven(reason) }]);

/** What the app showed may hold its secrets, and goes into logs and pull requests. */
function published({ images, ...result }: NamedResult, suffix: string, save: SaveScreenshot): LoginComparison {
  const masked = (text?: string): string | undefined => text && maskSecrets(text);
  const warnings = result.warnings.map(maskSecrets);
  return {
    ...result,
    reason: masked(result.reason),
    differences: result.differences.map(({ kind, message, before, after }) => {
      return { kind, message: maskSecrets(message), before: masked(before), after: masked(after) };
    }),
    screenshots: images && {
      before: save(images.before, `${suffix}-before`, warnings),
      after: save(images.after, `${suffix}-after`, warnings),
    },
    warnings,
  };
}

/** Only a version that does not build or start, where the old one did, is blamed on the change. */
function failedStage(error: unknown, { after }: Pick<Pair, 'after'>): EntryResult {
  if (error instanceof StageError && error.version === after) {
    return different({ kind: 'build', message: error.summary, after: error.output });
  }
  if (error instanceof StageError || error instanceof UnservableError) return unproven(error.message);
  throw error;
}

/** A new file that git ignores works here, and is missing wherever the app is deployed from git. */
function unshipped(files: Set<string>, { before, after }: Pair): Difference | undefined {
  const paths = [...files].map((file) => relative(after.folder, file).split(sep).join('/'));
  const added = paths.filter((path) => !existsSync(join(before.folder, path)));
  const listed = new Set(added.length > 0 ? listFiles(after.folder) : []);
  const ignored = added.find((path) => /\.m?js$/.test(path) && !listed.has(path));
  if (ignored === undefined || !paths.some((path) => listed.has(path))) return undefined;
  return { kind: 'shipping', message: `The app now loads ${ignored}, which .gitignore keeps out of the repository.` };
}

/** A login is tried on its pages in turn, until the old app signs in on one. */
async function compareTarget(shared: Omit<Pair, 'onFileSent'>, { login, entries }: Target): Promise<NamedResult> {
  const { settings } = shared;
  const name = login.pages[0] ?? (login.file || WHOLE_APP);
  const provider = PROVIDERS.find(({ id }) => id === login.provider && id !== 'genesys');
  if (provider)
    return { name, ...unproven(`It signs in to ${provider.name}, and verify stands in for Genesys Cloud only.`) };
  const sent = new Set<string>();
  const pair = { ...shared, onFileSent: (file: string) => sent.add(file) };
  let first: NamedResult | undefined;
  for (const entry of [...entries, ...withoutGuesses(entries[0])]) {
    const page = settings.open ?? entry.page ?? name;
    settings.onProgress?.(`Comparing ${page} before and after`);
    const result = await compareEntry(pair, entry).catch((error: unknown) => failedStage(error, pair));
    const shipping = result.verdict === 'proven' && !runsCommands(settings) && unshipped(sent, pair);
    // Another way in helps only if this one never led to a sign-in.
    if (result.verdict !== 'unproven' || result.same.length > 0 || result.step)
      return { name: page, ...result, ...(shipping && different(shipping)) };
    first ??= { name: page, ...result };
  }
  const hint = runsCommands(settings) ? 'Verify its own folder, or name its page with --open.' : BUILD_HINT;
  return first ?? { name, ...unproven(`No page that was served is known to run this login. ${hint}`) };
}

export async function compareFolders(folders: FolderPair, settings: VerifySettings): Promise<Comparison> {
  const stage = new Stage(settings);
  const [before, after] = [stage.version(folders.before, 'the old app'), stage.version(folders.after, 'the new app')];
  const oldClientIds = Object.fromEntries(Object.entries(folders.clientIds ?? {}).map(([old, now]) => [now, old]));
  const save = screenshotSaver(settings.screenshot);
  const browser = await launchBrowser(settings.browser);
  try {
    const targets = targetsOf(folders.logins, await before.serve(), settings);
    // The versions take turns at a server's one address. Otherwise a visit mostly waits, so two share a processor.
    const atOnce = settings.start === undefined ? Math.min(2 * availableParallelism(), MOST_AT_ONCE) : 1;
    const [inTurn, loginInTurn] = [pLimit(atOnce), pLimit(atOnce)];
    const shared = { browser, inTurn, settings, before, after, oldClientIds, givesUpNewTab: folders.givesUpNewTab };
    const results = await allOf(
      targets.map((target) => {
        const staysImplicit = folders.staysImplicit?.(target.login) ?? false;
        return loginInTurn(() => compareTarget({ ...shared, staysImplicit }, target));
      }),
    );
    const left = folders.logins.filter((login) => !targets.some((target) => target.login === login));
    return comparisonOf(
      results.map((result, index) => published(result, results.length > 1 ? `-${index + 1}` : '', save)),
      left.map(({ pages, file }) => `The login in ${pages[0] ?? file} was not tried, as --open names another page.`),
    );
  } catch (error) {
    return comparisonOf([published({ name: WHOLE_APP, ...failedStage(error, { after }) }, '', save)]);
  } finally {
    await Promise.all([browser.close(), stage.close()]);
  }
}
