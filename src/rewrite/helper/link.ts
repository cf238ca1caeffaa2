// Decides how one piece of code reaches the helper, and under what name.
import type { Node } from '@babel/types';
import { filesRunningWith } from '../../analysis/app-files.js';
import { fileOf, nodesOf, scriptOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { mentions } from '../../analysis/mentions.js';
import { usesName } from '../../analysis/variables.js';
import { memo, memoByName } from '../../model/memo.js';
import type * as runtime from '../../runtime/index.js';
import { dependantsOf, importersOf, pagesLoading, pagesRunning } from '../../source/graph.js';
import { isStaticPage, kindOf } from '../../source/kinds.js';
import type { Element } from '../../source/markup.js';
import type { Script, SourceFile } from '../../source/parse.js';
import { decline } from '../decline.js';
import { earlyScriptsOn } from './early-code.js';
import { formOf } from './form.js';
import { helperLoaderFor } from './handlers.js';
import type { Load } from './loads.js';
import { importLoad } from './modules.js';
import { loadFileOnPage, loadOnPage } from './pages.js';
import { lineOf, shippingOf } from './shipping/shipping.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

export type HelperExport = keyof typeof runtime;

/** Where a script gets the helper from: a classic one has a load for each of its pages. */
interface Route {
  form: HelperForm;
  loads: Load[];
}

export interface HelperLink extends Route {
  /** Absent where the helper only has to be loaded. */
  name?: HelperExport;
  /** The name that the code uses; empty if it uses none. */
  reference: string;
}

const classic = (loads: Load[]): Route => ({ form: 'classic', loads });

function writtenInto(script: Script, reason: string): Route {
  const { path } = fileOf(script.program);
  return classic([{ kind: 'host', path, copy: path, spots: [], script, reason }]);
}

function classicRoute(script: Script, flow?: Flow): Route {
  const file = fileOf(script.program);
  const { project, path } = file;
  if (kindOf(path) === 'page') return classic([loadOnPage(file, { needer: script.element }, flow)]);
  const { loader, unknown } = shippingOf(project, path);
  const naming = loader ?? unknown;
  if (naming)
    return writtenInto(script, `${lineOf(project, naming)} names this file, and would bring no other with it`);
  const pages = pagesLoading(project, path).map((page) => project.file(page));
  if (!pages.length || findHelperCopy(file.text)) {
    return writtenInto(
      script,
      'no page in this folder loads this script. If one in a folder above does, run fix there instead, for a much smaller change',
    );
  }
  const loads = pages.flatMap((page) => (page && loadFileOnPage(page, { script: path }, flow)) ?? []);
  if (loads.length === pages.length && !importersOf(project, path).length) return classic(loads);
  return writtenInto(script, 'fix cannot add a script file to every page that loads this one');
}

/** A module runs after its page's classic scripts. If those may read the address, the page loads the helper for both. */
function routeThroughPages(file: SourceFile, flow?: Flow): Route | undefined {
  const { project, path } = file;
  const pages = pagesRunning(project, path).map((page) => project.file(page));
  if (!pages.some((page) => page && earlyScriptsOn(page).length)) return undefined;
  const shippings = dependantsOf(project, path).map((user) => shippingOf(project, user));
  // Some other page may run it too.
  if (shippings.some(({ loader, unknown }) => loader ?? unknown)) return undefined;
  const loads = pages.flatMap((page) => (page && loadFileOnPage(page, {}, flow)) ?? []);
  return loads.length === pages.length ? classic(loads) : undefined;
}

function routeFor(script: Script, flow?: Flow): Route {
  const file = fileOf(script.program);
  const { project, path } = file;
  if (script.isUnbundled) return writtenInto(script, 'Astro leaves this script as it is, so it can import nothing');
  const form = formOf(script);
  if (form === 'classic') return classicRoute(script, flow);
  const isGlobalScript = !script.isModule && !importersOf(project, path).length;
  if (form === 'typescript' && isGlobalScript && nodesOf(file, 'TSModuleDeclaration').length) {
    decline(
      'this TypeScript file is a global script, which cannot import the helper; add "export {};" to make it a module, then run fix again',
      script.program,
    );
  }
  const load = importLoad(script, form, flow);
  const isFetchedAsItIs = form === 'module' && !load.isCompiled && !load.copy && pagesRunning(project, path).length;
  if (!isFetchedAsItIs) return { form, loads: [load] };
  const isShippedAlone = shippingOf(project, path).unknown || findHelperCopy(file.text);
  return isShippedAlone ? classicRoute(script, flow) : (routeThroughPages(file, flow) ?? { form, loads: [load] });
}

const routesOf = memo<Script, Map<Flow | undefined, Route>>(() => new Map());

export function routeOf(script: Script, flow?: Flow): Route {
  const routes = routesOf(script);
  if (!routes.has(flow)) routes.set(flow, routeFor(script, flow));
  return routes.get(flow)!;
}

function withoutHelper(text: string): string {
  const copy = findHelperCopy(text);
  return copy ? text.slice(0, copy.start) + text.slice(copy.end) : text;
}

/** The helper's own name, unless the app already uses that for something else. */
function referenceFor(name: HelperExport, file: SourceFile, { form, loads }: Route): string {
  const { project } = file;
  const alias = `pkce${name[0]!.toUpperCase()}${name.slice(1)}`;
  const copies = loads.flatMap(({ copy }) => copy ?? []);
  const offered = copies
    .map((copy) => findHelperCopy(project.text(copy)))
    .find((copy) => copy && [...copy.offers.values()].includes(name));
  const edited = copies.find((copy) => findHelperCopy(project.text(copy))?.isEdited);
  if (edited && !offered)
    decline(`${edited} has been edited and lacks ${name}; restore it from version control, then run fix again`);
  if (form === 'classic') {
    if (offered) return offered.offers.has(name) ? name : alias;
    const others = filesRunningWith(project, file.path);
    return others.some((path) => mentions(withoutHelper(project.text(path)), name)) ? alias : name;
  }
  const isImported = offered && new RegExp(`\\{[^{}]{0,400}\\b${name}\\s*[,}][^;]{0,400}pkce-login`).test(file.text);
  return usesName(file, name) && !isImported ? alias : name;
}

const referencesOf = memoByName<Route, { reference?: string }>(() => ({}));

export function linkHelper(name: HelperExport, node: Node, flow?: Flow): HelperLink {
  const route = routeOf(scriptOf(helperLoaderFor(node)), flow);
  const known = referencesOf(route, name);
  known.reference ??= referenceFor(name, fileOf(node), route);
  return { ...route, name, reference: known.reference };
}

/** For a link or form that works through an attribute. */
export function linkHelperToMarkup(name: HelperExport, file: SourceFile, needer: Element, flow?: Flow): HelperLink {
  const { project, path } = file;
  const place = { path, ...needer };
  const owner =
    kindOf(path) === 'page' ? importersOf(project, path).map((importer) => project.file(importer))[0] : file;
  if (owner) {
    const script =
      owner.scripts.at(-1) ??
      decline('this component has no script to load the helper from; add one, then run fix again', place);
    return { ...routeOf(script, flow), name, reference: '' };
  }
  // A piece of HTML that a framework fetches cannot run scripts, so the pages that show it load the helper.
  const isFragment = isStaticPage(path) && !/<(!doctype|html|head|body|script)\b/i.test(file.text);
  const pages = isFragment
    ? (flow?.pages ?? []).filter((page) => page !== path).flatMap((page) => project.file(page) ?? [])
    : [file];
  if (!pages.length)
    decline('fix cannot tell which page shows this markup; move the link into that page, then run fix again', place);
  const loads = pages.map((page) => loadOnPage(page, { needer: page === file ? needer : undefined }, flow));
  return { ...classic(loads), name, reference: '' };
}
