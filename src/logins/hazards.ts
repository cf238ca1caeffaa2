// Things around a login that let the implicit grant work but would stop the code flow.
import { posix } from 'node:path';
import { filesOfFlow, parsedMatching } from '../analysis/app-files.js';
import { fileOf, parentOf, sourceOf } from '../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../analysis/flows.js';
import { namesAFile, pageAt, redirectPath } from '../analysis/redirects.js';
import { stringsIn } from '../analysis/sites/parameters.js';
import { lacksWebCrypto } from '../analysis/sites/transport.js';
import { isKnown, textsOf } from '../analysis/text.js';
import { groupBy, unique } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { decline } from '../rewrite/decline.js';
import { serversNear } from '../rewrite/helper/serving.js';
import { partsOfPage } from '../source/graph.js';
import { baseName, folderOf, foldersUpFrom, inFolder, kindOf } from '../source/kinds.js';
import { isInstalledApp } from '../source/platforms.js';
import type { Project } from '../source/project.js';

const MATCHES_WHOLE_URL = /self\.path\s?(==|in\b)|\breq(uest)?\.url\b|RequestURI\s?==/;
const SEPARATES_QUERY =
  /urlparse|urlsplit|\bURL\(|url\.parse|\.(split|partition|indexOf)\(.\?|\\\?|\bexpress\b|\bkoa\b|serve-static|serve-handler/;
const POLICY = /\b(connect|default)(?:-src|Src)\b([^;\]<>]{0,1000})/g;

const projectOf = (flow: Flow): Project => flow.siteFiles[0]!.project;

function checkHost(flow: Flow): void {
  const project = projectOf(flow);
  const { path } = flow.siteFiles[0]!;
  const isExtension = [...foldersUpFrom(folderOf(path))].some((folder) =>
    project.text(inFolder(folder, 'manifest.json')).includes('"manifest_version"'),
  );
  if (isExtension || isInstalledApp({ project, path })) {
    decline(
      `this is ${isExtension ? 'a browser extension' : 'a desktop or mobile app'}, whose login does not end on the page that began it; use the platform's own PKCE support`,
    );
  }
}

function checkRedirectUris(flow: Flow): void {
  const project = projectOf(flow);
  for (const file of flow.siteFiles) {
    const uris = redirectUrisIn(file);
    if (uris.length && uris.every(lacksWebCrypto)) {
      decline(
        'the redirect URI is plain HTTP, where browsers offer no Web Crypto; serve the app over HTTPS, then run fix again',
      );
    }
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
          `the login ends on ${posix.basename(path)}, where fix finds no code that it can rewrite; have that page take the token from loginReply()`,
        );
      }
    }
  }
}

function checkServers(flow: Flow): void {
  const project = projectOf(flow);
  for (const server of unique(flow.pages.flatMap((page) => serversNear(project, page)))) {
    const text = project.text(server);
    if (MATCHES_WHOLE_URL.test(text) && !SEPARATES_QUERY.test(text)) {
      decline(
        `${server} matches the whole request URL, so it would not serve the callback, which has a query; make it ignore the query, then run fix again`,
      );
    }
  }
}

const settingsByFolder = memo((project: Project) =>
  groupBy(project.paths, (path) =>
    kindOf(path) === 'settings' || /^(server|app|next\.config)\.\w+$/.test(baseName(path)) ? folderOf(path) : undefined,
  ),
);

function checkContentSecurityPolicy(flow: Flow): void {
  const project = projectOf(flow);
  const folders = unique(flow.siteFiles.flatMap(({ path }) => [...foldersUpFrom(folderOf(path))]));
  const pages = [
    ...flow.pages,
    ...folders
      .flatMap((folder) => [inFolder(folder, 'index.html'), inFolder(folder, 'public/index.html')])
      .filter(() => !flow.pages.length),
  ];
  const hosts = flow.requests
    .flatMap(({ endpoints }) => endpoints)
    .flatMap((endpoint) => /\/\/([\w.-]+)\//.exec(endpoint)?.[1] ?? []);
  for (const path of unique([...pages, ...folders.flatMap((folder) => settingsByFolder(project).get(folder) ?? [])])) {
    const text = project.text(path);
    const directives = /content-?security-?policy/i.test(text) ? [...text.matchAll(POLICY)] : [];
    const sources = (directives.find(([, name]) => name === 'connect') ?? directives[0])?.[2];
    const allowsLogin =
      !sources ||
      /\*|https:(?!\/)|\$\{/.test(sources) ||
      [...hosts.filter(isKnown), 'login.'].some((host) => sources.includes(host));
    if (!allowsLogin)
      decline(
        `the Content-Security-Policy in ${path} would block the token request; add the login host to connect-src, then run fix again`,
      );
    if (directives.length + Number(text.includes('script-src')) > 0 && /script-src[^;]{0,1000}'sha\d+-/.test(text)) {
      decline(
        `the Content-Security-Policy in ${path} allows scripts by their hash, which a rewrite changes; migrate by hand and update the hashes`,
      );
    }
  }
}

function checkUnreadFiles(flow: Flow): void {
  const project = projectOf(flow);
  for (const path of filesOfFlow(flow)) {
    if (project.isSkipped(path))
      decline(`${path} is part of this app but could not be read or parsed; mend it, then run fix again`);
  }
  for (const page of flow.pages) {
    const scripts = project.text(page).includes('integrity') ? (project.file(page)?.elements ?? []) : [];
    const pinned = scripts.find(
      ({ attributes }) =>
        attributes.some(({ name }) => name === 'integrity') &&
        attributes.some(
          ({ name, value }) =>
            name === 'src' &&
            !value.includes('//') &&
            flow.siteFiles.some(({ path }) => value.endsWith(baseName(path))),
        ),
    );
    if (pinned)
      decline(
        'this script is pinned by an integrity hash, which a rewrite changes; remove the attribute, run fix, then compute it again',
        { path: page, ...pinned },
      );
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
        'the app passes a token to one of its own pages in the fragment; pass it through sessionStorage, then run fix again',
        piece,
      );
    }
  }
}

export function checkHazards(flow: Flow): void {
  for (const check of [
    checkHost,
    checkUnreadFiles,
    checkRedirectUris,
    checkHandOvers,
    checkServers,
    checkContentSecurityPolicy,
  ])
    check(flow);
}
