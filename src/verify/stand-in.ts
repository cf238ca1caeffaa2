// Genesys Cloud after the deadline: no implicit grant, and PKCE (RFC 7636) checked strictly. Or as it is before then.
import { createHash, randomBytes } from 'node:crypto';
import { json, redirect, text, withCors, withHeaders, type BrowserRequest, type Reply } from './http.js';

export type Fault = 'wrong-state' | 'missing-state' | 'denial' | 'busy';

export interface StandInOptions {
  /** Redirect URIs must be on this origin. */
  origin: string;
  fault?: Fault;
  refuseFrames?: boolean;
  /** Allow what the deadline ends: the implicit grant, and a `plain` challenge. */
  beforeDeadline?: boolean;
  /** Starts the first code or token, so that a page can tell the first callback from later ones. */
  firstReplyMark?: string;
}

export interface LoginRequest {
  params: Record<string, string>;
  host: string;
  framed: boolean;
  time: number;
  refusal?: string;
  code?: string;
}

export interface Exchange {
  params: Record<string, string>;
  time: number;
  refusal?: string;
  token?: string;
}

export interface ApiCall {
  method: string;
  path: string;
  url: URL;
  /** The bearer token that it carried, good or not. */
  token?: string;
  refusal?: string;
}

/** An app that asks for more logins than this in one step is looping, and the stand-in stops it. */
export const MAX_LOGINS = 4;

const TOKEN_SECONDS = 86_400;
const USER = { id: 'stand-in-user', name: 'Stand-in User', email: 'user@example.com', username: 'user@example.com' };
// One shape for every API reply, with the fields that apps read first.
const API_REPLY = {
  ...USER,
  organization: { id: 'stand-in-organization', name: 'Stand-in Organization' },
  entities: [],
  participants: [],
  images: [],
  total: 0,
  pageCount: 0,
};

const randomId = (): string => randomBytes(24).toString('base64url');

/** `login.usw2.pure.cloud` and `api.usw2.pure.cloud` are one region. */
const regionOf = (host: string): string => host.slice(host.indexOf('.') + 1);

const isForm = ({ headers }: BrowserRequest): boolean =>
  /^application\/x-www-form-urlencoded\b/i.test(headers['content-type'] ?? '');

const formOf = ({ body }: BrowserRequest): URLSearchParams => new URLSearchParams(body.toString());

const isImplicit = ({ response_type: type = '' }: Record<string, string>): boolean => type.split(' ').includes('token');

function whyNotPkce(params: Record<string, string>): string | undefined {
  const { response_type: type = '', code_challenge: challenge, code_challenge_method: method } = params;
  if (isImplicit(params)) return 'The app asks for the implicit grant (response_type=token).';
  if (type !== 'code') return `response_type is "${type}", not "code".`;
  if (!challenge) return 'The request has no code_challenge.';
  if (method !== 'S256') return `code_challenge_method is ${method ? `"${method}"` : 'missing'}, not "S256".`;
  return /^[\w-]{43}$/.test(challenge) ? undefined : 'code_challenge is not a SHA-256 hash in base64url.';
}

function whyNoMatch(
  verifier: string,
  { code_challenge, code_challenge_method }: Record<string, string>,
): string | undefined {
  if (!/^[\w.~-]{43,128}$/.test(verifier)) return 'code_verifier is not 43 to 128 unreserved characters.';
  const challenge =
    code_challenge_method === 'S256' ? createHash('sha256').update(verifier).digest('base64url') : verifier;
  return challenge === code_challenge ? undefined : 'code_verifier does not match code_challenge.';
}

export class StandIn {
  readonly logins: LoginRequest[] = [];
  readonly exchanges: Exchange[] = [];
  readonly apiCalls: ApiCall[] = [];
  /** The query of each sign-out. */
  readonly logouts: URLSearchParams[] = [];
  /** Every access token that was given out. */
  readonly issued: string[] = [];
  /** The region of each access token that is good. */
  readonly tokens = new Map<string, string>();
  private readonly unusedCodes = new Map<string, LoginRequest>();
  private earlierLogins = 0;

  constructor(readonly options: StandInOptions) {}

  /** The user does something new, so the logins until now are no part of a loop. */
  beginStep(): void {
    this.earlierLogins = this.logins.length;
  }

  get loginsInStep(): LoginRequest[] {
    return this.logins.slice(this.earlierLogins);
  }

  answer(request: BrowserRequest): Reply {
    const { hostname, pathname, searchParams } = request.url;
    if (hostname.startsWith('api.')) return withCors(request, () => this.api(request));
    if (hostname.startsWith('login.')) {
      if (/^(\/oauth)?\/authorize\/?$/.test(pathname)) return this.authorize(request);
      if (pathname === '/oauth/token') return withCors(request, () => this.exchange(request));
      if (pathname === '/logout') {
        this.tokens.clear();
        this.logouts.push(searchParams);
        const next = searchParams.get('redirect_uri') ?? '';
        return this.isOnSite(next) ? redirect(new URL(next)) : text(200, 'Signed out.');
      }
    }
    return text(404, 'The stand-in for Genesys Cloud has no such address.');
  }

  private isOnSite(url: string): boolean {
    return URL.canParse(url) && new URL(url).origin === this.options.origin;
  }

  private authorize(request: BrowserRequest): Reply {
    const sent = request.method === 'POST' ? formOf(request) : request.url.searchParams;
    const params = Object.fromEntries(sent);
    const framed = /frame$/.test(String(request.headers['sec-fetch-dest']));
    const login: LoginRequest = { params, host: request.url.hostname, framed, time: Date.now() };
    this.logins.push(login);
    login.refusal = this.whyRefuseLogin(login, [...sent.keys()]);
    if (login.refusal) return text(400, `The stand-in for Genesys Cloud refused this login.\n\n${login.refusal}`);

    const { fault, firstReplyMark = '' } = this.options;
    const mark = this.logins.length === 1 ? firstReplyMark : '';
    const result = new URLSearchParams();
    if (fault === 'denial') {
      result.set('error', 'access_denied');
      result.set('error_description', 'The user declined');
    } else if (isImplicit(params)) {
      result.set('access_token', this.issueToken(login.host, mark));
      result.set('expires_in', String(TOKEN_SECONDS));
      result.set('token_type', 'bearer');
    } else {
      login.code = mark + randomId();
      this.unusedCodes.set(login.code, login);
      result.set('code', login.code);
    }
    const state = fault === 'wrong-state' ? randomId() : params.state;
    if (state && fault !== 'missing-state') result.set('state', state);

    const callback = new URL(params.redirect_uri ?? '');
    callback.hash = isImplicit(params) ? String(result) : '';
    if (!isImplicit(params)) callback.search += `${callback.search && '&'}${result}`;
    return redirect(callback);
  }

  private issueToken(loginHost: string, mark = ''): string {
    const token = mark + randomId();
    this.issued.push(token);
    this.tokens.set(token, regionOf(loginHost));
    return token;
  }

  private whyRefuseLogin({ params, framed }: LoginRequest, names: string[]): string | undefined {
    const { redirect_uri: redirectUri = '' } = params;
    const repeated = names.find((name, index) => names.indexOf(name) !== index);
    const isOldGrantAllowed = this.options.beforeDeadline && (isImplicit(params) || params.response_type === 'code');
    const grantFault = isOldGrantAllowed ? undefined : whyNotPkce(params);
    if (grantFault) return grantFault;
    if (repeated) return `The request has ${repeated} twice.`;
    if (/^(undefined|null|)$/.test(params.client_id ?? '')) return 'The request has no client_id.';
    if (!URL.canParse(redirectUri)) return `redirect_uri is "${redirectUri}", which is not a URL.`;
    if (!this.isOnSite(redirectUri)) {
      return `The redirect URI is ${redirectUri}, but the app is served at ${this.options.origin}. Set --site to match.`;
    }
    if (framed && this.options.refuseFrames) {
      return 'The app loads the login page in its frame. `fix --framed-login popup` moves it to a popup.';
    }
    if (this.loginsInStep.length > MAX_LOGINS) return 'The app loops through the login page.';
    return undefined;
  }

  private exchange(request: BrowserRequest): Reply {
    const params = Object.fromEntries(formOf(request));
    const exchange: Exchange = { params, time: Date.now() };
    if (this.exchanges.push(exchange) === 1 && this.options.fault === 'busy') {
      exchange.refusal = 'The token endpoint was busy.';
      return withHeaders(json(503, { error: 'temporarily_unavailable' }), { 'retry-after': '1' });
    }
    exchange.refusal = this.whyRefuseExchange(request, params);
    this.unusedCodes.delete(params.code ?? '');
    if (exchange.refusal) return json(400, { error: 'invalid_grant', error_description: exchange.refusal });

    exchange.token = this.issueToken(request.url.hostname);
    return json(200, { access_token: exchange.token, token_type: 'bearer', expires_in: TOKEN_SECONDS });
  }

  private whyRefuseExchange(request: BrowserRequest, params: Record<string, string>): string | undefined {
    const { code = '', code_verifier: verifier = '' } = params;
    const login = this.unusedCodes.get(code);
    if (request.method !== 'POST' || !isForm(request)) return 'The token request is not a URL-encoded POST.';
    if (params.client_secret || /^basic /i.test(request.headers.authorization ?? '')) {
      return 'The browser sends a client secret.';
    }
    if (params.grant_type !== 'authorization_code') return 'grant_type is not "authorization_code".';
    if (!login) return 'The code is unknown, or was used before.';
    if (login.host !== request.url.hostname) return `The code is from ${login.host}, not ${request.url.hostname}.`;
    const changed = ['client_id', 'redirect_uri'].find((name) => params[name] !== login.params[name]);
    if (changed) return `${changed} is not the one in the login request, ${login.params[changed]}.`;
    return whyNoMatch(verifier, login.params);
  }

  private api({ method, url, headers }: BrowserRequest): Reply {
    const token = /^bearer (.+)$/i.exec(headers.authorization ?? '')?.[1];
    const region = this.tokens.get(token ?? '');
    const call: ApiCall = { method, path: url.pathname, url, token };
    this.apiCalls.push(call);
    if (region === regionOf(url.hostname)) return json(200, API_REPLY);
    call.refusal = region ? `went to ${url.hostname} with a token from ${region}` : 'did not carry the access token';
    return json(401, { status: 401, code: 'bad.credentials', message: 'Invalid login credentials.' });
  }
}
