import { pkceError, type PkceError } from './errors.js';

function randomBytes(count: number): Uint8Array {
  return window.crypto.getRandomValues(new Uint8Array(count));
}

function base64url(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return window.btoa(text).replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '');
}

/** 128 random bits as hex, for a state or a nonce. */
export function randomState(): string {
  return Array.from(randomBytes(16), (byte) => (256 + byte).toString(16).slice(1)).join('');
}

/** RFC 7636, section 4.1. */
export function createVerifier(): string {
  return base64url(randomBytes(64));
}

export const canHash = (): boolean => Boolean(window.crypto.subtle);
export const insecureOrigin = (): PkceError => pkceError('insecure_origin', 'crypto.subtle needs HTTPS');

/** RFC 7636, section 4.2, method S256. */
export function createChallenge(verifier: string): Promise<string> {
  if (!canHash()) return Promise.reject(insecureOrigin());
  return window.crypto.subtle
    .digest('SHA-256', new TextEncoder().encode(verifier))
    .then((digest) => base64url(new Uint8Array(digest)));
}
