// What can be told about how a page reaches the browser.
import { groupBy } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import { pagesRunning } from '../../source/graph.js';
import { baseName, folderOf, foldersUpFrom, isStaticPage, kindOf } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';

const SERVES_PAGES =
  /createServer|sendFile|ServeFile|HTTPRequestHandler|send_file|render_template|\bres\.render\(|\bexpress\(\)|HttpListener/;
const SERVES_FOLDER = /\bstatic\s?\(|FileServer|SimpleHTTPRequestHandler|StaticFiles|serve-static|serve-handler/;
const LEVELS_UP = 3;

const programsByFolder = memo((project: Project) =>
  groupBy(project.paths, (path) =>
    kindOf(path) === 'script' || kindOf(path) === 'native' ? folderOf(path) : undefined,
  ),
);

const serversIn = memoByName((project: Project, folder: string): string[] =>
  (programsByFolder(project).get(folder) ?? []).filter(
    (path) => SERVES_PAGES.test(project.text(path)) && !pagesRunning(project, path).length,
  ),
);

/** The web servers in the nearest folder, at or above a page, that has any. */
export function serversNear(project: Project, page: string): string[] {
  const folders = [...foldersUpFrom(folderOf(page))].slice(0, LEVELS_UP);
  return folders.map((folder) => serversIn(project, folder)).find((servers) => servers.length) ?? [];
}

/** False where a server sends this one file by name, so that a file put beside it would not be served. */
export function isServedFromItsFolder(project: Project, page: string): boolean {
  if (!isStaticPage(page))
    return /\.php$/i.test(page) && !/(^|\/)(views?|templates?|includes?|partials?)\//i.test(page);
  if (/(^|\/)(templates?|views?)\//i.test(page)) return false;
  const folder = baseName(folderOf(page));
  return serversNear(project, page).every((server) => {
    const text = project.text(server);
    const mounts = text.split('\n').filter((line) => SERVES_FOLDER.test(line));
    const isMounted = mounts.some((line) =>
      folderOf(server) === folderOf(page) ? !/['"`][./]*\w/.test(line) : line.includes(folder),
    );
    return isMounted || !text.includes(baseName(page));
  });
}
