// Decides who answers each request that the browser makes.
import { statSync } from 'node:fs';
import { UserError } from '../model/errors.js';
import { webUrl, type App } from './app.js';
import { fileReply } from './folder.js';
import { hostPage, hostPageUrl, type Framing } from './frame.js';
import type { Network } from './gateway.js';
import { isGenesysService } from './hosts.js';
import { withCors, withHeaders, withoutQuery, type Reply } from './http.js';
import type { StandIn } from './stand-in.js';

export interface Setup {
  app: App;
  /** Files by the URL that they stand for. */
  mapped: Map<string, string>;
  offline: boolean;
  frame?: Framing;
}

export function mappedFiles(files: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(files).map(([url, file]) => {
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UserError(`--map: no such file: ${file}`);
      return [webUrl(url, 'The first part of --map').href, file];
    }),
  );
}

/** Names the encoding as a CDN does; otherwise the browser reads a script in the page's encoding. */
function mappedReply(file: string): Reply {
  const reply = fileReply(file);
  return withHeaders(reply, { 'content-type': `${reply.headers['content-type']}; charset=utf-8` });
}

export function networkFor({ app, mapped, offline, frame }: Setup, standIn: StandIn): Network {
  const host = frame && hostPageUrl(app.site, frame);
  const answeredHere = [app.site.href, host?.href ?? [], ...mapped.keys()].flat().map((url) => new URL(url).origin);
  // A development server's own WebSocket is part of the app.
  const isAllowed = (url: URL): boolean => !offline || url.host === app.server?.host;
  return {
    tunnels: (url) => isAllowed(url) && !answeredHere.includes(url.origin),
    route(request) {
      const { url } = request;
      const file = mapped.get(url.href) ?? mapped.get(withoutQuery(url));
      if (file) return withCors(request, () => mappedReply(file));
      if (url.href === host?.href) return hostPage(app.start);
      if (isGenesysService(url)) return standIn.answer(request);
      if (url.origin === app.site.origin) return app.serve(request);
      return isAllowed(url) && url.origin !== host?.origin ? url : 'block';
    },
  };
}
