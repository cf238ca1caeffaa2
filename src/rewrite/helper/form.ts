// Which form of the helper a script can load.
import { callsNamed, fileOf, literalText } from '../../analysis/ast.js';
import { frameworkOf } from '../../analysis/frameworks.js';
import { exportsOf } from '../../analysis/modules.js';
import { dependantsOf, importersOf, pagesLoading } from '../../source/graph.js';
import { kindOf } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Script, SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { scriptsOn } from './early-code.js';
import type { HelperForm } from './stamp.js';
import { isServedFromItsFolder } from './serving.js';

export const isBundled = ({ project, path }: { project: Project; path: string }): boolean =>
  frameworkOf(project, path) !== undefined;

/** A bundler takes in the files of its package, but for those in a folder that is served as it is. */
export function isBuilt(file: SourceFile): boolean {
  const within = file.path.slice(packageFolderOf(file.project, file.path)?.length);
  return isBundled(file) && !/(^|\/)(public|static|docs)\//.test(within.replace(/\bsrc\/.*/, ''));
}

/** Whether a tool reads the file and follows its imports, so that the browser never asks for it by name. */
export const isCompiled = (file: SourceFile): boolean =>
  isBuilt(file) || dependantsOf(file.project, file.path).some((path) => /\.([cm]?tsx?|jsx|vue|svelte)$/i.test(path));

const isLoadedAsModule = ({ project, path }: SourceFile): boolean =>
  pagesLoading(project, path)
    .flatMap((page) => project.file(page) ?? [])
    .some((page) => scriptsOn(page).some((script) => script.isModule && script.path === path));

/** The CDN build of the Genesys SDK defines a global `require` that knows only itself. */
function usesCommonJs(file: SourceFile): boolean {
  const requires = callsNamed(file, 'require').some(
    ({ arguments: [name] }) => !/^(platformClient)?$/.test(literalText(name) ?? ''),
  );
  const { whole, own } = exportsOf(file);
  return requires || whole.length + own.size > 0;
}

export function formOf(script: Script): HelperForm {
  const file = fileOf(script.program);
  const { project, path } = file;
  if (script.isTypeScript) return 'typescript';
  if (kindOf(path) === 'page')
    return script.isModule && (isBundled(file) || isServedFromItsFolder(project, path)) ? 'module' : 'classic';
  if (script.isModule || isLoadedAsModule(file)) return 'module';
  if (pagesLoading(project, path).length) return 'classic';
  if (usesCommonJs(file)) return 'commonjs';
  const importers = importersOf(project, path).flatMap((importer) => project.file(importer) ?? []);
  if (importers.length)
    return importers.some(({ scripts }) => scripts.some(({ isModule }) => isModule)) ? 'module' : 'commonjs';
  return isBundled(file) && /(^|\/)src\//.test(path) ? 'module' : 'classic';
}
