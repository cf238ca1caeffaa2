// Imports of another package in the same repository.
import { groupBy } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { baseName, commonFolder, folderOf, foldersUpFrom, inFolder, joined } from './kinds.js';
import { declaredRange, readJson, type Json } from './manifest.js';
import type { Project } from './project.js';

type PackageFields = Record<string, Json | undefined>;

const LOCAL_RANGE = /^(workspace:|file:|link:|portal:|\*$)/;
const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'rush.json'];
const BUILD_FOLDER = /^(\.\/)?(dist|build|lib|out)(\/(esm?|cjs))?\//;

const fieldsOf = (project: Project, manifest: string): PackageFields => readJson(project, manifest) as PackageFields;

const manifestsByName = memo((project: Project) =>
  groupBy(
    project.paths.filter((path) => baseName(path) === 'package.json'),
    (path) => fieldsOf(project, path).name,
  ),
);

const isWorkspaceRoot = (project: Project, folder: string): boolean =>
  Boolean(fieldsOf(project, inFolder(folder, 'package.json')).workspaces) ||
  WORKSPACE_FILES.some((name) => project.has(inFolder(folder, name)));

const packageNameIn = (specifier: string): string => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** The package.json of the package that an import names. Outside a workspace, a namesake is not what gets installed. */
export function workspaceManifestFor(project: Project, from: string, specifier: string): string | undefined {
  const name = packageNameIn(specifier);
  const shared = (manifest: string): string => commonFolder([from, manifest]);
  const candidates = manifestsByName(project).get(name);
  return candidates
    ?.toSorted((a, b) => shared(b).length - shared(a).length)
    .find(
      (manifest) =>
        LOCAL_RANGE.test(declaredRange(project, from, name) ?? '') ||
        [...foldersUpFrom(shared(manifest))].some((folder) => isWorkspaceRoot(project, folder)),
    );
}

/** The paths in a value of `exports`, whatever conditions they are under. */
function targetsIn(value: Json | undefined): string[] {
  if (typeof value === 'string') return /\.d\.[cm]?ts$/.test(value) ? [] : [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(targetsIn) : [];
}

function exportedAs(exports: Json | undefined, subpath: string): string[] {
  const entries = Object.entries(exports && typeof exports === 'object' ? exports : {});
  if (!entries.some(([key]) => key.startsWith('.'))) return subpath === '.' ? targetsIn(exports) : [];
  return entries.flatMap(([key, value]) => {
    const [before = '', after] = key.split('*');
    if (after === undefined) return key === subpath ? targetsIn(value) : [];
    if (!subpath.startsWith(before) || !subpath.endsWith(after)) return [];
    const part = subpath.slice(before.length, subpath.length - after.length);
    return targetsIn(value).map((target) => target.replaceAll('*', () => part));
  });
}

/** Where an import of a workspace's package may lead, best first. The source of a built file stands for it. */
export function workspaceTargets(project: Project, from: string, specifier: string): string[] {
  const manifest = workspaceManifestFor(project, from, specifier);
  if (manifest === undefined) return [];
  const { exports, source, module, main } = fieldsOf(project, manifest);
  const subpath = `.${specifier.slice(packageNameIn(specifier).length)}`;
  const byName = subpath === '.' ? [...[source, module, main].flatMap(targetsIn), 'index'] : [subpath];
  return [...exportedAs(exports, subpath), ...byName]
    .flatMap((target) => [target.replace(BUILD_FOLDER, 'src/'), target, `src/${target}`])
    .map((target) => joined(folderOf(manifest), target));
}
