import { currentAddress, page } from './page.js';
import { loginReply } from './reply.js';
import { quietly } from './storage.js';

type Place = Record<string, unknown>;

/** Code that takes fields by their position expects Genesys Cloud's order. */
const FIRST_FIELDS = ['access_token', 'expires_in', 'token_type', 'error', 'error_description'];

/** The pairs that the app has been shown. They are known to a later call, by when the reply may be cleared. */
const shown = page as { shownPairs?: string[] };

/** Each location of React Router is a snapshot, so it keeps the reply that it once had. */
const snapshots = new WeakMap<object, object>();

function replyAsFragment(): string {
  const reply = loginReply({ encoded: true });
  const fields = FIRST_FIELDS.concat(Object.keys(reply).filter((field) => FIRST_FIELDS.indexOf(field) < 0));
  const pairs = fields.filter((field) => reply[field]).map((field) => `${field}=${String(reply[field])}`);
  if (pairs.length) shown.shownPairs = pairs;
  return pairs.join('&');
}

function withFragment(address: string, fragment: string): string {
  return `${address.replace(/#.*/, '')}#${fragment}`;
}

function placeWithFragment(place: Place, fragment: string): object {
  const copy: Place = {};
  for (const name in place) {
    const value = place[name];
    copy[name] = typeof value === 'function' ? value.bind(place) : value;
    if (/^(hash|href|fullPath)$/.test(name)) copy[name] = withFragment(String(value), fragment);
  }
  if ('href' in place) copy['toString'] = () => String(copy['href']);
  const view = new Proxy(copy, { set: (_, name, value) => Reflect.set(place, name, withoutLoginReply(value)) });
  if ('key' in place) snapshots.set(place, view);
  return view;
}

/**
 * A hash, an address or a location, with the login's reply as its fragment. With no reply it is returned as it is.
 * `bare` is for a router that gives the fragment decoded and without its `#`.
 */
export function withLoginReply<Address>(address: Address, options: { bare?: boolean } = {}): Address {
  const given: unknown = address;
  const snapshot = snapshots.get(given as object);
  const fragment = snapshot ? '' : replyAsFragment();
  let result = snapshot || given;
  if (fragment && options.bare) result = decodeURIComponent(fragment);
  else if (fragment && given && typeof given === 'object') result = placeWithFragment(given as Place, fragment);
  // Some routers give an empty hash as undefined.
  else if (fragment) result = withFragment(typeof given === 'string' ? given : '', fragment);
  return result as Address;
}

/** Takes out what `withLoginReply` put in, so that no token goes back into an address. */
export function withoutLoginReply<Address>(address: Address): Address {
  const text = quietly(() => String(address)) || '';
  const pairs = shown.shownPairs || [];
  // The app may have decoded the pairs, or encoded them anew.
  const spellings = (pair: string): string[] => [pair, decodeURIComponent(pair), String(new URLSearchParams(pair))];
  if (!pairs.length || !spellings(pairs[0] as string).some((pair) => text.includes(pair))) return address;
  const start = text.indexOf('#') + 1;
  let rest = text.slice(start);
  pairs.forEach((pair) => {
    // Bare pairs may be the state of the next login, in which the app looks for its own state again.
    if (!start && pair.startsWith('state=')) return;
    const found = spellings(pair).find((spelling) => rest.includes(spelling));
    if (found) rest = rest.replace(rest.includes(`${found}&`) ? `${found}&` : found, '');
  });
  const clean = (text.slice(0, start) + rest).replace(/#?&?$/, '');
  const result: unknown = (address as unknown) instanceof URL ? new URL(clean) : clean;
  return result as Address;
}

/** For an address that the app goes to with the fragment at its end. The reply goes along, but not in the address. */
export function forwardLoginReply<Address>(address: Address): Address {
  const clean = withoutLoginReply(address);
  if (!replyAsFragment()) return clean;
  // Going to this very address loaded nothing, as long as it had a fragment.
  const staysHere = quietly(() => new URL(String(clean), window.location.href).href) === currentAddress();
  page.forwards = !staysHere;
  const result: unknown = staysHere && clean && typeof clean === 'string' ? `${clean}#` : clean;
  return result as Address;
}
