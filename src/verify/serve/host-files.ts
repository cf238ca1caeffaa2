// The response headers that a static host would add, as the app's own files for that host declare them.
import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { parse as parseToml } from 'smol-toml';
import { isInside } from '../../source/discover.js';
import { readUserFile } from '../../source/encoding.js';
import { attributeOf, elementsOf } from '../../source/markup.js';

type Header = [name: string, value: string];

interface HeaderRule {
  /** A glob in which a star also matches slashes. */
  path: string;
  headers: Header[];
}

/** The form that Vercel, Firebase and `serve` share. */
interface SourceRule {
  source?: string;
  headers: { key: string; value: string }[];
}

const EVERY_PATH = '*';
/** These describe how the host stores a file, and the file here is not stored so. */
const NOT_COPIED = /^(content-(length|encoding|type)|transfer-encoding|cache-control|expires)$/;

const everywhere = (headers: Header[]): HeaderRule[] => [{ path: EVERY_PATH, headers }];

function underscoreHeaders(text: string): HeaderRule[] {
  const rules: HeaderRule[] = [];
  for (const line of text.split('\n').map((each) => each.trim())) {
    const [, name, value = ''] = /^([\w-]+):(?!\/\/)(.*)$/.exec(line) ?? [];
    if (name) rules.at(-1)?.headers.push([name, value.trim()]);
    else if (/^(\/|https?:)/.test(line)) rules.push({ path: line.replace(/^https?:\/\/[^/]*/, ''), headers: [] });
  }
  return rules;
}

function netlifyToml(text: string): HeaderRule[] {
  const { headers = [] } = parseToml(text) as { headers?: { for: string; values: Record<string, string> }[] };
  return headers.map((rule) => ({ path: rule.for, headers: Object.entries(rule.values) }));
}

function sourceRules(text: string): HeaderRule[] {
  type Host = { headers?: SourceRule[] };
  const config = JSON.parse(text) as Host & { hosting?: Host | Host[] };
  const [host] = [config.hosting ?? config].flat();
  return (host?.headers ?? []).flatMap(({ source, headers }) =>
    source
      ? { path: source.replaceAll('(.*)', '*'), headers: headers.map(({ key, value }): Header => [key, value]) }
      : [],
  );
}

function azureStaticWebApp(text: string): HeaderRule[] {
  type Values = Record<string, string>;
  const config = JSON.parse(text) as { globalHeaders?: Values; routes?: { route: string; headers?: Values }[] };
  const routes = (config.routes ?? []).map(({ route, headers = {} }) => ({
    path: route,
    headers: Object.entries(headers),
  }));
  return [...everywhere(Object.entries(config.globalHeaders ?? {})), ...routes];
}

/** Apache's and nginx's blocks are not read, so each header counts for every path. */
function serverDirectives(text: string): HeaderRule[] {
  const directive =
    /^[ \t]*(?:Header (?:always )?(?:set|add|append)|add_header) +"?([\w-]+)"? +(?:"([^"]*)"|([^\s;]+))/gim;
  return everywhere([...text.matchAll(directive)].map(([, name, quoted, bare]) => [name!, quoted ?? bare!]));
}

function iisWebConfig(text: string): HeaderRule[] {
  const [, afterStart = ''] = text.split('<customHeaders>');
  const added = elementsOf(afterStart.split('</customHeaders>')[0]!).filter(({ tag }) => tag === 'add');
  return everywhere(
    added.map((add) => [attributeOf(add, 'name')?.value ?? '', attributeOf(add, 'value')?.value ?? '']),
  );
}

const READERS: Record<string, (text: string) => HeaderRule[]> = {
  _headers: underscoreHeaders,
  'netlify.toml': netlifyToml,
  'vercel.json': sourceRules,
  'firebase.json': sourceRules,
  'serve.json': sourceRules,
  'staticwebapp.config.json': azureStaticWebApp,
  '.htaccess': serverDirectives,
  'nginx.conf': serverDirectives,
  'web.config': iisWebConfig,
};

interface CompiledRule {
  matches(path: string): boolean;
  headers: Header[];
}

function compiled({ path, headers }: HeaderRule): CompiledRule {
  // Hosts differ on the first slash, and write a segment of any name as `:name`.
  const isMatch = picomatch(`/${path.replace(/^\//, '').replace(/:\w+\*?/g, '*')}`, { bash: true, dot: true });
  const sendable = headers
    .map(([name, value]): Header => [
      name.toLowerCase(),
      String(value)
        .replace(/[^ -~]+/g, ' ')
        .trim(),
    ])
    .filter(([name]) => /^[\w-]+$/.test(name) && !NOT_COPIED.test(name));
  return { matches: (asked) => isMatch(asked) || isMatch(asked.replace(/\/$/, '/index.html')), headers: sendable };
}

function rulesIn(folder: string, warnings: Set<string>): CompiledRule[] {
  return Object.entries(READERS).flatMap(([name, read]) => {
    const file = join(folder, name);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
    try {
      return read(readUserFile(file)).map(compiled);
    } catch {
      warnings.add(`Could not read the headers in ${name}, so the app was served without them.`);
      return [];
    }
  });
}

/** Reads the host files from the served folder up to the project's. A later rule, or a nearer file, wins. */
export function declaredHeaders(
  served: string,
  project: string,
  warnings: Set<string>,
): (path: string) => Record<string, string> {
  const folders = [resolve(served)];
  while (folders[0] !== resolve(project) && isInside(project, folders[0]!)) folders.unshift(dirname(folders[0]!));
  const rules = folders.flatMap((folder) => rulesIn(folder, warnings));
  return (path) => Object.fromEntries(rules.flatMap(({ matches, headers }) => (matches(path) ? headers : [])));
}
