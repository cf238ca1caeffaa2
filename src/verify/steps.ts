// Judges visits. Each check says what it saw when it passes, and why when it fails.
import { maskSecrets } from '../report/mask.js';
import { otherProviderAt } from './hosts.js';
import { withoutQuery } from './http.js';
import { MAX_LOGINS, type Fault } from './stand-in.js';
import { isSignedIn, type Visit } from './visit.js';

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
// The SDK and the runtime helper call this to test a token, whether or not the app goes on to use it.
const TOKEN_TEST = '/api/v2/tokens/me';

const verifiersOf = ({ standIn }: Visit): string[] => standIn.exchanges.flatMap((e) => e.params.code_verifier || []);
const tokensOf = ({ standIn }: Visit): string[] => standIn.exchanges.flatMap((e) => e.token ?? []);
const holds = (places: string[], secrets: string[]): boolean =>
  secrets.some((secret) =>
    places.some((place) => place.includes(secret) || place.includes(encodeURIComponent(secret))),
  );
// The timeout may cut a slow loop short.
const loops = ({ standIn, settled }: Visit): boolean => standIn.logins.length > (settled ? MAX_LOGINS : 2);

function whyNoLogin({ seen, notClicked }: Visit): string {
  const elsewhere = [...seen.missing].map((url) => otherProviderAt(new URL(url))).find(Boolean);
  if (elsewhere) return `The app goes to ${elsewhere.name}, and verify stands in for Genesys Cloud only.`;
  const [page] = seen.pages.filter(({ status }) => status >= 400);
  if (page) return `The app did not start a login: ${page.url} answered ${page.status}.`;
  if (notClicked !== undefined) return `Found nothing to click that matches ${notClicked}.`;
  if (seen.missing.size || seen.errors.size) return 'The app did not start a login. The warnings may say why.';
  return 'The app did not start a login. If it has a sign-in control, name it with --click.';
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
    return fail(`The code came to ${address}, but the app did not send it to /oauth/token on the login host.`);
  }
  if (loops(visit) && standIn.tokens.size > 0)
    return fail('The app gets a token, then starts the login again, in a loop.');
  return pass(`Took the code at ${address}.`);
};

const exchange: Check = ({ standIn }) => {
  const refusal = standIn.exchanges.find((attempt) => attempt.refusal)?.refusal;
  return refusal ? fail(refusal) : pass('The verifier matched the challenge, and no secret was sent.');
};

const api: Check = ({ standIn, notClicked }) => {
  const accepted = standIn.apiCalls.filter((call) => !call.refusal);
  const refused = standIn.apiCalls.findLast((call) => call.refusal);
  const call = accepted.find(({ path }) => path !== TOKEN_TEST) ?? refused ?? accepted[0];
  if (call?.refusal) return fail(`${call.method} ${call.path} ${call.refusal}.`);
  if (call) return pass(`${call.method} ${call.path} carried the token.`);
  if (notClicked !== undefined) return fail(`Found nothing to click that matches ${notClicked}.`);
  return fail('The app got a token, but made no API call with it. If that takes a click, add it with --click.');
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

/** In order: each needs the one before it. */
export const SIGN_IN_CHECKS = { request, callback, exchange, api, storage };

export const FAULT_CHECKS: Record<Fault, Check> = {
  'wrong-state': refuses('the wrong state'),
  'missing-state': refuses('no state'),
  denial,
  busy,
};

/** What deserves a look, but does not stop the login. */
export function warningsOf(visit: Visit): string[] {
  const { standIn, seen, final } = visit;
  const codes = standIn.logins.flatMap((login) => login.code ?? []);
  const secrets = [...tokensOf(visit), ...verifiersOf(visit)];
  const signedIn = isSignedIn(standIn);
  const scripts = [...seen.missing].map((url) => withoutQuery(new URL(url)));
  return [
    ...scripts.slice(0, 5).map((url) => `Did not load ${url}. --map URL=FILE serves it from disk.`),
    ...[...seen.errors].slice(0, 5).map((error) => `Error in the page: ${maskSecrets(error).slice(0, 300)}`),
    standIn.logins.some((login) => login.framed && !login.refusal) &&
      'The login page loads in the frame, which Genesys is retiring. --strict-frame rehearses that.',
    verifiersOf(visit).some((verifier) => verifier.length < LENGTH_OF_64_BYTES) &&
      'The verifier holds fewer than 64 random bytes.',
    holds([...seen.logs, ...seen.errors], secrets) && 'The token or the verifier is written to the console.',
    signedIn && holds(final.addresses, codes) && 'The used code stays in the address, so a reload will send it again.',
    signedIn &&
      standIn.apiCalls.every((call) => call.path === TOKEN_TEST) &&
      'The only API call was the test of the token.',
  ].filter((warning) => warning !== false);
}
