// Decides who answers each request that the browser makes.
import { embeddable, hostPage, hostPageUrl, type Framing } from './frame.js';
import type { Network } from './gateway.js';
import { isGenesysService } from './hosts.js';
import { isReply, withCors, type BrowserRequest, type Outcome } from './http.js';
import type { App } from './serve/app.js';
import { mappedReply, withoutMappedHashes, type Mapping } from './serve/mapping.js';
import type { StandIn } from './stand-in.js';

export interface Setup {
  app: App;
  mapped: Mapping[];
  offline: boolean;
  frame?: Framing;
}

export function networkFor({ app, mapped, offline, frame }: Setup, standIn: StandIn): Network {
  const host = frame && hostPageUrl(app.site, frame);
  const isAnsweredHere = (url: URL): boolean =>
    [app.site.origin, host?.origin].includes(url.origin) || mapped.some((mapping) => mapping.mayBeOn(url));
  // A development server's own WebSocket is part of the app.
  const isAllowed = (url: URL): boolean => !offline || url.host === app.server?.host;

  function fromApp(request: BrowserRequest): Outcome {
    const outcome = app.serve(request);
    if (!isReply(outcome)) return outcome;
    return withoutMappedHashes(frame === 'plain' ? embeddable(outcome) : outcome, request.url, mapped);
  }

  return {
    tunnels: (url) => isAllowed(url) && !isAnsweredHere(url),
    route(request) {
      const { url } = request;
      const mapping = mapped.find(({ matches }) => matches(url));
      if (mapping) return withCors(request, () => mappedReply(mapping));
      if (url.href === host?.href) return hostPage(app.start);
      if (isGenesysService(url)) return standIn.answer(request);
      if (url.origin === app.site.origin) return fromApp(request);
      return isAllowed(url) && url.origin !== host?.origin ? url : 'block';
    },
  };
}
