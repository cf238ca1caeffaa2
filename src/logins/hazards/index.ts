// Things around a login that let the implicit grant work but would stop the code flow.
import type { Node } from '@babel/types';
import { filesOfFlow } from '../../analysis/app-files.js';
import type { Flow } from '../../analysis/flows.js';
import type { LibrarySetting } from '../../analysis/sites/libraries.js';
import { HOLE } from '../../analysis/text.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { folderOf, foldersUpFrom, inFolder } from '../../source/kinds.js';
import { isInstalledApp } from '../../source/platforms.js';
import { tokenUrlsOf } from '../token-endpoint.js';
import { projectOf } from './app.js';
import { checkPolicies } from './policy.js';
import { checkRedirectUris, redirectUriIn, redirectUrisOf } from './redirect-uri.js';
import { mendServers } from './server.js';
import { nameServiceWorkers } from './service-worker.js';

function checkHost(flow: Flow): void {
  const project = projectOf(flow);
  const { path } = flow.siteFiles[0]!;
  const isExtension = [...foldersUpFrom(folderOf(path))].some((folder) =>
    project.text(inFolder(folder, 'manifest.json')).includes('"manifest_version"'),
  );
  if (isExtension || isInstalledApp({ project, path })) {
    decline(
      `this is ${isExtension ? 'a browser extension' : 'a desktop or mobile app'}, whose login does not end on the page that began it; send response_type=code with code_challenge and code_challenge_method=S256, then POST the code and code_verifier to the token endpoint where the app now reads the token`,
    );
  }
}

function checkUnreadFiles(flow: Flow): void {
  const project = projectOf(flow);
  for (const path of filesOfFlow(flow)) {
    const isUnread = project.isSkipped(path) && (!project.content(path) || project.file(path)?.failures.length);
    if (isUnread) decline(`${path} is part of this app but could not be read or parsed; mend it, then run fix again`);
  }
}

/** A library calls the token endpoint that its provider names, which is nearly always on the issuer's host. */
export function checkLibraryHazards(settings: LibrarySetting[], redirectUris: Node[], rewrite: Rewrite): void {
  const flow = rewrite.flow!;
  const issuers = settings.flatMap((setting) => (setting.issuers.length ? setting.issuers : HOLE));
  // Keycloak's reply stays in the fragment.
  const usesQuery = settings[0]!.library.provider !== 'keycloak';
  checkRedirectUris(redirectUris.map(redirectUriIn), flow, rewrite, { usesQuery });
  checkPolicies(
    flow,
    issuers.map((issuer) => issuer.replace(/\/?$/, '/token')),
    rewrite,
  );
  if (usesQuery) mendServers(flow, rewrite);
  nameServiceWorkers(flow, rewrite);
}

/** Comes before the codemods, since no edit that they could ask for would help here. */
export function checkApp(flow: Flow): void {
  checkHost(flow);
  checkUnreadFiles(flow);
}

/** For a login that the app builds, or the Genesys SDK does. */
export function checkHosting(flow: Flow, rewrite: Rewrite): void {
  checkRedirectUris(redirectUrisOf(flow), flow, rewrite);
  checkPolicies(flow, tokenUrlsOf(flow, rewrite.options), rewrite);
  mendServers(flow, rewrite);
  nameServiceWorkers(flow, rewrite);
}
