// Which form of the helper a script can load.
import { callsNamed, fileOf, literalText } from '../../analysis/ast.js';
import { exportsOf } from '../../analysis/modules.js';
import { importersOf, pagesLoading, scriptUrlsOf } from '../../source/graph.js';
import { baseName, kindOf } from '../../source/kinds.js';
import { dependsOn } from '../../source/manifest.js';
import type { Script, SourceFile } from '../../source/parse.js';
import { resolveScriptUrl } from '../../source/resolve.js';
import type { HelperForm } from './stamp.js';
import { isServedFromItsFolder } from './serving.js';

const BUNDLER =
  /^(webpack|vite|parcel|parcel-bundler|rollup|esbuild|react-scripts|next|nuxt|@angular\/cli|@vue\/cli-service|ember-cli)$/;

export const isBundled = ({ project, path }: SourceFile): boolean => dependsOn(project, path, BUNDLER);

function isLoadedAsModule({ project, path }: SourceFile): boolean {
  return pagesLoading(project, path).some((page) => {
    const urls = scriptUrlsOf(project, page).filter(
      (url) => url.includes(baseName(path)) && resolveScriptUrl(project, page, url) === path,
    );
    return (project.file(page)?.elements ?? []).some(
      ({ attributes }) =>
        attributes.some(({ name, value }) => name === 'type' && value === 'module') &&
        attributes.some(({ name, value }) => name === 'src' && urls.includes(value)),
    );
  });
}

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
