// A small server that routes by the whole request URL never saw the fragment, but would trip over the callback's query.
import type { Flow } from '../../analysis/flows.js';
import { activeTextOf } from '../../analysis/hosting/files.js';
import { unique } from '../../model/collections.js';
import { decline } from '../../rewrite/decline.js';
import { serversNear } from '../../rewrite/helper/serving.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import type { Project } from '../../source/project.js';
import { projectOf } from './app.js';

const WHOLE_URL = /\bself\.path\b|\breq(?:uest)?\.url\b|\b\w{1,20}\.RequestURI\b/g;
const SEPARATES_QUERY =
  /urlparse|urlsplit|\bURL\(|url\.parse|\.(split|partition|indexOf)\(.\?|\\\?|\bexpress\b|\bkoa\b|serve-static|serve-handler/;
const FORWARDS_REQUESTS = /proxy|fetch\(|https?\.(request|get)\(|axios|query/i;
const LONGEST_LINE = 300;

/** What stands before and after the URL on its line. */
type Context = [before: string, after: string];

const isCompared = ([before, after]: Context): boolean =>
  /^ ?([!=]==?|(not )?in\b|\.ends[wW]ith\()/.test(after) || /([!=]==? ?|switch ?\(?|\[)$/.test(before);
const namesFile = ([before]: Context): boolean =>
  /path\.(join|resolve|extname)\(|readFile|createReadStream|__dirname|\bopen\(|["'`]\.[\w/]*(["'] ?\+ ?|\$\{)$/.test(
    before,
  );
/** The same line as a comparison, which tells what the value is for: `url === '/' ? 'index.html' : url`. */
const isAlternative = ([before]: Context): boolean => /\.url ?===? ?["'`]\/["'`] ?\?/.test(before);
const isHarmless = ([before, after]: Context): boolean =>
  /^(\.starts[wW]ith\(| ?=[^=])/.test(after) || /\b(log|print|Printf|search|match|test|translate_path)\(/.test(before);

function withoutQuery(url: string, text: string): string {
  if (url.endsWith('RequestURI')) return url.replace('RequestURI', 'URL.Path');
  return text.split('"').length > text.split("'").length ? `${url}.split("?")[0]` : `${url}.split('?')[0]`;
}

function ignoreQueryIn(project: Project, path: string, rewrite: Rewrite): void {
  const text = activeTextOf(project, path);
  if (SEPARATES_QUERY.test(text)) return;
  const uses = [...text.matchAll(WHOLE_URL)].map(({ 0: url, index: start }) => {
    const end = start + url.length;
    const before = text.slice(Math.max(start - LONGEST_LINE, 0), start).split('\n');
    const context: Context = [before.at(-1)!, text.slice(end, end + LONGEST_LINE).split('\n')[0]!];
    return { path, start, end, context, mended: withoutQuery(url, text) };
  });
  for (const use of uses) {
    const choosesPage = [isCompared, namesFile, isAlternative].some((test) => test(use.context));
    const isCopied = /^\s*(const|let|var) \w+ ?= ?$/.test(use.context[0]) && !FORWARDS_REQUESTS.test(text);
    if (choosesPage || isCopied) {
      rewrite.replace(use, use.mended);
      rewrite.note(use, 'Ignores the query when it chooses a page, since the login now returns with one.');
    } else if (!isHarmless(use.context)) {
      decline(
        `this server goes by the whole request URL, so it may not serve the callback, which has a query; write ${use.mended} wherever it chooses a page, then run fix again`,
        use,
      );
    }
  }
}

export function mendServers(flow: Flow, rewrite: Rewrite): void {
  const project = projectOf(flow);
  for (const server of unique(flow.pages.flatMap((page) => serversNear(project, page))))
    ignoreQueryIn(project, server, rewrite);
}
