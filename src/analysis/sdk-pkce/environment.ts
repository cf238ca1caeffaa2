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
import { declaredRange } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import type { Fault, PkceLogin } from './fault.js';

const FIRST_SDK_WITH_POPUP = { major: 258, minor: 1 };
const CDN_VERSION =
  /\/javascript\/(?:amd\/)?(\d+\.\d+)[\w.-]*\/purecloud-platform|purecloud-platform-client-v2@(\d+\.\d+)/;
/** The SDK's other browser build brings a Buffer of its own. */
const AMD_BUILD = /\/(javascript\/amd\/[\w.-]+|web-amd)\/purecloud-platform/;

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
      .filter((text) => AMD_BUILD.test(text)),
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
  const version = versionOf(login, flow);
  if (!version) return undefined;
  const { major, minor } = version;
  if (major < FIRST_SDK_WITH_PKCE) return `version ${major} of the SDK does not have it`;
  if (major < FIRST_SDK_WITHOUT_BUFFER && appHolds(flow, AMD_BUILD) && !appHolds(flow, /\bBuffer\b|[/"']buffer[@./"']/))
    return `in the AMD build of version ${major} it needs Buffer, which browsers lack`;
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
