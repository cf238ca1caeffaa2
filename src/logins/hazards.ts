// Things around a login that let the implicit grant work but would stop the code flow.
import type { Node } from '@babel/types';
import { posix } from 'node:path';
import { filesOfFlow, parsedMatching } from '../analysis/app-files.js';
import { fileOf, parentOf, sourceOf } from '../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../analysis/flows.js';
import { namesAFile, pageAt, redirectPath } from '../analysis/redirects.js';
import { stringsIn } from '../analysis/sites/parameters.js';
import type { LibrarySetting } from '../analysis/sites/libraries.js';
import { HOLE, textsOf } from '../analysis/text.js';
import { THE_HELPER } from '../model/advice.js';
import { decline } from '../rewrite/decline.js';
import type { Rewrite } from '../rewrite/rewrite.js';
import { partsOfPage } from '../source/graph.js';
import { folderOf, foldersUpFrom, inFolder } from '../source/kinds.js';
import { isInstalledApp } from '../source/platforms.js';
import { tokenUrlsOf } from './token-endpoint.js';
import { projectOf } from './hazards/app.js';
import { checkPolicies } from './hazards/policy.js';
import { checkRedirectUris, redirectUriIn, redirectUrisOf } from './hazards/redirect-uri.js';
import { mendServers } from './hazards/server.js';
import { nameServiceWorkers } from './hazards/service-worker.js';

/** Comes before the other checks, since no edit that they could ask for would help here. */
export function checkHost(flow: Flow): void {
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

function checkReturnPages(flow: Flow): void {
  const project = projectOf(flow);
  for (const file of flow.siteFiles) {
    const uris = redirectUrisIn(file);
    for (const path of uris.flatMap((uri) => redirectPath(uri) ?? []).filter(namesAFile)) {
      const page = pageAt(project, file.path, path);
      if (page && (flow.pages.includes(page) || !flow.pages.length)) continue;
      const passesFragmentOn =
        page && partsOfPage(project, page).some((part) => /\bhash\b|['"`]#['"`]/.test(project.text(part)));
      const onlyStarts =
        !flow.reads.length &&
        flow.sdkLogins.every(({ call }) => call && parentOf(call)!.type === 'ExpressionStatement');
      if (passesFragmentOn || (onlyStarts && flow.pages.length)) {
        decline(
          `the login ends on ${posix.basename(path)}, where fix finds no code that it can rewrite; have that page take the token from loginReply() of ${THE_HELPER}`,
        );
      }
    }
  }
}

function checkUnreadFiles(flow: Flow): void {
  const project = projectOf(flow);
  for (const path of filesOfFlow(flow)) {
    const isUnread = project.isSkipped(path) && (!project.content(path) || project.file(path)?.failures.length);
    if (isUnread) decline(`${path} is part of this app but could not be read or parsed; mend it, then run fix again`);
  }
}

/** The helper's reply does not include a token that the app itself puts in a fragment, for one of its pages to read. */
function checkHandOvers(flow: Flow): void {
  const project = projectOf(flow);
  const files = flow.reads.length
    ? parsedMatching(project, filesOfFlow(flow), /#access_token=|hash ?= ?.access_token=/)
    : [];
  for (const piece of files.flatMap(stringsIn).filter((node) => /access_token=['"]?$/.test(sourceOf(node)))) {
    const joined = parentOf(piece)!;
    const address = /^(BinaryExpression|TemplateLiteral)$/.test(joined.type)
      ? textsOf(joined)[0]!.split(/#?access_token=/)[0]!
      : undefined;
    const path = address && redirectPath(address);
    const page = path && !/^\w+:\/\//.test(address) ? pageAt(project, fileOf(piece).path, path) : undefined;
    if (address === '' || (page && flow.pages.includes(page))) {
      decline(
        `the app passes a token to one of its own pages in the fragment; call sessionStorage.setItem('access_token', …) here and read it there, then run fix again`,
        piece,
      );
    }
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

export function checkHazards(flow: Flow): void {
  checkUnreadFiles(flow);
  checkReturnPages(flow);
  checkHandOvers(flow);
}

/** For a login that goes through the helper: how the app is hosted. */
export function checkHosting(flow: Flow, rewrite: Rewrite): void {
  checkRedirectUris(redirectUrisOf(flow), flow, rewrite);
  checkPolicies(flow, tokenUrlsOf(flow, rewrite.options), rewrite);
  mendServers(flow, rewrite);
  nameServiceWorkers(flow, rewrite);
}
