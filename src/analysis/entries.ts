// The code that a bundled app runs first in the browser.
import type { Node } from '@babel/types';
import { groupBy, unique } from '../model/collections.js';
import { memo, memoByName } from '../model/memo.js';
import { dependantsOf, importersOf, pagesRunning } from '../source/graph.js';
import { baseName, folderOf, isUnitTest, kindOf } from '../source/kinds.js';
import { packageFolderOf } from '../source/manifest.js';
import type { Project } from '../source/project.js';
import { resolveImport } from '../source/resolve.js';
import { descendantsOf, literalText, propertiesNamed } from './ast.js';
import { frameworkOf, scriptAt, type App, type ClientEntry, type Shell } from './frameworks.js';

const USUAL_ENTRY = /^(index|main|app|entry|client|bootstrap)([.-](client|browser))?\.\w+$/i;

/** The files that import this one, however indirectly, and that nothing imports. */
export const rootsOf = memoByName((project: Project, path: string): string[] => {
  const isOfApp = (file: string): boolean => !isUnitTest(file) && !file.includes('.stories.');
  return dependantsOf(project, path).filter((file) => isOfApp(file) && !importersOf(project, file).some(isOfApp));
});

/** A bundle's entry is one file, or a list of files that run in order. */
function filesOfEntry(project: Project, config: string, entry: Node): string[] {
  const items = entry.type === 'ArrayExpression' ? entry.elements.flatMap((item) => item ?? []) : [entry];
  return items.flatMap((item) => {
    // As in path.join(__dirname, 'src', 'index.js').
    const pieces = unique([item, ...descendantsOf(item)]).flatMap((node) => literalText(node) ?? []);
    return (pieces.length && resolveImport(project, config, `./${pieces.join('/').replace(/\/+/g, '/')}`)) || [];
  });
}

const webpackConfigsByPackage = memo((project: Project) =>
  groupBy(project.paths, (path) =>
    baseName(path).startsWith('webpack') && kindOf(path) === 'script' ? packageFolderOf(project, path) : undefined,
  ),
);

/** The first file of each bundle that holds `path`, or of every bundle if the imports do not show which. */
function webpackEntries(project: Project, folder: string, path: string): string[] {
  const configs = webpackConfigsByPackage(project).get(folder) ?? [];
  const bundles = configs
    .flatMap((config) => project.file(config) ?? [])
    .flatMap((config) =>
      propertiesNamed(config, 'entry')
        .flatMap((property) => (property.type === 'ObjectProperty' ? property.value : []))
        .flatMap((value): Node[] =>
          value.type === 'ObjectExpression'
            ? value.properties.flatMap((bundle) => (bundle.type === 'ObjectProperty' ? bundle.value : []))
            : [value],
        )
        // webpack looks for an entry from where it is run, not from its config.
        .map((entry) => filesOfEntry(project, project.nearest(config.path, 'package.json')!, entry)),
    )
    .map((files) => files.filter((file) => kindOf(file) === 'script'));
  const dependants = dependantsOf(project, path);
  const own = bundles.filter((files) => files.some((file) => dependants.includes(file)));
  return (own.length ? own : bundles.filter((files) => !/worker|\bsw\b|server/i.test(files.join()))).flatMap(
    (files) => files[0] ?? [],
  );
}

function topmostUsualRoots(project: Project, path: string): string[] {
  const roots = rootsOf(project, path).filter((root) => kindOf(root) === 'script' && USUAL_ENTRY.test(baseName(root)));
  return roots.filter((root) => !roots.some((other) => folderOf(root).startsWith(`${folderOf(other)}/`)));
}

/** The packages whose builds take in this file. */
function appsUsing(project: Project, path: string): App[] {
  const byPackage = groupBy(rootsOf(project, path), (root) => packageFolderOf(project, root));
  return [...byPackage].flatMap(([folder, roots]) => {
    const file = project.file(roots[0]!);
    return file ? { file, folder } : [];
  });
}

const asEntries = (paths: string[]): ClientEntry[] => unique(paths).map((path) => ({ kind: 'module', path }));

/** Where the apps that bundle this file start. An entry that a page names in a script element is not among them. */
export const clientEntriesOf = memoByName((project: Project, path: string): ClientEntry[] => {
  const apps = appsUsing(project, path);
  const declared = apps.flatMap(
    (app) =>
      frameworkOf(project, app.file.path)?.entries?.(app) ?? asEntries(webpackEntries(project, app.folder, path)),
  );
  if (declared.length || pagesRunning(project, path).length) return declared;
  const roots = topmostUsualRoots(project, path);
  // An alias or a glob hides some imports.
  const bundled = apps.filter((app) => frameworkOf(project, app.file.path));
  return asEntries(roots.length ? roots : bundled.flatMap((app) => scriptAt(app, 'src/main', 'src/index') ?? []));
});

/** The pages that the bundles with this file are added to. */
export const shellsOf = (project: Project, path: string): Shell[] =>
  appsUsing(project, path)
    .flatMap((app) => frameworkOf(project, app.file.path)?.shell?.(app) ?? [])
    .filter(({ page }) => project.has(page));
