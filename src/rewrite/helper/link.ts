// Decides how one piece of code reaches the helper: which copy, loaded how, under what name.
import type { Node } from '@babel/types';
import { filesRunningWith } from '../../analysis/app-files.js';
import { fileOf, nodesOf, scriptOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { mentions } from '../../analysis/mentions.js';
import { usesName } from '../../analysis/variables.js';
import { memo, memoByName } from '../../model/memo.js';
import type * as runtime from '../../runtime/index.js';
import { importersOf, importsOf, pagesLoading, scriptUrlsOf } from '../../source/graph.js';
import { baseName, commonFolder, extensionOf, folderOf, isStaticPage, kindOf } from '../../source/kinds.js';
import { manifestOf } from '../../source/manifest.js';
import type { Element } from '../../source/markup.js';
import type { Script, SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { decline } from '../decline.js';
import { formOf } from './form.js';
import { helperPathIn, outsideScannedFolders } from './location.js';
import { loadOnPage, type PageLoad } from './pages.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

export type HelperExport = keyof typeof runtime;

/** Where a script gets the helper from. `copies` are files of the helper's own, or files that it is written into. */
interface Route {
  form: HelperForm;
  copies: string[];
  pages: PageLoad[];
  /** The script that imports it. */
  importer?: Script;
  /** The script that it is written into, for want of a page to load it. */
  host?: Script;
}

export interface HelperLink extends Route {
  name: HelperExport;
  /** The name that the code uses; empty where the helper only has to be loaded. */
  reference: string;
}

function extensionFor(form: HelperForm, file: SourceFile): string {
  const own = extensionOf(file.path);
  if (form === 'typescript') return own === 'mts' ? 'mts' : 'ts';
  if (form === 'commonjs') return manifestOf(file.project, file.path).type === 'module' || own === 'cjs' ? 'cjs' : 'js';
  return own === 'mjs' ? 'mjs' : 'js';
}

const moduleFolderOf = memoByName((flow: Flow, form: string): string | undefined => {
  const modules = flow.siteFiles.filter(
    ({ path, scripts }) => kindOf(path) !== 'page' && scripts.some((script) => formOf(script) === form),
  );
  return modules.length ? commonFolder(modules.map(({ path }) => path)) : undefined;
});

function importRoute(script: Script, form: HelperForm, flow?: Flow): Route {
  const file = fileOf(script.program);
  const { project, path } = file;
  const imported = importsOf(project, path).find((other) => findHelperCopy(project.text(other))?.form === form);
  const shared = flow && kindOf(path) !== 'page' ? moduleFolderOf(flow, form) : undefined;
  const folder = outsideScannedFolders(project, shared ?? folderOf(path));
  return {
    form,
    copies: [imported ?? helperPathIn(project, folder, form, extensionFor(form, file))],
    pages: [],
    importer: script,
  };
}

function pageRoute(pages: PageLoad[]): Route {
  return { form: 'classic', copies: pages.map(({ copy }) => copy), pages };
}

const LIBRARY_HOST = /cdn|unpkg|googleapis|gstatic|jquery/i;

const scriptNamesByFullUrl = memo((project: Project) => {
  const urls = project.paths.flatMap((path) => (kindOf(path) === 'page' ? scriptUrlsOf(project, path) : []));
  return new Set(
    urls
      .filter((url) => url.includes('//'))
      .filter((url) => !LIBRARY_HOST.test(url))
      .map((url) => baseName(url.split('?')[0]!)),
  );
});

/** A page that names the script by its deployed address cannot be told where the helper is. */
const isLoadedByFullUrl = ({ project, path }: SourceFile): boolean => scriptNamesByFullUrl(project).has(baseName(path));

function routeFor(script: Script, flow?: Flow): Route {
  const file = fileOf(script.program);
  const { project, path } = file;
  const form = formOf(script);
  if (
    form === 'typescript' &&
    !script.isModule &&
    !importersOf(project, path).length &&
    nodesOf(file, 'TSModuleDeclaration').length
  ) {
    decline(
      'this TypeScript file is a global script, which cannot import the helper; make it a module, then run fix again',
      script.program,
    );
  }
  if (form !== 'classic') return importRoute(script, form, flow);
  if (kindOf(path) === 'page') return pageRoute([loadOnPage(file, { needer: script.element }, flow)]);
  const pages = pagesLoading(project, path).map((page) => project.file(page));
  if (!pages.length || pages.includes(undefined) || isLoadedByFullUrl(file) || findHelperCopy(file.text))
    return { form, copies: [path], pages: [], host: script };
  return pageRoute(pages.map((page) => loadOnPage(page!, { script: path }, flow)));
}

const routesOf = memo<Script, Map<Flow | undefined, Route>>(() => new Map());

function cachedRoute(script: Script, flow?: Flow): Route {
  const routes = routesOf(script);
  if (!routes.has(flow)) routes.set(flow, routeFor(script, flow));
  return routes.get(flow)!;
}

/** The helper's own name, unless the app already uses that for something else. */
function referenceFor(name: HelperExport, file: SourceFile, { form, copies }: Route): string {
  const { project } = file;
  const alias = `pkce${name[0]!.toUpperCase()}${name.slice(1)}`;
  const offered = copies
    .map((copy) => findHelperCopy(project.text(copy)))
    .find((copy) => copy && [...copy.offers.values()].includes(name));
  for (const copy of copies) {
    if (findHelperCopy(project.text(copy))?.isEdited && !offered) {
      decline(
        `${copy} has been edited and lacks ${name}; restore it from version control or delete it, then run fix again`,
      );
    }
  }
  if (form === 'classic') {
    const others = filesRunningWith(project, file.path).filter((path) => !copies.includes(path) || path === file.path);
    const withoutHelper = (text: string): string =>
      text.slice(0, findHelperCopy(text)?.start) + text.slice(findHelperCopy(text)?.end ?? text.length);
    if (offered) return offered.offers.has(name) ? name : alias;
    return others.some((path) => mentions(withoutHelper(project.text(path)), name)) ? alias : name;
  }
  const isImported = offered && new RegExp(`\\{[^{}]{0,400}\\b${name}\\s*[,}][^;]{0,400}pkce-login`).test(file.text);
  return usesName(file, name) && !isImported ? alias : name;
}

const referencesOf = memoByName<Route, { reference?: string }>(() => ({}));

export function linkHelper(name: HelperExport, node: Node, flow?: Flow): HelperLink {
  const route = cachedRoute(scriptOf(node), flow);
  const known = referencesOf(route, name);
  known.reference ??= referenceFor(name, fileOf(node), route);
  return { ...route, name, reference: known.reference };
}

/** For a link or form that works through an attribute. */
export function linkHelperToMarkup(name: HelperExport, file: SourceFile, needer: Element, flow?: Flow): HelperLink {
  const { project, path } = file;
  const owner =
    kindOf(path) === 'page' ? importersOf(project, path).map((importer) => project.file(importer))[0] : file;
  if (owner) {
    const script =
      owner.scripts.at(-1) ??
      decline('this component has no script to load the helper from; add an empty one, then run fix again', {
        path,
        ...needer,
      });
    const route = cachedRoute(script, flow);
    return { ...route, name, reference: route.importer ? '' : name };
  }
  // A piece of HTML that a framework fetches cannot run scripts, so the pages that show it load the helper.
  const isFragment = isStaticPage(path) && !/<(!doctype|html|head|body|script)\b/i.test(file.text);
  const pages = isFragment
    ? (flow?.pages ?? []).filter((page) => page !== path).flatMap((page) => project.file(page) ?? [])
    : [file];
  if (!pages.length)
    decline('fix cannot tell which page shows this markup; start the login with redirectWithPkce by hand', {
      path,
      ...needer,
    });
  return {
    ...pageRoute(pages.map((page) => loadOnPage(page, { needer: page === file ? needer : undefined }, flow))),
    name,
    reference: name,
  };
}
