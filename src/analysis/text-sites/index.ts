// Findings that come from searching text: in the files that are not parsed, and where the analysis saw nothing.
import { GENESYS_MENTION } from '../../providers/genesys.js';
import { PROVIDERS, providerShownBy, type Provider } from '../../providers/registry.js';
import { readContent, type Content } from '../../source/content.js';
import { isHelperFile } from '../../source/helper-mark.js';
import { kindOf } from '../../source/kinds.js';
import { originOf } from '../../source/origin.js';
import type { Project } from '../../source/project.js';
import { bundleSites } from './bundle.js';
import { readableOf } from './readable.js';
import { searchedSites } from './search.js';
import { signsIn } from './signs.js';
import { terraformSites } from './terraform.js';
import type { TextSite } from './text-site.js';

const SMALLEST_LIBRARY = 12_000;
const LIBRARY_HEAD = /define\.amd|@license|^\/\*!|Licensed under|Permission is hereby granted/;

/** Whether a file is a library or a build, by its text. A CRM may store a script under any name. */
export function isThirdParty(path: string, content: Content): boolean {
  if (content.origin !== 'app') return true;
  const { text } = content;
  const kind = kindOf(path);
  if ((kind && kind !== 'script') || text.length < 2000 || /^\s*[<[{]/.test(text)) return false;
  return (
    (text.length > SMALLEST_LIBRARY && LIBRARY_HEAD.test(text.slice(0, 3000))) ||
    (!kind && originOf('script.js', text) !== 'app')
  );
}

function sitesByKind(project: Project, path: string, content: Content): TextSite[] {
  if (content.origin !== 'app') return bundleSites(path, content);
  const { text } = content;
  if (isHelperFile(content)) return [];
  if (isThirdParty(path, content)) {
    if (!kindOf(path)) return bundleSites(path, content);
    if (!GENESYS_MENTION.test(text)) return [];
  }
  return [
    ...(kindOf(path) === 'terraform' ? terraformSites(project, path, text) : []),
    ...searchedSites(project, path, text),
  ];
}

export function textSitesIn(
  project: Project,
  path: string,
  content: Content,
  providers: readonly Provider[] = PROVIDERS,
): TextSite[] {
  const sites = sitesByKind(project, path, content);
  if (sites.every((site) => site.provider)) return sites;
  // A bundle holds many libraries, so only the text around its finding tells.
  const { start } = sites[0]!.place;
  const text = content.origin === 'bundle' ? content.text.slice(Math.max(start - 1500, 0), start + 1500) : content.text;
  const provider = providerShownBy(text, providers);
  return provider ? sites.map((site) => ({ provider, ...site })) : sites;
}

/** Reads a file that is left out, without keeping it. */
export const peek = ({ root }: Project, path: string): Content | undefined =>
  readContent(root, path, { onError: () => undefined, declaredEncodings: () => [] });

/**
 * A vendor folder holds libraries, which offer the implicit grant to any app, but also a partner's own Genesys login.
 * Such files are read from here on, as the app's own.
 */
export function admitVendoredLogins(project: Project): void {
  const mayBeOwnLogin = (path: string): boolean => {
    const content = peek(project, path);
    if (!content?.holdsAny(['.loginImplicitGrant(', 'response_type'])) return false;
    if (!GENESYS_MENTION.test(content.text) || isThirdParty(path, content)) return false;
    return signsIn(readableOf(path, content.text).code).some(({ kind }) => kind === 'sdk-login' || kind === 'request');
  };
  for (const { path, cause } of project.leftOut) if (cause === 'library' && mayBeOwnLogin(path)) project.admit(path);
}
