// --map: files on disk that stand for URLs.
import { statSync } from 'node:fs';
import picomatch from 'picomatch';
import { UserError } from '../../model/errors.js';
import { attributeOf, elementsOf } from '../../source/markup.js';
import { withHeaders, withoutQuery, type Reply } from '../http.js';
import { isWebUrl, webUrl } from './app.js';
import { fileReply } from './folder.js';

export interface Mapping {
  file: string;
  matches(url: URL): boolean;
  /** Whether any URL on this host can match. */
  mayBeOn(host: URL): boolean;
}

function exactMapping(address: string, file: string): Mapping {
  const { href, origin } = webUrl(address, 'The first part of --map');
  return {
    file,
    matches: (url) => [url.href, withoutQuery(url)].includes(href),
    mayBeOn: (url) => url.origin === origin,
  };
}

function patternMapping(pattern: string, file: string): Mapping {
  if (!isWebUrl(pattern) && !pattern.startsWith('*')) {
    throw new UserError(`--map: a pattern starts with http://, https:// or *, not "${pattern}"`);
  }
  // With `bash`, a star also matches slashes.
  const isMatch = picomatch(pattern, { bash: true, dot: true });
  const [fixedStart = ''] = pattern.split(/[*{[]/);
  return {
    file,
    matches: (url) => isMatch(withoutQuery(url)),
    mayBeOn: ({ origin }) => fixedStart.startsWith(origin) || origin.startsWith(fixedStart),
  };
}

/** In the order in which they are tried: whole URLs, longest first, then patterns as given. */
export function mappedFiles(files: Record<string, string>): Mapping[] {
  for (const file of Object.values(files)) {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UserError(`--map: no such file: ${file}`);
  }
  const patterns = Object.keys(files).filter((address) => address.includes('*'));
  const urls = Object.keys(files).filter((address) => !address.includes('*'));
  return [
    ...urls.sort((a, b) => b.length - a.length).map((url) => exactMapping(url, files[url]!)),
    ...patterns.map((pattern) => patternMapping(pattern, files[pattern]!)),
  ];
}

/** As a CDN does, it lets the browser keep the file, and names the encoding; otherwise the browser reads a script in the page's encoding. */
export function mappedReply({ file }: Mapping): Reply {
  const reply = fileReply(file);
  const type = `${reply.headers['content-type']}; charset=utf-8`;
  return withHeaders(reply, { 'content-type': type, 'cache-control': 'max-age=3600', vary: 'origin' });
}

/** A mapped file is seldom the CDN's to the byte, so a page's `integrity` hash for it would keep it from running. */
export function withoutMappedHashes(page: Reply, address: URL, mapped: Mapping[]): Reply {
  const { headers, body } = page;
  if (headers['content-type'] !== 'text/html' || !Buffer.isBuffer(body) || !body.includes('integrity')) return page;
  const edited = Buffer.from(body);
  // In Latin-1, each character is at its byte's position.
  for (const element of elementsOf(body.toString('latin1'))) {
    const source = URL.parse((attributeOf(element, 'src') ?? attributeOf(element, 'href'))?.value ?? '', address.href);
    const hash = attributeOf(element, 'integrity');
    if (hash && source && mapped.some(({ matches }) => matches(source))) edited.fill(' ', hash.start, hash.end);
  }
  return { ...page, body: edited };
}
