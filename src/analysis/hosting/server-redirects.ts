// Redirects that a server or a host answers with. A browser carries the fragment across one, but not the query.
import { baseName, folderOf, isStaticPage, kindOf } from '../../source/kinds.js';
import type { Place } from '../ast.js';
import { searchAround } from './files.js';

export interface QueryDrop extends Place {
  /** The paths that are answered with this redirect. */
  routes: string[];
  /** How to pass the query on there. */
  remedy: string;
}

interface RedirectForm {
  /** Group 1 is the route, where the redirect names it. */
  pattern: RegExp;
  remedy: string;
}

const IN_CODE =
  /\b(?:[rR]edirect(?:Permanent|View|Response|To(?:Page|Action))?|permanentRedirect|sendRedirect|navigateTo)(?:\.as_view)?\(|\bredirect_to |"redirect:|\bredirect: ?\{(?=\s{0,40}(?:destination|permanent|statusCode))|["']Location(?:["'] ?[:,]|: )|\bLocation: ?["'`]|\blocation: ?\{ ?value/;

/** Left out, since they keep the query: Next's, Vercel's and Netlify's rules, Apache's Redirect, and nginx's rewrite. */
const FORMS: RedirectForm[] = [
  { pattern: /\breturn 30[12378] /g, remedy: 'end its target with $is_args$args' },
  { pattern: /\brewrite (\S{1,200}) \S{1,200}\? (?:redirect|permanent)/g, remedy: 'take the ? off its target' },
  {
    pattern: /\bRewriteRule (\S{1,200}) (?:\S{0,200}\?|\S{1,200} \[[^\]\n]{0,80}QSD)/g,
    remedy: 'give it the flag QSA, and no QSD',
  },
  { pattern: /\bredir (\/\S{0,200}) /g, remedy: 'end its target with ?{query}' },
  { pattern: /"route": ?"([^"]{1,200})",[^{}]{0,200}"redirect"/g, remedy: 'use "rewrite" in place of "redirect"' },
  {
    pattern: /<match url="([^"]{0,200})"[^]{0,400}?type="Redirect"[^>]{0,200}appendQueryString="false"/g,
    remedy: 'set appendQueryString="true"',
  },
  { pattern: /<httpRedirect [^>]{0,200}exactDestination="true"/g, remedy: 'end its destination with $Q' },
  { pattern: new RegExp(IN_CODE, 'g'), remedy: "add the request's query string to its target" },
];

const KEEPS_QUERY =
  /searchParams|\.search\b|query(?!String="false)|\$(?:is_)?args|\bre(?:q|quest)\.args|request_?uri|originalUrl|\{uri\}|\$Q|\bQSA\b|\.clone\(\)/i;
const ROUTE =
  /(?:\.(?:get|all|route)|Mapping|MapGet|HandleFunc|\bpath|\bget|\bGET)[( ]["'`](\/[\w/.-]{0,200}|)["'`]|(?:pathname|path|url|uri) ?===? ?["'`](\/[\w/.-]{0,200})["'`]|\blocation (?:= )?(\/[\w/.-]{0,200})|\broot (?:to:|=>)/g;
/** To the end of the line, and on where a bracket or a comma leaves it open. */
const STATEMENT = /^[^\n;]*(?:(?<=[({,]\r?)\n[^\n;]*){0,4}/;
/** How far a handler's redirect may lie from the route that it is for. */
const LONGEST_HANDLER = 600;
const ROUTED_BY_NAME =
  /(?:^|\/)(?:app\/(?=(?:.*\/)?(?:page|route|layout)\.)|pages\/|routes\/(?=(?:.*\/)?(?:\+|_index\.)))(.*)\.(?:[jt]sx?|vue|astro)$/;
const RUNS_IN_BROWSER = /useEffect|onMount|onClick|@click|\b(window|document|location)\.\w/;
const RUNS_ON_SERVER = /getServerSideProps|\bloader\b|\bres\.redirect|NextResponse/;
/** The paths that Next's middleware is limited to. */
const MATCHER = /\bmatcher: ?(\[[^\]]{0,400}\]|\S{1,200})/;

/** The route of a file in Next, Nuxt, SvelteKit, Remix or Astro, or of a server page. */
function routesOfFile(path: string): string[] {
  const name = ROUTED_BY_NAME.exec(path)?.[1];
  const isServerPage = /\.(php|aspx|jsp)$/.test(path) || baseName(path).toLowerCase() === 'web.config';
  if (name === undefined && !isServerPage) return [];
  const folder = folderOf(path).replace(/^(.*\/)?(public|www|wwwroot|htdocs|webapp)(\/|$)/, '');
  const segments = (name ?? `${folder}/${baseName(path)}`).split('/').filter((part) => part && !part.startsWith('('));
  const isIndex = /^(\+.*|page|route|layout|_?index(\..*)?|default\..*|web\.config)$/i.test(segments.at(-1)!);
  const route = `/${segments.slice(0, isIndex ? -1 : undefined).join('/')}`;
  return [route, `${route}/`, `/${segments.join('/')}`];
}

/** Takes the anchors and the optional slash off a route that is written as a pattern. */
const asRoute = (written: string): string => `/${written.replace(/^\^?\/?\??|\/\?\$$|\$$|\\/g, '')}`;

function queryDropsIn(text: string, path: string): QueryDrop[] {
  const matched = MATCHER.exec(text)?.[1]?.match(/(?<=["'])\/[\w/.-]*(?=["'])/g);
  const ownRoutes = matched ?? routesOfFile(path);
  const isForBrowser =
    isStaticPage(path) || (kindOf(path) !== 'page' && RUNS_IN_BROWSER.test(text) && !RUNS_ON_SERVER.test(text));
  if (isForBrowser || (kindOf(path) === 'component' && !ownRoutes.length)) return [];
  return FORMS.flatMap(({ pattern, remedy }) =>
    [...text.matchAll(pattern)].flatMap(({ 0: written, 1: named, index: start }): QueryDrop | [] => {
      const end = start + written.length;
      const before = text.slice(Math.max(start - LONGEST_HANDLER, 0), start);
      const route = [...before.matchAll(ROUTE)].at(-1);
      const [statement] = STATEMENT.exec(text.slice(end - 1, end + LONGEST_HANDLER))!;
      const handler = named === undefined ? before.slice(route?.index) : '';
      if (KEEPS_QUERY.test(handler + written + statement)) return [];
      const declared = named ?? (route && (route.slice(1).find(Boolean) ?? ''));
      return { path, start, end, remedy, routes: declared === undefined ? ownRoutes : [asRoute(declared)] };
    }),
  );
}

export const queryDropsAround = searchAround(/redir|rewrite|return 30|navigateTo|location["']?[:,]/i, queryDropsIn);
