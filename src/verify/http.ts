import type { IncomingHttpHeaders } from 'node:http';

export interface BrowserRequest {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body?: string | Buffer;
}

/** Answer the request, fetch it from this URL, or drop the connection. */
export type Outcome = Reply | URL | 'block';

export const isReply = (outcome: Outcome): outcome is Reply => outcome !== 'block' && !(outcome instanceof URL);

export const reply = (status: number, type: string, body: string | Buffer): Reply => ({
  status,
  headers: { 'content-type': type },
  body,
});

export const text = (status: number, body: string): Reply => reply(status, 'text/plain; charset=utf-8', body);

export const json = (status: number, value: unknown): Reply => reply(status, 'application/json', JSON.stringify(value));

export const redirect = (to: URL): Reply => ({ status: 302, headers: { location: to.href } });

export const withHeaders = (base: Reply, headers: Reply['headers']): Reply => ({
  ...base,
  headers: { ...base.headers, ...headers },
});

/** Lets any origin read the reply, and answers the preflight. */
export function withCors({ method, headers }: BrowserRequest, answer: () => Reply): Reply {
  return withHeaders(method === 'OPTIONS' ? { status: 204, headers: {} } : answer(), {
    'access-control-allow-origin': headers.origin ?? '*',
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
    'access-control-expose-headers': 'retry-after',
  });
}

export const withoutQuery = (url: URL): string => url.origin + url.pathname;
