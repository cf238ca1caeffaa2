// What the address that a login returns to must be for the code flow.
import type { Node } from '@babel/types';
import { pathOf, placeOf, type Place } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { searchAround } from '../../analysis/hosting/files.js';
import { queryDropsAround } from '../../analysis/hosting/server-redirects.js';
import { redirectPath } from '../../analysis/redirects.js';
import { valuesOf } from '../../analysis/sites/parameters.js';
import { lacksWebCrypto } from '../../analysis/sites/transport.js';
import { inputsOf } from '../../analysis/slice.js';
import { HOLE, textsOf } from '../../analysis/text.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { foundAround, remind } from './app.js';

export interface RedirectUri {
  place: Place;
  /** Each address that it may be. */
  texts: string[];
  value?: Node;
}

export const redirectUriIn = (value: Node): RedirectUri => ({ place: placeOf(value), texts: textsOf(value), value });

export const redirectUrisOf = ({ requests, sdkLogins }: Flow): RedirectUri[] => [
  ...requests.flatMap((request): RedirectUri | RedirectUri[] => {
    const parameters = request.parameters('redirect_uri');
    if (!parameters.length) return { place: request.place, texts: request.values('redirect_uri') };
    return parameters.map((parameter) => ({ ...parameter, texts: valuesOf(parameter) }));
  }),
  ...sdkLogins.flatMap(({ redirectUri }) => (redirectUri ? redirectUriIn(redirectUri) : [])),
];

/** The parts of `location` that go into the address. */
const locationPartsIn = ({ value }: RedirectUri): string[] =>
  (value ? inputsOf(value) : []).flatMap((input) => /\blocation\.(\w+)$/.exec(pathOf(input) ?? '')?.[1] ?? []);

const PLAIN_SITE =
  /\blisten (?:\S{1,50}:)?80\b|<VirtualHost [^>\n]{1,50}:80>|s3[-_](?:bucket_)?website|WebsiteConfiguration/;
const HAS_TLS = /\b443\b|\bssl|cloudfront|x.forwarded.proto/i;

const plainSitesAround = searchAround(PLAIN_SITE, (text, path) => (HAS_TLS.test(text) ? [] : [{ path }]));

function checkTransport(uri: RedirectUri, all: RedirectUri[], flow: Flow, rewrite: Rewrite): void {
  const plain = uri.texts.find(lacksWebCrypto)?.replaceAll(HOLE, '…');
  const inSameFile = all.filter(({ place }) => place.path === uri.place.path);
  if (plain && inSameFile.every(({ texts }) => texts.length && texts.every(lacksWebCrypto))) {
    decline(
      `the redirect URI is plain HTTP, where browsers offer no Web Crypto; serve the app at ${plain.replace(/^http/i, 'https')} and use that, then run fix again`,
      uri.place,
    );
  }
  const [plainSite] = uri.texts.some((text) => text.startsWith(HOLE)) ? foundAround(flow, plainSitesAround) : [];
  if (!plain && !plainSite && !uri.texts.some((text) => text.startsWith(`http://${HOLE}`))) return;
  const sign = plain ?? (plainSite && `see ${plainSite.path}`);
  const text = `This redirect URI may be plain HTTP${sign ? ` (${sign})` : ''}. PKCE needs Web Crypto, which browsers offer only on HTTPS and localhost.`;
  remind(text, uri.place, flow, rewrite);
}

function checkServerRedirects(uri: RedirectUri, flow: Flow, rewrite: Rewrite): void {
  const drops = foundAround(flow, queryDropsAround);
  const parts = drops.length ? locationPartsIn(uri) : [];
  // The page that is showing was not answered with a redirect.
  if (!drops.length || parts.includes('href') || parts.includes('pathname')) return;
  const paths = uri.texts.map((text) => {
    if (parts.length && text.endsWith(HOLE)) return '/';
    return redirectPath(text)?.replace(/^[^/]*\/?/, '/');
  });
  for (const drop of drops) {
    const path = paths.find((candidate) => candidate && drop.routes.includes(candidate));
    if (path) {
      decline(
        `the login returns to ${path}, and this redirect from there would drop the code, which comes in the query; ${drop.remedy}, or make its target the redirect URI, then run fix again`,
        drop,
      );
    }
    if (paths.includes(undefined) && drop.routes.includes('/')) {
      const text = `This redirect drops the query, and with it the code. If the redirect URI is the site's root, ${drop.remedy}.`;
      remind(text, drop, flow, rewrite);
    }
  }
}

function nameSpotifyBan({ place, texts }: RedirectUri, flow: Flow, rewrite: Rewrite): void {
  const local = flow.providerId === 'spotify' && texts.find((text) => /^https?:\/\/localhost\b/.test(text));
  if (!local) return;
  const allowed = local.replace('localhost', '127.0.0.1').replaceAll(HOLE, '…');
  const text = `Spotify refuses localhost in a redirect URI. Register ${allowed}, use it here, and open the app at that host.`;
  remind(text, place, flow, rewrite);
}

export function checkRedirectUris(uris: RedirectUri[], flow: Flow, rewrite: Rewrite, { usesQuery = true } = {}): void {
  for (const uri of uris.filter(({ texts }) => texts.length)) {
    checkTransport(uri, uris, flow, rewrite);
    if (usesQuery) checkServerRedirects(uri, flow, rewrite);
    nameSpotifyBan(uri, flow, rewrite);
  }
}
