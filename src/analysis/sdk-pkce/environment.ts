// What loginPKCEGrant needs around it: a recent SDK, and somewhere to keep its verifier.
import { posix } from 'node:path';
import { appHolds, filesOfFlow, filesUnder, siteFolderOf } from '../app-files.js';
import { fileOf } from '../ast.js';
import type { Flow } from '../flows.js';
import { isRandom } from '../sites/randomness.js';
import { memoByName } from '../../model/memo.js';
import { FIRST_SDK_WITHOUT_BUFFER, FIRST_SDK_WITH_PKCE, SDK_PACKAGE } from '../../providers/genesys.js';
import { scriptUrlsOf } from '../../source/graph.js';
import { folderOf } from '../../source/kinds.js';
import { declaredRange, dependsOn } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import type { Fault, PkceLogin } from './fault.js';

const FIRST_SDK_WITH_POPUP = { major: 258, minor: 1 };
const CDN_VERSION =
  /\/javascript\/(?:amd\/)?(\d+\.\d+)[\w.-]*\/purecloud-platform|purecloud-platform-client-v2@(\d+\.\d+)/;
/** The SDK's other browser build brings a Buffer of its own. */
const AMD_BUILD = /\/(javascript\/amd\/[\w.-]+|web-amd)\/purecloud-platform/;
const SDK_SOURCE = /purecloud-platform-client-v2(@[\w.]+)?\/(src|dist\/node)\b/;
const IMPORTS_SDK = /(from |import\()["']purecloud-platform-client-v2["']/;
const BUFFER = /\bBuffer\b|[/"']buffer[@./"']/;
/** Before this, Vite passes over a package's `browser` entry that is no ES module, and takes its `module` entry. */
const FIRST_VITE_WITH_BROWSER_ENTRY = 8;

interface SdkVersion {
  major: number;
  /** The highest that may be installed. */
  minor: number;
}

function versionOf({ call }: PkceLogin, flow: Flow): SdkVersion | undefined {
  const { project, path } = fileOf(call);
  const urls = flow.pages.flatMap((page) => scriptUrlsOf(project, page));
  // An AMD loader is given the URL in script.
  const sources = [
    ...urls,
    ...filesOfFlow(flow)
      .map((file) => project.text(file))
      .filter((text) => AMD_BUILD.test(text) || SDK_SOURCE.test(text)),
  ];
  const [fromCdn] = sources.flatMap((source) => CDN_VERSION.exec(source)?.slice(1).find(Boolean) ?? []);
  const range = fromCdn ?? declaredRange(project, path, SDK_PACKAGE) ?? '';
  const [, operator, major, minor] = /^([~^=]?)(\d+)(?:\.(\d+))?[.\w]*$/.exec(range) ?? [];
  if (!major) return undefined;
  const isMinorFixed = minor !== undefined && operator !== '^';
  return { major: Number(major), minor: isMinorFixed ? Number(minor) : Infinity };
}

const asksForPopup = (flow: Flow): boolean => appHolds(flow, /\busePopup\s?:\s?true/);

export const oldVersion: Fault = (login, flow) => {
  const major = versionOf(login, flow)?.major ?? Infinity;
  return major < FIRST_SDK_WITH_PKCE ? `version ${major} of the SDK does not have it` : undefined;
};

const bundlerSettingsOf = (project: Project, path: string): string =>
  ['vite', 'rollup', 'webpack']
    .flatMap((tool) => ['js', 'ts', 'mjs', 'mts', 'cjs'].map((extension) => `${tool}.config.${extension}`))
    .map((name) => project.text(project.nearest(path, name) ?? ''))
    .join('\n');

/** Whether the app is built with the SDK's source, and not with the browser build that its package also offers. */
function bundlesSource({ project, path }: SourceFile, flow: Flow): boolean {
  const settings = bundlerSettingsOf(project, path);
  if (/buffer|polyfill/i.test(settings) || dependsOn(project, path, /buffer|node-polyfill/)) return false;
  const majorOf = (name: string): number => parseInt(declaredRange(project, path, name)?.replace(/^\D+/, '') ?? '');
  const isPolyfilled =
    majorOf('webpack') < 5 || majorOf('react-scripts') < 5 || dependsOn(project, path, /^(next|parcel|browserify)$/);
  if (appHolds(flow, SDK_SOURCE) || SDK_SOURCE.test(settings)) return !isPolyfilled;
  const takesModuleEntry =
    majorOf('vite') < FIRST_VITE_WITH_BROWSER_ENTRY ||
    (dependsOn(project, path, /^rollup$/) && !dependsOn(project, path, /^vite$/) && !/browser/.test(settings));
  return takesModuleEntry && !settings.includes(SDK_PACKAGE) && appHolds(flow, IMPORTS_SDK);
}

export const missingBuffer: Fault = (login, flow) => {
  const major = versionOf(login, flow)?.major ?? Infinity;
  if (major < FIRST_SDK_WITH_PKCE || major >= FIRST_SDK_WITHOUT_BUFFER) return undefined;
  const file = fileOf(login.call);
  const page = file.project.text(file.project.nearest(file.path, 'index.html') ?? '');
  if (appHolds(flow, BUFFER) || BUFFER.test(page)) return undefined;
  if (appHolds(flow, AMD_BUILD)) return `in the AMD build of version ${major} it needs Buffer, which browsers lack`;
  return bundlesSource(file, flow)
    ? `the app bundles the source of version ${major}, which needs Buffer, and browsers lack it`
    : undefined;
};

export const missingPopup: Fault = (login, flow) => {
  const { major, minor } = versionOf(login, flow) ?? FIRST_SDK_WITH_POPUP;
  const first = FIRST_SDK_WITH_POPUP;
  const hasPopup = major > first.major || (major === first.major && minor >= first.minor);
  return !hasPopup && asksForPopup(flow) ? `it opens no popup before version ${first.major}.${first.minor}` : undefined;
};

export const forgottenVerifier: Fault = ({ call }, flow) => {
  const verifier = call.arguments[3];
  if (!verifier || asksForPopup(flow) || appHolds(flow, /Storage\b|cookie|indexedDB|authorizePKCEGrant/i))
    return undefined;
  return isRandom(verifier) ? 'the verifier is made anew on the way back, so the exchange is refused' : undefined;
};

/** The pages that a page shows in a sandbox without `allow-same-origin`, where storage throws. */
const sandboxedBy = memoByName((project: Project, path: string): string[] =>
  [...project.text(path).matchAll(/<iframe\s[^<>]{0,2000}>/gi)].flatMap(([tag]) => {
    const source = /\ssrc=["']([\w./-]+)["'?#]/i.exec(tag)?.[1];
    const isSandboxed = /\ssandbox=["'][\w\s-]*["']/i.test(tag) && !/allow-same-origin/i.test(tag);
    return source && isSandboxed ? posix.join(folderOf(path), source) : [];
  }),
);

export const noStorage: Fault = ({ call }, { pages }) => {
  if (call.arguments[3] || !pages.length) return undefined;
  const { project, path } = fileOf(call);
  const site = filesUnder(project, siteFolderOf(project, path));
  const isSandboxed = site.some((host) => sandboxedBy(project, host).some((page) => pages.includes(page)));
  return isSandboxed ? 'it throws without localStorage, which a frame without allow-same-origin lacks' : undefined;
};
