// The first visit to the old app, which finds out what there is to compare.
import { withoutQuery } from '../http.js';
import type { StandIn } from '../stand-in.js';
import { loadWarnings, whyNotSignedIn } from '../steps.js';
import { signIn, signOutAction } from '../visit/sign-in.js';
import type { Action, Tab } from '../visit/tab.js';
import { Recorder, type Journey, type Recording, type Step } from './journey.js';
import { usesToken } from './view.js';

export interface Exploration {
  /** The first is the one that `stops` records. None if the app got no token. */
  journeys: Journey[];
  stops: Recording;
  /** How many steps lead up to the login page. */
  stepsToLogin: number;
  /** Why the app cannot be shown to be signed in. */
  doubt?: string;
  warnings: string[];
  standIn: StandIn;
  screenshot?: Buffer;
}

const MOST_OTHER_PAGES = 8;

const titleOf = (action: Action): string =>
  action.kind === 'click' ? `Click ${action.label ? `"${action.label}"` : action.selector}` : 'Open the page';

/** A reload, and the pages that may use the session. */
function laterSteps(tab: Tab, otherPages: string[], warnings: string[]): Step[] {
  const { app } = tab.plan;
  const pageOf = (url: string): string => withoutQuery(new URL(url)).replace(/index\.html$/, '');
  const passed = new Set(tab.seen.pages.map(({ url }) => pageOf(url)));
  const unseen = otherPages.filter((url) => !passed.has(pageOf(url)));
  if (unseen.length > MOST_OTHER_PAGES)
    warnings.push(`Only ${MOST_OTHER_PAGES} of its ${unseen.length} other pages were opened.`);
  const pages = unseen.slice(0, MOST_OTHER_PAGES).map((url): Step => {
    return { title: `Open ${withoutQuery(new URL(url)).slice(app.site.href.length)}`, action: { kind: 'open', url } };
  });
  if (!tab.standIn.issued.some((token) => tab.address.includes(token))) {
    return [{ title: 'Reload', action: { kind: 'reload' } }, ...pages];
  }
  warnings.push('A reload was not compared: the old app survives one by leaving the token in the address.');
  return pages;
}

function signOutJourney(signInSteps: Step[], action: Action): Journey {
  const [opening] = signInSteps;
  const leaving = { title: `${titleOf(action)} to sign out`, action, signsOut: true };
  return {
    covers: ['sign-out'],
    steps: [...signInSteps, leaving, { ...opening!, title: 'Come back after signing out' }],
  };
}

function faultJourneys(tab: Tab, toLogin: Step[]): Journey[] {
  const retitled = (title: string): Step[] => toLogin.with(-1, { ...toLogin.at(-1)!, title });
  const denial: Journey = { covers: ['a denied login'], steps: retitled('The login is denied'), fault: 'denial' };
  const newTab: Journey = {
    covers: ['a callback in a new tab'],
    steps: retitled('The login ends in a new tab'),
    fault: 'new-tab',
  };
  // A frame's or a popup's login has no way into another tab.
  return tab.plan.frame || tab.hasOpenedPopup ? [denial] : [denial, newTab];
}

export async function explore(tab: Tab, clicks: string[], otherPages: string[]): Promise<Exploration> {
  const { standIn } = tab;
  const recorder = new Recorder(tab, {});
  const { stops } = recorder;
  const steps: Step[] = [];
  const visit = await signIn(tab, {
    clicks,
    async afterAction(action) {
      steps.push({ title: titleOf(action), action });
      await recorder.record();
    },
  });
  const stepsToLogin = stops.findIndex(({ view }) => view.logins > 0) + 1;
  const warnings = [...tab.plan.app.warnings, ...loadWarnings(visit)];
  const exploration: Exploration = { journeys: [], stops, stepsToLogin, warnings, standIn };
  const isSignedIn = (): boolean => stops.some(({ view }) => usesToken(view));
  const isLooping = standIn.logins.some(({ refusal }) => refusal) || visit.ending === 'reloading';
  if (!isSignedIn() || isLooping || visit.notClicked) {
    exploration.doubt = whyNotSignedIn(visit);
    exploration.screenshot = await tab.screenshot();
  }
  // The implicit grant issues its token even if no page is there to take it.
  const hasNoCallbackPage = !isSignedIn() && (tab.seen.pages.at(-1)?.status ?? 0) >= 400;
  if (standIn.issued.length === 0 || isLooping || visit.notClicked || hasNoCallbackPage) return exploration;

  const signOut = await signOutAction(tab);
  const later = laterSteps(tab, otherPages, warnings);
  for (const step of later) await recorder.take(step);
  if (isSignedIn()) exploration.doubt = undefined;
  const covers = later.map(({ action, title }) => (action.kind === 'reload' ? 'a reload' : title.replace('Open ', '')));
  exploration.journeys = [
    { covers: ['sign-in', ...covers], steps: [...steps, ...later] },
    ...(signOut ? [signOutJourney(steps, signOut)] : []),
    ...faultJourneys(tab, steps.slice(0, stepsToLogin)),
  ];
  return exploration;
}
