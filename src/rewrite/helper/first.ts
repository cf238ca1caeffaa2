// Has the helper run before all of an app's code, so that no router, tracker or redirect meets the callback.
import { nodesOf } from '../../analysis/ast.js';
import { clientEntriesOf, shellsOf } from '../../analysis/entries.js';
import type { Flow } from '../../analysis/flows.js';
import type { ClientEntry, Shell } from '../../analysis/frameworks.js';
import { policyAgainst } from '../../analysis/hosting/script-policy.js';
import { returnPagesOf } from '../../analysis/returns.js';
import { unique } from '../../model/collections.js';
import { inFolder } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { Script, SourceFile } from '../../source/parse.js';
import { decline } from '../decline.js';
import type { Rewrite } from '../rewrite.js';
import { changesAddress, earlyScriptsOn, scriptsOn, type PageScript } from './early-code.js';
import { formOf, isBuilt } from './form.js';
import { routeOf } from './link.js';
import type { ImportLoad, Load } from './loads.js';
import { importLoad, moduleSpots } from './modules.js';
import { helperOn, loadFileOnPage, loadOnPage, publicSpotOf } from './pages.js';

/** Before 15.3, only such a script runs ahead of the App Router, which would put the code back into the address. */
function layoutLoad(file: SourceFile): Load {
  const { project, path } = file;
  const folder = packageFolderOf(project, path) ?? '';
  const body = nodesOf(file, 'JSXOpeningElement').find(
    ({ name, selfClosing }) => name.type === 'JSXIdentifier' && name.name === 'body' && !selfClosing,
  );
  const configs = project.paths.filter((other) => other.startsWith(inFolder(folder, 'next.config.')));
  const config = configs.map((other) => project.text(other)).join('\n');
  const basePath = /\bbasePath\b(?::\s*(['"])([\w/.-]*)\1\s*[,}\n])?/.exec(config);
  if (!body || (basePath && basePath[2] === undefined))
    decline(`fix cannot load the helper first from ${path}; move to Next 15.3 or later, then run fix again`);
  const spot = { folder: inFolder(folder, 'public'), urlOf: (name: string) => `${basePath?.[2] ?? ''}/${name}` };
  return { kind: 'layout', path, script: file.scripts[0]!, offset: body.end!, spots: [spot] };
}

function entryLoad(entry: ClientEntry, caller: ImportLoad, flow: Flow): Load {
  const { project } = caller.model;
  if (entry.kind === 'missing')
    decline(`the app has no code that runs first, to load the helper from; ${entry.advice}, then run fix again`);
  const { path } = entry;
  const file = project.file(path);
  if (file?.failures.length || (!file && project.has(path)))
    decline(`${path} starts the app but cannot be parsed; mend it, then run fix again`);
  if (entry.kind === 'layout') return layoutLoad(file!);
  if (file) {
    const script = file.scripts[0]!;
    const form = formOf(script);
    // An entry with no import of its own is still a module to its bundler.
    return importLoad(script, form === 'classic' ? 'module' : form, flow);
  }
  const form = path.endsWith('.ts') ? 'typescript' : 'module';
  const spots = moduleSpots(project, path, true, flow);
  return { kind: 'import', path, form, isCompiled: true, model: caller.model, rest: entry.rest, spots };
}

function codeAt(page: SourceFile, { element, path }: PageScript): Script | undefined {
  if (path) return page.project.file(path)?.scripts[0];
  return page.scripts.find((script) => script.element === element && !script.isHandler);
}

/** A build may take the helper's text for its own syntax, so on a page that is built it is never written out. */
function loadAheadOfBundle(page: SourceFile, early: PageScript[], rewrite: Rewrite, shell?: Shell): Load[] {
  const { project, path } = page;
  const spot = publicSpotOf(shell);
  if (spot && !policyAgainst(project, path, 'file')) {
    return [{ kind: 'page', path, page, before: scriptsOn(page)[0]!.element, spots: [spot] }];
  }
  const fromFile = loadFileOnPage(page, {}, rewrite.flow);
  if (fromFile) return [fromFile];
  const changer = early.find((script) => changesAddress(page, script));
  if (changer) {
    decline(
      "this script changes the address before the app's bundle runs; move its code into the bundle, then run fix again",
      { path, ...changer.element },
    );
  }
  rewrite.reminders.push({
    text: "A script here runs before the app's bundle, and may see the login's one-time code in the address. If it is a tracker, start it from the bundle.",
    file: path,
    line: page.text.slice(0, early[0]!.element.start).split('\n').length,
  });
  return [];
}

/** `loaded` are the ways in which the login's own code gets the helper. */
function pageLoads(page: SourceFile, loaded: Load[], rewrite: Rewrite, shell?: Shell): Load[] {
  const { flow } = rewrite;
  if (helperOn(page) || loaded.some(({ kind, path }) => kind === 'page' && path === page.path)) return [];
  const scripts = scriptsOn(page);
  const host = scripts.find((script) => loaded.some(({ kind, path }) => kind === 'host' && path === script.path));
  const early = earlyScriptsOn(page).filter(
    ({ element }) => !host || host.isModule || element.start < host.element.start,
  );
  const [firstModule] = scripts.flatMap((script) => (script.isModule && codeAt(page, script)) || []);
  if (shell || isBuilt(page)) {
    const imports = firstModule ? routeOf(firstModule, flow).loads : [];
    return [...imports, ...(early.length ? loadAheadOfBundle(page, early, rewrite, shell) : [])];
  }
  if (early.length) return [loadOnPage(page, { needer: early[0]!.element }, flow)];
  if (host) return [];
  if (firstModule) return routeOf(firstModule, flow).loads;
  // The page's own code is a bundle, whose entry has the helper.
  if (scripts.some(({ url, path }) => url && !url.includes('//') && !page.project.text(path ?? ''))) return [];
  return [loadFileOnPage(page, {}, flow) ?? []].flat();
}

/** Call it once the login's own code has asked for the helper. */
export function loadHelperFirst(flow: Flow, rewrite: Rewrite): void {
  const { project } = flow.siteFiles[0]!;
  const loaded = unique(rewrite.helperLinks.flatMap(({ loads }) => loads));
  const callers = loaded.filter((load) => load.kind === 'import');
  const bundled = callers.filter(({ model }) => isBuilt(model) || !flow.pages.length);
  const entries = new Map(
    bundled.flatMap((caller) =>
      clientEntriesOf(project, caller.path).map((entry) => [JSON.stringify(entry), { entry, caller }] as const),
    ),
  );
  const shells = new Map(bundled.flatMap(({ path }) => shellsOf(project, path)).map((shell) => [shell.page, shell]));
  const pages = unique([...returnPagesOf(flow), ...shells.keys()]).flatMap((page) => project.file(page) ?? []);
  const loads = [
    ...[...entries.values()].map(({ entry, caller }) => entryLoad(entry, caller, flow)),
    ...(loaded.length ? pages : []).flatMap((page) => pageLoads(page, loaded, rewrite, shells.get(page.path))),
  ];
  for (const load of loads)
    rewrite.helperLinks.push({
      form: load.kind === 'import' ? load.form : 'classic',
      loads: [load],
      reference: '',
    });
}
