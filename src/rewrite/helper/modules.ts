// The folders from which a module could import the helper.
import { fileOf } from '../../analysis/ast.js';
import { rootsOf } from '../../analysis/entries.js';
import type { Flow } from '../../analysis/flows.js';
import { frameworkOf } from '../../analysis/frameworks.js';
import { closure, groupBy } from '../../model/collections.js';
import { memo, memoByName } from '../../model/memo.js';
import { importsOf } from '../../source/graph.js';
import { baseName, commonFolder, folderOf, inFolder, isUnitTest, kindOf } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Script, SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { isCompiled } from './form.js';
import type { ImportLoad, Spot } from './loads.js';
import { copiesIn } from './location.js';
import { isIgnoredFolder, pathWithin } from './shipping/edits.js';
import { shippingOf, shipsWithNeighbours } from './shipping/shipping.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

/** Where projects keep such code, best first. */
const HOMES = ['auth', 'lib', 'libs', 'utils', 'util', 'helpers', 'shared', 'common', 'core', 'services'];
/** Each file in such a folder is one thing of a kind, and the helper is none of them. */
export const OF_ONE_KIND =
  /(^|\/)(stores?|redux|actions|reducers|routes?|router|pages|views|screens|layouts|components|containers|hooks|composables|contexts?|controllers|plugins|middleware|config)(\/|$)/i;

const foldersWithCode = memo((project: Project) =>
  groupBy(project.paths, (path) => (kindOf(path) === 'script' && !isUnitTest(path) ? folderOf(path) : undefined)),
);

/** The folder of a package under which its compiler takes any file. */
function sourceRootOf(project: Project, folder: string, path: string): string {
  const [top, ...below] = pathWithin(folder, path).split('/');
  const named = frameworkOf(project, path)?.sourceFolders;
  return below.length && (!named || named.includes(top!)) ? inFolder(folder, top!) : folder;
}

function spotsInPackage(project: Project, root: string, path: string, flow?: Flow): Spot[] {
  const framework = frameworkOf(project, path);
  const isUnderRoot = (file: string): boolean => !root || file.startsWith(`${root}/`);
  const isHome = (folder: string): boolean =>
    HOMES.includes(baseName(folder)) &&
    foldersWithCode(project).has(folder) &&
    !OF_ONE_KIND.test(pathWithin(root, folder)) &&
    !framework?.reservedFolders?.test(baseName(folder)) &&
    !(framework?.sourceFolders && pathWithin(root, folder).startsWith('app/'));
  const login = commonFolder((flow?.siteFiles.map((file) => file.path) ?? [path]).filter(isUnderRoot));
  const usual = [root, inFolder(root, 'app')].flatMap((parent) => HOMES.map((name) => inFolder(parent, name)));
  const earlier = copiesIn(project).filter(
    (copy) =>
      isUnderRoot(copy) &&
      findHelperCopy(project.text(copy))?.form !== 'classic' &&
      project.nearest(copy, 'package.json') === project.nearest(path, 'package.json'),
  );
  return [...earlier.map(folderOf), ...[login, ...usual].filter(isHome), root].map((folder) => ({ folder }));
}

const importedByFolder = memoByName((project: Project, root: string) =>
  groupBy(
    closure([root], (path) => importsOf(project, path)),
    (path) => (kindOf(path) === 'script' ? folderOf(path) : undefined),
  ),
);

/** A folder will do if every app that runs the module already imports from it. */
function spotsInGraph(project: Project, path: string): Spot[] {
  const [first = path, ...others] = rootsOf(project, path);
  const shared = [...importedByFolder(project, first)]
    .filter(
      ([folder]) => folder !== folderOf(path) && others.every((root) => importedByFolder(project, root).has(folder)),
    )
    .flatMap(([folder, files]) => {
      const witness = files.find((file) => project.text(file));
      return witness && !OF_ONE_KIND.test(folder) ? { folder, witness } : [];
    });
  const own = { folder: folderOf(path), witness: path };
  return OF_ONE_KIND.test(`/${baseName(own.folder)}`) ? [...shared, own] : [own, ...shared];
}

/** `path` need not exist yet. */
export function moduleSpots(project: Project, path: string, compiled: boolean, flow?: Flow): Spot[] {
  const folder = packageFolderOf(project, path);
  if (shippingOf(project, path).lists.length) return [{ folder: folderOf(path), witness: path }];
  if (compiled && folder !== undefined) return spotsInPackage(project, sourceRootOf(project, folder, path), path, flow);
  return spotsInGraph(project, path).filter(
    ({ folder: spot, witness }) =>
      witness === path || (!isIgnoredFolder(project, spot) && shipsWithNeighbours(project, witness!)),
  );
}

export function importLoad(script: Script, form: HelperForm, flow?: Flow): ImportLoad {
  const file: SourceFile = fileOf(script.program);
  const { project, path } = file;
  const compiled = script.isTypeScript || isCompiled(file);
  const copy = importsOf(project, path).find((other) => {
    const found = findHelperCopy(project.text(other));
    return found && found.form !== 'classic';
  });
  const spots = copy ? [] : moduleSpots(project, path, compiled, flow);
  return { kind: 'import', path, form, isCompiled: compiled, model: file, script, copy, spots };
}
