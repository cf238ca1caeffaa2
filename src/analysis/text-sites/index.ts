// Findings in the files that are searched as text, not parsed.
import { PROVIDERS, providerShownBy, type Provider } from '../../providers/registry.js';
import type { Content } from '../../source/content.js';
import { extensionOf, kindOf } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';
import { bundleSites } from './bundle.js';
import { nativeSites } from './native.js';
import { settingsSites } from './settings.js';
import { terraformSites } from './terraform.js';
import type { TextSite } from './text-site.js';

function sitesByKind(project: Project, path: string, content: Content): TextSite[] {
  if (content.origin !== 'app') return bundleSites(path, content);
  const { text } = content;
  switch (kindOf(path)) {
    case 'native':
    case 'view':
      return nativeSites(path, text);
    case 'page':
      return /^(php|phtml)$/.test(extensionOf(path)) ? nativeSites(path, text) : [];
    case 'terraform':
      return terraformSites(project, path, text);
    case 'settings':
      return settingsSites(path, text);
    default:
      return [];
  }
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
