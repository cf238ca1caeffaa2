// What the user and the servers have seen of an app at the end of a step, in a form that two visits can share.
import { unique } from '../../model/collections.js';
import type { ApiCall, LoginRequest } from '../stand-in.js';
import { TOKEN_TESTS } from '../steps.js';
import type { Ending, Tab } from '../visit/tab.js';

/** The lists hold all that has happened since the visit began. */
export interface View {
  text: string;
  address: string;
  /** The fragment, unless it is the reply to a login. */
  route?: string;
  calls: string[];
  /** The first login request of this step. */
  login?: string;
  logins: number;
  /** The stand-in refused a login request as malformed. */
  wasRefused: boolean;
  logouts: string[];
  errors: string[];
  alarms: string[];
  hasToken: boolean;
  /** A token from before the sign-out is still stored, or was used in this step. */
  keepsSession: boolean;
  ending: Ending;
}

/** Where the session stood when the user signed out. */
export interface SignOut {
  tokens: string[];
  /** The number of API calls before the present step. */
  earlierCalls: number;
}

export const TOKEN = '‹token›';
const PKCE_PARAMETERS = ['response_type', 'state', 'code_challenge', 'code_challenge_method'];
const REPLY = /access_token=|error=/;
/** The SDK leaves a denial where it came: in the fragment before, and at the end of the query with its own PKCE. */
const DENIAL_IN_QUERY = /[?&]error=access_denied&error_description=[^&]*(&state=[^&]*)?$/;
/** Milliseconds since 1970, as in a cache-busting parameter. */
const TIMESTAMP = /\b1\d{12}\b/g;

const describeCall = ({ method, url }: Pick<ApiCall, 'method' | 'url'>): string =>
  `${method} ${url.host}${url.pathname}${url.search.replace(TIMESTAMP, '‹time›')}`;

function describeLogin({ host, params }: LoginRequest): string {
  const own = Object.entries(params).filter(([name]) => !PKCE_PARAMETERS.includes(name));
  const pairs = own.map(([name, value]) => `${name}=${name === 'redirect_uri' ? value.split('#')[0] : value}`);
  return [host, ...pairs.sort()].join(' ');
}

async function keepsSession(tab: Tab, { tokens, earlierCalls }: SignOut): Promise<boolean> {
  const { localStorage, sessionStorage, cookies } = await tab.stored();
  const used = tab.standIn.apiCalls.slice(earlierCalls).map(({ token = '' }) => token);
  return [...localStorage, ...sessionStorage, ...cookies, ...used].some((text) =>
    tokens.some((token) => text.includes(token)),
  );
}

/** Each client id in `clientIds` is shown as the one that it maps to. */
export async function viewOf(tab: Tab, clientIds: Record<string, string>, signOut?: SignOut): Promise<View> {
  const text = await tab.text();
  const { standIn, seen, handovers, address, ending } = tab;
  const aliases = [...standIn.issued.map((token) => [token, TOKEN] as const), ...Object.entries(clientIds)];
  const plain = (value: string): string =>
    aliases.reduce((rest, [name, alias]) => rest.replaceAll(name, () => alias), value);

  const apiCalls = standIn.apiCalls.filter(({ method, path }) => method !== 'GET' || !TOKEN_TESTS.includes(path));
  const calls = [
    ...apiCalls.map((call) => describeCall(call) + (call.refusal ? ' (refused)' : '')),
    ...handovers.map(describeCall),
  ];
  const [page = '', fragment = ''] = address.split(/#(.*)/);
  const [login] = standIn.loginsInStep;
  return {
    text: plain(text),
    address: plain(page.replace(DENIAL_IN_QUERY, '')),
    route: REPLY.test(fragment) ? undefined : plain(fragment),
    calls: unique(calls.map(plain)).sort(),
    login: login && plain(describeLogin(login)),
    logins: standIn.logins.length,
    wasRefused: standIn.logins.some(({ refusal }) => refusal),
    logouts: standIn.logouts.map((query) =>
      plain(
        [...query]
          .map((pair) => pair.join('='))
          .sort()
          .join(' ') || 'no parameters',
      ),
    ),
    errors: [...seen.errors].map(plain),
    alarms: [...seen.alarms].map(plain),
    hasToken: standIn.issued.length > 0,
    keepsSession: signOut !== undefined && (await keepsSession(tab, signOut)),
    ending,
  };
}

/** Whether anything shows that the app itself had the token in hand. */
export const usesToken = ({ calls, text }: View): boolean =>
  text.includes(TOKEN) || calls.some((call) => !call.endsWith('(refused)'));
