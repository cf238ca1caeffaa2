// Uses of localStorage where no rewrite can follow: in a library, a file of an unknown kind, or a string of markup.
import { stringsIn } from '../../analysis/sites/parameters.js';
import { HOLE } from '../../analysis/text.js';
import { groupBy } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import { readContent } from '../../source/content.js';
import { filesInIgnored } from '../../source/discover.js';
import { folderOf, isUnitTest, isWebSource } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import { sourceOf } from '../../analysis/ast.js';
import { isProse } from '../../analysis/hosting/files.js';

interface StorageUser {
  path: string;
  text: string;
  /** The analysis reads it as the app's own code. */
  isSource: boolean;
}

const BUILD_OUTPUT = /(^|\/)(dist|build|out|target|bin|obj|coverage|tmp|venv|\.[\w-]+)\/$/;
/** Libraries hold these words for reasons of their own. */
const COMMON_WORD = /^((access|id|refresh|auth)_?)?(token|jwt|auth|user|session)$/i;

const SWEEPS = /localStorage\.(clear|key)\(|(Object\.keys\(|for ?\([\w ]{1,40} in )(window\.)?localStorage/;

function unreadPaths({ leftOut, root }: Project): string[] {
  return leftOut.flatMap(({ path, cause }) => {
    if (path.endsWith('/')) return BUILD_OUTPUT.test(path) ? [] : filesInIgnored(root, path).filter(isWebSource);
    return cause === 'library' || cause === 'ignored' ? path : [];
  });
}

const storageUsersIn = memo((project: Project): StorageUser[] =>
  [...project.textPaths, ...unreadPaths(project)].flatMap((path) => {
    if (isProse(path) || isUnitTest(path)) return [];
    const known = project.content(path);
    const content = known ?? readContent(project.root, path, { onError: () => undefined, declaredEncodings: () => [] });
    const isSource = known?.origin === 'app' && isWebSource(path);
    return content?.holdsAny(['localStorage']) ? { path, text: content.text, isSource } : [];
  }),
);

const escaped = (key: string): string => key.replace(/[^\w\uFFFC]/g, '\\$&');

/** The key in quotes, as far as it is known. */
function quotedKey(key: string): string {
  const [start = '', ...rest] = key.split(HOLE);
  const quote = String.raw`(?:\\?["'\x60]|&quot;)`;
  if (!rest.length) return quote + escaped(key) + quote;
  return start ? quote + escaped(start) : escaped(rest.at(-1)! || rest[0]!) + quote;
}

/** A file that uses the key in localStorage, and would go on doing so. `scope` is the folder of the app's package. */
export function unseenUserOf(key: string, project: Project, scope: string): string | undefined {
  const quoted = quotedKey(key);
  const direct = new RegExp(
    String.raw`(?<!sessionStorage)\.\w{3,6}Item\(\s?${quoted}|localStorage(?:\[${quoted}|\.${escaped(key)}\b)`,
  );
  const writes = new RegExp(String.raw`\.setItem\(\s?${quoted}|localStorage(?:\[${quoted}\]|\.${escaped(key)}) ?=[^=]`);
  const mentions = COMMON_WORD.test(key) ? direct : new RegExp(`${direct.source}|${quoted}`);
  const isBuilt = (path: string): boolean => project.content(path)?.origin === 'bundle';
  const homeOf = ({ path }: StorageUser): string =>
    isBuilt(path) ? `${folderOf(path)}/` : (packageFolderOf(project, path) ?? '');
  const users = storageUsersIn(project).filter(({ text }) => mentions.test(text));
  for (const [home, group] of groupBy(users, homeOf)) {
    // Another app, or a build of this one, has a login of its own that fills the key.
    if (home !== scope && group.some(({ text }) => writes.test(text))) continue;
    const unseen = group.find(({ path, text, isSource }) => {
      if (!isSource) return true;
      if (home !== scope) return direct.test(text);
      return stringsIn(project.file(path)!).some((string) => direct.test(sourceOf(string)));
    });
    if (unseen) return unseen.path;
  }
}

/** Whether any file may empty localStorage, or remove keys that it does not name. */
export const sweepsStorage = memo((project: Project): boolean =>
  storageUsersIn(project).some(({ text }) => SWEEPS.test(text)),
);
