// How the new app differs from the old one at one step. What the old app did on any of its visits is no difference.
import { count } from '../../report/wording.js';
import { excerpts, isAlike } from './noise.js';
import type { Difference, DifferenceKind } from './types.js';
import type { View } from './view.js';

export interface Expectation {
  /** The old app at this step, on one visit or two. */
  views: View[];
  /** The old app at the end of those visits: a fault may come a step earlier or later. */
  lastViews: View[];
  extraLogins: number;
}

const MOST_OF_A_KIND = 3;

/** Numbers, and the short names that a minifier gives, change from one build to the next. */
const gistOf = (message: string): string => message.replace(/\d+/g, '0').replace(/(?<![\w$])[\w$]{1,2}(?![\w$])/g, '_');

function newMessages(messages: string[], known: string[]): string[] {
  const gists = known.map(gistOf);
  // A page that is still being parsed may show part of a line.
  return messages.filter((message) => !gists.some((gist) => gist.includes(gistOf(message)))).slice(0, MOST_OF_A_KIND);
}

function* faults(view: View, { views, lastViews, extraLogins }: Expectation): Generator<Difference> {
  const isNew = (holds: (each: View) => boolean): boolean => holds(view) && !views.some(holds);
  if (isNew(({ hasToken }) => !hasToken)) yield { kind: 'sign-in', message: 'The app does not sign in.' };
  if (isNew(({ ending }) => ending === 'reloading')) yield { kind: 'reloading', message: 'The page keeps reloading.' };
  for (const after of newMessages(
    view.errors,
    lastViews.flatMap(({ errors }) => errors),
  )) {
    yield { kind: 'error', message: 'The page has a new uncaught error.', after };
  }
  const passing = view.alarms.filter((alarm) => !view.text.includes(alarm));
  for (const after of newMessages(
    passing,
    lastViews.flatMap(({ alarms }) => alarms),
  )) {
    yield { kind: 'error-screen', message: 'A new error or dialog shows on the way.', after };
  }
  if (isNew(({ keepsSession }) => keepsSession)) {
    yield { kind: 'session', message: 'Signing out leaves the session: the old token is still stored or used.' };
  }
  const logins = Math.max(...views.map((each) => each.logins));
  if (view.logins > logins + extraLogins) {
    const [before, after] = [count(logins, 'login'), count(view.logins, 'login')];
    yield { kind: 'logins', message: 'The app goes to the login page more often.', before, after };
  }
}

function* changedCalls({ calls }: View, views: View[]): Generator<Difference> {
  if (
    isAlike(
      calls.join(' '),
      views.map((old) => old.calls.join(' ')),
    )
  )
    return;
  const oldCalls = views.at(-1)!.calls;
  const only = (some: string[], others: string[]): string =>
    some
      .filter((call) => !others.includes(call))
      .slice(0, MOST_OF_A_KIND)
      .join(', ');
  yield {
    kind: 'calls',
    message: 'The API calls differ.',
    before: only(oldCalls, calls),
    after: only(calls, oldCalls),
  };
}

export function differencesOf(view: View, expectation: Expectation): Difference[] {
  const { views } = expectation;
  /** A fact that a visit does not have, such as the login of a step with none, is not compared. */
  function changed(kind: DifferenceKind, message: string, factOf: (each: View) => string | undefined): Difference[] {
    const [fact, known] = [factOf(view), views.flatMap((old) => factOf(old) ?? [])];
    if (fact === undefined || known.length === 0 || isAlike(fact, known)) return [];
    return [{ kind, message, ...excerpts(known.at(-1)!, fact) }];
  }
  const hasRoute = views.every(({ route }) => route);
  return [
    ...faults(view, expectation),
    ...changed('login', 'The login request differs.', ({ login }) => login),
    ...changed('logouts', 'The sign-out request differs.', ({ logouts }) => logouts.join(', ')),
    ...changedCalls(view, views),
    ...changed('address', 'The address differs.', ({ address, route }) =>
      hasRoute && route ? `${address}#${route}` : address,
    ),
    ...changed('text', "The page's text differs.", ({ text }) => text),
  ];
}
