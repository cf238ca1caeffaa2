import { unique } from '../model/collections.js';
import { GENESYS_DOMAINS } from '../providers/genesys.js';
import { reply, withHeaders, type Reply } from './http.js';

/** `strict` is the worst that a widget meets: its frame has no storage, and the login page refuses frames. */
export type Framing = 'plain' | 'strict';

const SANDBOX = 'allow-scripts allow-same-origin allow-forms allow-modals allow-popups';

/** The address of the page that embeds the app. */
export function hostPageUrl(site: URL, framing: Framing): URL {
  // The profile blocks storage in a cross-site frame. Another port is cross-origin, but keeps its storage.
  if (framing === 'strict') return new URL('https://apps.mypurecloud.com/pkce-migrate-frame');
  const url = new URL('/pkce-migrate-frame', site);
  url.port = site.port === '4430' ? '4431' : '4430';
  return url;
}

export function hostPage(start: URL): Reply {
  const source = start.href.replace(/[&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const frame = `<iframe src="${source}" sandbox="${SANDBOX}" style="width: 98vw; height: 96vh"></iframe>`;
  return reply(200, 'text/html; charset=utf-8', `<!doctype html><title>Host page</title>${frame}`);
}

/** The origins from which a widget may expect its host's messages: any that its address or its login names. */
export function genesysOrigins(start: URL, loginHosts: string[]): string[] {
  const hints = [...start.searchParams.values(), ...loginHosts];
  const named = GENESYS_DOMAINS.filter((domain) => hints.some((hint) => `.${hint}`.endsWith(`.${domain}`)));
  return unique(['mypurecloud.com', ...named]).map((domain) => `https://apps.${domain}`);
}

/** The plain host page is not at Genesys's address, so a policy that lets only Genesys embed the app must not stop it. */
export function embeddable(page: Reply): Reply {
  const policy = page.headers['content-security-policy']?.replace(/frame-ancestors[^;,]*/gi, '');
  return policy === undefined ? page : withHeaders(page, { 'content-security-policy': policy });
}
