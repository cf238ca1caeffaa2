// Where each framework starts an app in the browser, and which of its folders have a meaning.
import { folderOf, inFolder, joined } from '../source/kinds.js';
import { dependsOn, packageFolderOf } from '../source/manifest.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import { resolveImport } from '../source/resolve.js';
import { copyUsedBy } from './libraries/versions.js';

/** A package, seen from one of its files. */
export interface App {
  file: SourceFile;
  folder: string;
}

export type ClientEntry =
  /** `rest` are the lines that a file that does not exist yet needs after the helper's import. */
  | { kind: 'module'; path: string; rest?: string[] }
  /** The root layout of a Next app that has no entry for the browser. */
  | { kind: 'layout'; path: string }
  | { kind: 'missing'; advice: string };

/** The page that a build adds its bundle to. */
export interface Shell {
  page: string;
  /** A folder that is served as it is, and how the page names it. */
  publicFolder?: { path: string; url: string };
}

export interface Framework {
  dependency: RegExp;
  entries?(app: App): ClientEntry[];
  shell?(app: App): Shell;
  /** Its routes and libraries stand side by side at the top of the package, unless it has one of these folders. */
  sourceFolders?: string[];
  /** It takes every file in a folder of such a name for something of its own. */
  reservedFolders?: RegExp;
}

const SCRIPT_EXTENSIONS = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'mts'];

/** The first script that exists, of paths within the package that lack their extension. */
export function scriptAt({ file: { project }, folder }: App, ...stems: string[]): string | undefined {
  const paths = stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => inFolder(folder, `${stem}.${extension}`)));
  return paths.find((path) => project.has(path));
}

const holds = ({ file, folder }: App, name: string): boolean =>
  file.project.paths.some((path) => path.startsWith(inFolder(folder, name)));

function existing(app: App, ...stems: string[]): ClientEntry[] {
  const path = scriptAt(app, ...stems);
  return path ? [{ kind: 'module', path }] : [];
}

function existingOrNew(app: App, stem: string, rest: string[] = []): ClientEntry[] {
  const extension = app.file.project.has(inFolder(app.folder, 'tsconfig.json')) ? 'ts' : 'js';
  return [{ kind: 'module', path: scriptAt(app, stem) ?? inFolder(app.folder, `${stem}.${extension}`), rest }];
}

const textOf = (app: App, stem: string): string => app.file.project.text(scriptAt(app, stem) ?? '');

const isOlderThan = ({ file }: App, name: string, version: string): boolean =>
  copyUsedBy(file, { [name]: version })?.isRecent === false;

const shellAt =
  (page: string, path: string, url: string) =>
  ({ folder }: App): Shell => ({ page: inFolder(folder, page), publicFolder: { path: inFolder(folder, path), url } });

/** https://nextjs.org/docs/app/api-reference/file-conventions/instrumentation-client */
function nextEntries(app: App): ClientEntry[] {
  const source = holds(app, 'app/') || holds(app, 'pages/') || !holds(app, 'src/') ? '' : 'src/';
  if (!isOlderThan(app, 'next', '15.3.0')) {
    const own = existing(app, 'src/instrumentation-client', 'instrumentation-client');
    return own.length ? own : existingOrNew(app, `${source}instrumentation-client`);
  }
  const routes = inFolder(app.folder, `${source}app/`);
  const { project } = app.file;
  const layouts = project.paths.filter(
    (path) => path.startsWith(routes) && /\/layout\.[jt]sx?$/.test(path) && project.text(path).includes('<body'),
  );
  const usesPagesRouter = project.paths.some(
    (path) => path.startsWith(inFolder(app.folder, `${source}pages/`)) && !path.includes('pages/api/'),
  );
  return [
    ...layouts.map((path): ClientEntry => ({ kind: 'layout', path })),
    ...(usesPagesRouter ? existingOrNew(app, `${source}pages/_app`, ['', "export { default } from 'next/app';"]) : []),
  ];
}

const NUXT_PLUGIN = ["import { defineNuxtPlugin } from '#app';", '', 'export default defineNuxtPlugin(() => {});'];

/** Nuxt imports all plugins before it runs any, its router included. https://nuxt.com/docs/3.x/directory-structure/plugins */
function nuxtEntries(app: App): ClientEntry[] {
  const config = textOf(app, 'nuxt.config');
  const usual = holds(app, 'app/app.vue') || holds(app, 'app/pages/') ? 'app' : '';
  const source = /\bsrcDir:\s*['"](?:\.\/?)?([\w/-]*?)\/?['"]/.exec(config)?.[1] ?? usual;
  if (!isOlderThan(app, 'nuxt', '3.0.0'))
    return existingOrNew(app, inFolder(source, 'plugins/00.pkce.client'), NUXT_PLUGIN);

  // Nuxt 2 runs only the plugins that its config lists.
  const first = /^\s{0,4}plugins:\s*\[[^'"\]]{0,200}['"][~@]\/?([\w./-]+?)(?:\.[jt]s)?['"]/m.exec(config)?.[1];
  const plugin = first && !first.endsWith('.server') ? existing(app, inFolder(source, first)) : [];
  const advice = 'add an empty plugins/start.js, and list it first under plugins in nuxt.config.js';
  return plugin.length ? plugin : [{ kind: 'missing', advice }];
}

/** The builder's option is `browser`, and was `main` before Angular 17. */
function angularEntries(app: App): ClientEntry[] {
  const { project, path: from } = app.file;
  const config = project.nearest(from, 'angular.json') ?? '';
  const named = [...project.text(config).matchAll(/"(?:browser|main)"\s*:\s*"([^"]+)"/g)]
    .flatMap(([, path]) => resolveImport(project, config, `./${path}`) ?? [])
    .filter((path) => !/\b(test|server)\b[^/]*$/.test(path));
  const own = named.filter((path) => from.startsWith(folderOf(path)));
  const paths = own.length ? own : named;
  return paths.length ? paths.map((path) => ({ kind: 'module', path })) : existing(app, 'src/main');
}

function angularShell(app: App): Shell {
  const config = app.file.project.text(inFolder(app.folder, 'angular.json'));
  if (/"input"\s*:\s*"public"/.test(config)) return shellAt('src/index.html', 'public', '')(app);
  if (config.includes('"src/assets"')) return shellAt('src/index.html', 'src/assets', 'assets/')(app);
  return { page: joined(app.folder, 'src/index.html') };
}

/** A framework comes before the bundler that it is built on. */
const FRAMEWORKS: Framework[] = [
  { dependency: /^next$/, entries: nextEntries, sourceFolders: ['src'] },
  { dependency: /^nuxt$/, entries: nuxtEntries, sourceFolders: ['src', 'app'], reservedFolders: /^(utils|shared)$/ },
  {
    // https://svelte.dev/docs/kit/hooks
    dependency: /^@sveltejs\/kit$/,
    entries: (app) => existingOrNew(app, 'src/hooks.client'),
    shell: shellAt('src/app.html', 'static', '%sveltekit.assets%/'),
  },
  { dependency: /^@angular\/(cli|core)$/, entries: angularEntries, shell: angularShell },
  {
    dependency: /^(@remix-run\/react|@react-router\/dev)$/,
    entries: (app) => existing(app, 'app/entry.client', 'app/root'),
  },
  { dependency: /^gatsby$/, entries: (app) => existingOrNew(app, 'gatsby-browser') },
  { dependency: /^ember-cli$/, entries: (app) => existing(app, 'app/app'), reservedFolders: /^(helpers|services)$/ },
  {
    dependency: /^react-scripts$/,
    entries: (app) => existing(app, 'src/index'),
    shell: shellAt('public/index.html', 'public', '%PUBLIC_URL%/'),
  },
  {
    dependency: /^@vue\/cli-service$/,
    entries: (app) => existing(app, 'src/main'),
    shell: shellAt('public/index.html', 'public', '<%= BASE_URL %>'),
  },
  { dependency: /^vite$/, shell: shellAt('index.html', 'public', '/') },
  { dependency: /^(webpack|parcel|parcel-bundler|rollup|esbuild|astro|expo-router)$/ },
];

export const frameworkOf = (project: Project, path: string): Framework | undefined =>
  FRAMEWORKS.find(({ dependency }) => dependsOn(project, path, dependency));

export function shellAtPage(project: Project, path: string): Shell | undefined {
  const folder = packageFolderOf(project, path);
  const file = project.file(path);
  const shell = file && folder !== undefined ? frameworkOf(project, path)?.shell?.({ file, folder }) : undefined;
  return shell?.page === path ? shell : undefined;
}
