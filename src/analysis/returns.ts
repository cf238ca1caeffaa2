import { unique } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { pagesRunning } from '../source/graph.js';
import type { SourceFile } from '../source/parse.js';
import { redirectUrisIn, type Flow } from './flows.js';
import { pageAt, redirectPath } from './redirects.js';

/** The origin with nothing added to it. */
const BARE_ORIGIN = /location\.origin\s*[,;)}\n]/;

function redirectPagesOf(file: SourceFile): string[] {
  const { project } = file;
  const from = pagesRunning(project, file.path)[0] ?? file.path;
  return redirectUrisIn(file).flatMap((uri) => {
    const path = redirectPath(uri) ?? (BARE_ORIGIN.test(file.text) ? '/' : undefined);
    return (path !== undefined && pageAt(project, from, path)) || [];
  });
}

/** The pages that a login may come back to: those that run its code, and those at its redirect URIs. */
export const returnPagesOf = memo((flow: Flow): string[] =>
  unique([...flow.pages, ...flow.siteFiles.flatMap(redirectPagesOf)]),
);
