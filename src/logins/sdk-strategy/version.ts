import { filesOfFlow } from '../../analysis/app-files.js';
import type { Flow } from '../../analysis/flows.js';
import { FIRST_SDK_WITHOUT_BUFFER, FIRST_SDK_WITH_PKCE, SDK_PACKAGE } from '../../providers/genesys.js';
import { scriptUrlsOf } from '../../source/graph.js';
import { declaredRange } from '../../source/manifest.js';
import { unsafe } from './unsafe.js';

const CDN_URL =
  /\/javascript\/(amd\/)?(latest|\d+)[\w.-]{0,20}\/purecloud-platform|purecloud-platform-client-v2@(latest|\d+)/g;

/** The oldest version of the SDK that the app may load. The audit needs proof of a fault, and a rewrite proof of none. */
export function checkedSdkVersion(flow: Flow): number {
  const { project, path } = flow.siteFiles[0]!;
  const fromCdn = filesOfFlow(flow).flatMap((file) =>
    Array.from(project.text(file).matchAll(CDN_URL), ([, amd, own, packaged]) => ({
      version: own ?? packaged!,
      // Only the CDN's plain build is sure to bring a Buffer of its own.
      needed: own && !amd ? FIRST_SDK_WITH_PKCE : FIRST_SDK_WITHOUT_BUFFER,
    })),
  );
  const declared = /^(?:[~^=]|>=)?\s?(\d+)/.exec(declaredRange(project, path, SDK_PACKAGE) ?? '')?.[1];
  const fromPackage = declared ? [{ version: declared, needed: FIRST_SDK_WITHOUT_BUFFER }] : [];
  const sources = fromCdn.length ? fromCdn : fromPackage;
  const hasOwnCopy = flow.pages
    .flatMap((page) => scriptUrlsOf(project, page))
    .some((url) => url.includes('purecloud-platform') && !url.match(CDN_URL) && !url.includes('node_modules/'));
  if (!sources.length || hasOwnCopy) unsafe('fix cannot tell which version of the SDK the app loads');
  for (const { version, needed } of sources) {
    if (Number(version) < needed)
      unsafe(`the app loads version ${version} of the SDK, and it needs ${needed} or later`);
  }
  return Math.min(...sources.map(({ version }) => (version === 'latest' ? Infinity : Number(version))));
}
