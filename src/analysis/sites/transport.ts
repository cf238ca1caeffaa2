const LOOPBACK = /^(localhost|[\w.-]+\.localhost|127(\.\d+){3}|\[::1\]|0\.0\.0\.0)$/i;

/** A host that is only known when the code runs may well be loopback, so it is given the benefit of the doubt. */
export function isPlainHttp(url: string): boolean {
  const host = /^['"]?http:\/\/(\[[\w:]+\]|[\w.-]+)(?=[:/'"?]|$)/i.exec(url)?.[1];
  return host !== undefined && !LOOPBACK.test(host);
}

/** Whether a browser would deny Web Crypto to a page at this address. Only a wholly unknown host is let through. */
export const lacksWebCrypto = (url: string): boolean =>
  /^http:\/\/(?!([\w.-]+\.)?localhost(?![\w.-])|127\.|\[::1\]|\uFFFC)/i.test(url);
