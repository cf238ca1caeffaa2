// Records what happens inside the browser, which the stand-in cannot see.
import type { BrowserContext, Frame, Request } from 'playwright-core';
import { firstLine } from '../browser.js';
import { reportEvents, trackActivity, type PageEvent } from './in-page.js';

export interface LoadedPage {
  url: string;
  status: number;
  /** Where a redirect leads. */
  location?: string;
}

export interface Observed {
  /** Every address that was requested. */
  urls: string[];
  pages: LoadedPage[];
  /** Pages and scripts on their way. */
  loading: Set<Request>;
  /** Scripts and pages that did not load. */
  missing: Set<string>;
  errors: Set<string>;
  /** Dialogs, and lines on a page that read like an error, however briefly they showed. */
  alarms: Set<string>;
  logs: string[];
  /** localStorage as each page found it, so that a verifier kept there only for the redirect is seen. */
  localStorage: string[];
}

export interface Stored {
  addresses: string[];
  localStorage: string[];
  sessionStorage: string[];
  cookies: string[];
}

const isCode = (request: Request): boolean => ['document', 'script'].includes(request.resourceType());

export const framesOf = (context: BrowserContext): Frame[] => context.pages().flatMap((page) => page.frames());

/** Undefined if the frame is navigating, has no storage, or is too busy to answer. */
export function answerOf<T>(evaluation: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const patience = setTimeout(() => resolve(undefined), 10_000).unref();
    void evaluation.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(patience));
  });
}

function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    // A service worker's request has none, nor has a popup's first.
    return undefined;
  }
}

function watchRequests(context: BrowserContext, seen: Observed): void {
  const navigating = new Set<Frame | undefined>();
  // The browser reports no end for the requests of a page that has gone.
  const forget = (frame: Frame): void => {
    for (const request of seen.loading) if (frameOf(request) === frame) seen.loading.delete(request);
  };
  context.on('page', (page) => {
    page.on('framenavigated', (frame) => navigating.delete(frame) && forget(frame));
    page.on('framedetached', forget);
    page.on('close', () => page.frames().forEach(forget));
  });
  context.on('request', (request) => {
    seen.urls.push(request.url());
    if (isCode(request)) seen.loading.add(request);
    if (request.isNavigationRequest()) navigating.add(frameOf(request));
  });
  context.on('response', (response) => {
    const [request, status] = [response.request(), response.status()];
    if (request.isNavigationRequest())
      seen.pages.push({ url: request.url(), status, location: response.headers().location });
    else if (isCode(request) && status >= 400) seen.missing.add(request.url());
    // Nothing else tells when the request of a popup that closes at once is over.
    if (!frameOf(request)) seen.loading.delete(request);
  });
  context.on('requestfinished', (request) => seen.loading.delete(request));
  context.on('requestfailed', (request) => {
    seen.loading.delete(request);
    if (isCode(request) && request.failure()?.errorText !== 'net::ERR_ABORTED') seen.missing.add(request.url());
  });
}

export async function watch(context: BrowserContext, timeoutMs: number): Promise<Observed> {
  const seen: Observed = {
    urls: [],
    pages: [],
    loading: new Set(),
    missing: new Set(),
    errors: new Set(),
    alarms: new Set(),
    logs: [],
    localStorage: [],
  };
  watchRequests(context, seen);
  context.on('weberror', (event) => seen.errors.add(firstLine(event.error())));
  context.on('dialog', (dialog) => {
    if (dialog.message()) seen.alarms.add(dialog.message());
    dialog.accept().catch(() => {});
  });
  context.on('console', (message) => {
    seen.logs.push(message.text());
    // The browser only logs these reasons for not running a script.
    if (/^Failed to (find a valid digest|load module script)/.test(message.text())) seen.errors.add(message.text());
  });
  await context.exposeFunction('__pkceMigrateReport', (event: PageEvent, text: unknown) => {
    if (event === 'localStorage') seen.localStorage.push(String(text));
    else if (event === 'alarm') seen.alarms.add(String(text));
    else seen.errors.add(`The Content Security Policy's ${String(text)}`);
  });
  await context.addInitScript(trackActivity, timeoutMs);
  await context.addInitScript(reportEvents);
  return seen;
}

export async function storedIn(context: BrowserContext): Promise<Stored> {
  const frames = framesOf(context);
  const dump = (storage: string): Promise<string[]> =>
    Promise.all(
      frames.map(async (frame) => (await answerOf(frame.evaluate<string>(`JSON.stringify(${storage})`))) ?? ''),
    );
  return {
    addresses: frames.map((frame) => frame.url()),
    localStorage: await dump('localStorage'),
    sessionStorage: await dump('sessionStorage'),
    cookies: (await context.cookies()).map((cookie) => cookie.value),
  };
}
