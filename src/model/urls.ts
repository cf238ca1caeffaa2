import { UserError } from './errors.js';

/** Parses an address to which a token or code will be sent. `setting` names where the user gave it. */
export function secureUrl(text: string, setting: string): URL {
  const url = /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url) throw new UserError(`${setting} must be a whole URL that starts with https://.`);
  if (url.protocol === 'http:' && !isLoopbackName(url.hostname)) {
    throw new UserError(`${setting} must use https; plain http is accepted on localhost only.`);
  }
  if (url.username || url.password) throw new UserError(`${setting} must not hold a user name or password.`);
  return url;
}

/** Whether a URL's host name means this machine. */
export const isLoopbackName = (hostname: string): boolean =>
  /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
