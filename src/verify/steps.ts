// Judges visits. Each check says what it saw when it passes, and why when it fails.
import { unique } from '../model/collections.js';
import { maskSecrets } from '../report/mask.js';
import { otherProviderAt } from './hosts.js';
import { withoutQuery } from './http.js';
import { MAX_LOGINS, type Fault } from './stand-in.js';
import { isSignedIn, type Visit } from './visit/sign-in.js';

export type StepId = 'request' | 'callback' | 'exchange' | 'api' | 'storage' | Fault;

export interface Step {
  id: StepId;
  /** `skipped`: an earlier step failed, so this one could not be tried. */
  status: 'pass' | 'fail' | 'skipped';
  message: string;
}

type Verdict = Omit<Step, 'id'>;
type Check = (visit: Visit) => Verdict;

const pass = (message: string): Verdict => ({ status: 'pass', message });
const fail = (message: string): Verdict => ({ status: 'fail', message });

const LENGTH_OF_64_BYTES = 86;
/** The SDK and the runtime helper call these to test a token, whether or not the app goes on to use it. */
export const TOKEN_TESTS = ['/api/v2/tokens/me', '/api/v2/authorization/permissions'];
export const TIMED_OUT =
  'The time for a step ran out while the app was still loading. --timeout SECONDS gives it longer.';
export const CLIENT_NOT_CHECKED =
  'The real OAuth client was not checked: this login was against a local stand-in. ' +
  'Its grant type must be Code Authorization / PKCE, and it must list the redirect URI.';

const verifiersOf = ({ standIn }: Visit): string[] => standIn.exchanges.flatMap((e) => e.params.code_verifier || []);
const tokensOf = ({ standIn }: Visit): string[] => standIn.exchanges.flatMap((e) => e.token ?? []);
const holds = (places: string[], secrets: string[]): boolean =>
  secrets.some((secret) =>
    places.some((place) => place.includes(secret) || place.includes(encodeURIComponent(secret))),
  );
const loops = ({ standIn, ending }: Visit): boolean =>
  standIn.loginsInStep.length > MAX_LOGINS || ending === 'reloading';
const firstError = ({ seen }: Visit): string | undefined => [...seen.errors][0]?.slice(0, 300);

/** What kept the app from going on, where the browser saw a cause. Each names the flag that would help. */
function obstacle(visit: Visit): string | undefined {
  const { seen, ending, notClicked } = visit;
  if (ending === 'timeout') return TIMED_OUT;
  if (ending === 'reloading') return 'The page keeps reloading.';
  if (notClicked !== undefined) return `Found nothing to click that matches ${notClicked}.`;
  const error = firstError(visit);
  const scripts = [...seen.missing].slice(0, 3).map((url) => withoutQuery(new URL(url)));
  // A script that is missing matters little unless the page trips over its absence, or has nothing else to offer.
  if (scripts.length === 0 || (!error && visit.hasControls)) return error && `The page threw "${maskSecrets(error)}".`;
  const isOwn = scripts.every((url) => new URL(url).origin === visit.standIn.options.origin);
  const hint = isOwn
    ? 'If a build makes it, give --build; if the app is served under a path, --site.'
    : '--map URL=FILE serves it from disk.';
  return `${error ? `The page threw "${maskSecrets(error)}", and did` : 'It did'} not load ${scripts.join(', ')}. ${hint}`;
}

function whyNoLogin(visit: Visit): string {
  const { seen, hasControls } = visit;
  const elsewhere = [...seen.missing].map((url) => otherProviderAt(new URL(url))).find(Boolean);
  if (elsewhere) return `The app goes to ${elsewhere.name}, and verify stands in for Genesys Cloud only.`;
  const [page] = seen.pages.filter(({ status }) => status >= 400);
  if (page) return `The app did not start a login: ${page.url} answered ${page.status}.`;
  const hint = hasControls
    ? 'If it has a sign-in control, name it with --click.'
    : 'If it needs launch parameters or another page, give them with --open.';
  return `The app did not start a login. ${obstacle(visit) ?? hint}`;
}

/** The server's redirect that a callback did not get through. */
function lostQuery({ seen }: Visit, codes: string[]): string | undefined {
  const lost = seen.pages.find(({ url, location }) => holds([url], codes) && location && !holds([location], codes));
  if (!lost?.location) return undefined;
  const [from, to] = [new URL(lost.url), new URL(lost.location, lost.url)].map(withoutQuery);
  return `The ${lost.status} redirect from ${from} to ${to} drops the query, and with it the code.`;
}

const request: Check = (visit) => {
  const logins = visit.standIn.logins.slice(0, MAX_LOGINS);
  const [first] = logins;
  if (!first) return fail(whyNoLogin(visit));
  const refusal = logins.find((login) => login.refusal)?.refusal;
  return refusal
    ? fail(refusal)
    : pass(`Asked ${first.host} for a code with S256, as client ${first.params.client_id}.`);
};

const callback: Check = (visit) => {
  const { standIn, seen } = visit;
  const codes = standIn.logins.flatMap((login) => login.code ?? []);
  const address = withoutQuery(new URL(standIn.logins[0]?.params.redirect_uri ?? ''));
  const page = seen.pages.find(({ url, status }) => holds([url], codes) && (status < 300 || status >= 400));
  if (page && page.status >= 400) return fail(`The redirect URI, ${address}, answered ${page.status}.`);
  if (standIn.exchanges.length === 0) {
    const unsent = `The code came to ${address}, but the app did not send it to /oauth/token on the login host.`;
    return fail(lostQuery(visit, codes) ?? (visit.ending === 'timeout' ? TIMED_OUT : unsent));
  }
  if (loops(visit) && standIn.tokens.size > 0)
    return fail('The app gets a token, then starts the login again, in a loop.');
  return pass(`Took the code at ${address}.`);
};

const exchange: Check = ({ standIn }) => {
  const refusal = standIn.exchanges.find((attempt) => attempt.refusal)?.refusal;
  return refusal ? fail(refusal) : pass('The verifier matched the challenge, and no secret was sent.');
};

const unusedToken = (visit: Visit): string =>
  `The app got a token, but made no API call with it. ${obstacle(visit) ?? 'If that takes a click, add it with --click.'}`;

const api: Check = (visit) => {
  const { standIn } = visit;
  const accepted = standIn.apiCalls.filter((call) => !call.refusal);
  const refused = standIn.apiCalls.findLast((call) => call.refusal);
  const call = accepted.find(({ path }) => !TOKEN_TESTS.includes(path)) ?? refused ?? accepted[0];
  if (call?.refusal) return fail(`${call.method} ${call.path} ${call.refusal}.`);
  if (call) return pass(`${call.method} ${call.path} carried the token.`);
  return fail(unusedToken(visit));
};

const storage: Check = (visit) => {
  const { seen, final } = visit;
  const places = {
    localStorage: [...seen.localStorage, ...final.localStorage],
    'a cookie': final.cookies,
    'a URL': [...seen.urls, ...final.addresses],
  };
  const faults = Object.entries({ token: tokensOf(visit), verifier: verifiersOf(visit) }).flatMap(([name, secrets]) =>
    Object.entries(places).flatMap(([place, values]) =>
      holds(values, secrets) ? `The ${name} is put in ${place}.` : [],
    ),
  );
  if (holds(final.sessionStorage, verifiersOf(visit))) faults.push('The verifier is still stored after the exchange.');
  return faults.length
    ? fail(faults.join(' '))
    : pass('No token or verifier in localStorage, cookies or URLs; the verifier is cleared.');
};

/** A visit with a fault shows nothing unless its login got as far as that fault. */
const afterLogin =
  (check: Check): Check =>
  (visit) => {
    const start = request(visit);
    return start.status === 'pass' ? check(visit) : start;
  };

const refuses = (what: string): Check =>
  afterLogin((visit) => {
    if (!visit.standIn.logins[0]?.params.state) return fail('The login request has no state to check.');
    if (visit.standIn.exchanges.length > 0) return fail(`The app exchanged the code from a callback with ${what}.`);
    return loops(visit)
      ? fail(`A callback with ${what} makes the app loop.`)
      : pass(`Refused a callback with ${what}.`);
  });

const denial = afterLogin((visit) =>
  loops(visit)
    ? fail('A denied login makes the app loop through the login page.')
    : pass('A denied login does not loop.'),
);

const busy = afterLogin(({ standIn }) =>
  isSignedIn(standIn)
    ? pass('Signed in after a 503 from the token endpoint.')
    : fail('The app did not sign in after one 503 from the token endpoint.'),
);

export const skipped = (id: StepId): Step => ({ id, status: 'skipped', message: 'Not tried.' });

/** In order: each needs the one before it. */
export function signInSteps(visit: Visit): Step[] {
  let stopped = false;
  return Object.entries({ request, callback, exchange, api, storage }).map(([id, check]) => {
    if (stopped) return skipped(id as StepId);
    const verdict = check(visit);
    stopped = verdict.status === 'fail';
    return { id: id as StepId, ...verdict };
  });
}

/** For a visit, with either grant, that did not end with a token in use. */
export function whyNotSignedIn(visit: Visit): string {
  const { standIn, seen } = visit;
  const failure = signInSteps(visit).find(({ status }) => status === 'fail');
  if (standIn.issued.length === 0 || failure?.id === 'request') return failure?.message ?? '';
  if (loops(visit)) return 'The app gets a token, then starts the login again, in a loop.';
  const page = seen.pages.findLast(({ status }) => status >= 400);
  return page
    ? `After the login, ${withoutQuery(new URL(page.url))} answered ${page.status}. --site sets where the app is served.`
    : unusedToken(visit);
}

export const FAULT_CHECKS: Record<Fault, Check> = {
  'wrong-state': refuses('the wrong state'),
  'missing-state': refuses('no state'),
  denial,
  busy,
};

export function loadWarnings({ seen }: Visit): string[] {
  const scripts = unique([...seen.missing].map((url) => withoutQuery(new URL(url))));
  const rest = scripts.length > 5 ? ` and ${scripts.length - 5} more` : '';
  return scripts.length
    ? [`Did not load ${scripts.slice(0, 5).join(', ')}${rest}. --map URL=FILE serves a URL from disk.`]
    : [];
}

/** What deserves a look, but does not stop the login. */
export function warningsOf(visit: Visit): string[] {
  const { standIn, seen, final } = visit;
  const codes = standIn.logins.flatMap((login) => login.code ?? []);
  const secrets = [...tokensOf(visit), ...verifiersOf(visit)];
  const signedIn = isSignedIn(standIn);
  return [
    ...loadWarnings(visit),
    ...[...seen.errors].slice(0, 5).map((error) => `Error in the page: ${maskSecrets(error).slice(0, 300)}`),
    standIn.logins.some((login) => login.framed && !login.refusal) &&
      'The login page loads in the frame, which Genesys is retiring. --strict-frame rehearses that.',
    verifiersOf(visit).some((verifier) => verifier.length < LENGTH_OF_64_BYTES) &&
      'The verifier holds fewer than 64 random bytes.',
    holds([...seen.logs, ...seen.errors], secrets) && 'The token or the verifier is written to the console.',
    signedIn && holds(final.addresses, codes) && 'The used code stays in the address, so a reload will send it again.',
    signedIn &&
      standIn.apiCalls.every((call) => TOKEN_TESTS.includes(call.path)) &&
      'The only API call was the test of the token.',
  ].filter((warning) => warning !== false);
}
