// Signs in to an app, finding its sign-in control where the user has named none.
import type { StandIn } from '../stand-in.js';
import type { Control } from './in-page.js';
import type { Action, Ending, Tab } from './tab.js';
import type { Observed, Stored } from './watch.js';

/** What a sign-in left behind, to be judged. */
export interface Visit {
  standIn: StandIn;
  seen: Observed;
  final: Stored;
  ending: Ending;
  hasControls: boolean;
  /** The selector that never matched anything to click. */
  notClicked?: string;
}

export interface SignInPlan {
  /** The controls that the user named, in order. */
  clicks: string[];
  /** Whether the rest of those can be left out. */
  isOver?(): boolean;
  /** Called once the app has finished reacting to an action. */
  afterAction?(action: Action): Promise<void>;
}

const MOST_GUESSES = 3;
// From the surest to the least sure.
const SIGN_IN = [/\/authorize\b/, /(log|sign)[ _-]?[io]n/i, /auth(ori[sz]|entic|\b)|connect|token/i];
const SIGN_OUT =
  /(log|sign)[ _-]?o(ut|ff)|(switch|change)[ _-]?(user|account)|end[ _-]?session|session\.(end|clear|destroy)/i;

export const isSignedIn = ({ apiCalls }: StandIn): boolean => apiCalls.some((call) => !call.refusal);

const clickOn = ({ selector, label }: Control): Action => ({ kind: 'click', selector, label });

/** Any other control could do anything, so one with no telling name is clicked only if it is the page's only one. */
function signInControl(controls: Control[], tried: Control[]): Control | undefined {
  const visible = controls.filter(({ isVisible, clues }) => isVisible && !SIGN_OUT.test(clues));
  const leadsAway = ({ clues }: Control): boolean => /https?:\/\//.test(clues) && !SIGN_IN[0]!.test(clues);
  const named = SIGN_IN.flatMap((words) => visible.filter(({ clues }) => words.test(clues)));
  const candidates = [...named, ...(visible.length === 1 ? visible : [])];
  return candidates
    .toSorted((a, b) => Number(leadsAway(a)) - Number(leadsAway(b)))
    .find((control) => !tried.some(({ clues }) => clues === control.clues));
}

export async function signOutAction(tab: Tab): Promise<Action | undefined> {
  const controls = (await tab.controls()).filter(({ clues }) => SIGN_OUT.test(clues));
  const control = controls.find(({ isVisible }) => isVisible) ?? controls[0];
  return control && clickOn(control);
}

/** Whether the login has come as far as it is expected to. */
export function hasOutcome({ standIn, plan: { fault }, handovers }: Tab): boolean {
  if (standIn.logins.some((login) => login.refusal)) return true;
  if (fault === 'denial') return standIn.logins.length > 0;
  const wasRefused = !fault && standIn.exchanges.length > 0 && standIn.issued.length === 0;
  return isSignedIn(standIn) || handovers.length > 0 || wasRefused;
}

export async function visitOf(tab: Tab): Promise<Visit> {
  const { standIn, seen, ending } = tab;
  const hasControls = (await tab.controls()).some(({ isVisible }) => isVisible);
  return { standIn, seen, ending, hasControls, final: await tab.stored() };
}

export async function signIn(tab: Tab, { clicks, isOver, afterAction }: SignInPlan): Promise<Visit> {
  const tried: Control[] = [];
  const named = [...clicks];

  async function guess(): Promise<Control | undefined> {
    const isNeeded = clicks.length === 0 && tab.standIn.logins.length === 0 && tried.length < MOST_GUESSES;
    return isNeeded ? signInControl(await tab.controls(), tried) : undefined;
  }

  async function take(action: Action): Promise<boolean> {
    if (!(await tab.act(action))) return false;
    const [next] = named;
    const canGoOn = async (): Promise<boolean> => (next === undefined ? Boolean(await guess()) : tab.shows(next));
    await tab.settle(async () => (hasOutcome(tab) && (next === undefined || isOver?.())) || canGoOn());
    await afterAction?.(action);
    return true;
  }

  let notClicked: string | undefined;
  await take({ kind: 'open', url: tab.plan.app.start.href });
  for (let selector; !notClicked && !isOver?.() && (selector = named.shift()) !== undefined;) {
    if (!(await take({ kind: 'click', selector }))) notClicked = selector;
  }
  for (let control; (control = await guess());) {
    tried.push(control);
    await take(clickOn(control));
  }
  return { ...(await visitOf(tab)), notClicked };
}
