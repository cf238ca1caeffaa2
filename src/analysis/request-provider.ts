// Which provider a request goes to. Most apps fill in the host at run time, so the rest of the app must tell.
import { unique } from '../model/collections.js';
import { memoByName } from '../model/memo.js';
import { GENESYS_MENTION, GENESYS_USE } from '../providers/genesys.js';
import { providerOfUrl, type Provider } from '../providers/registry.js';
import { importsOf, pagesRunning } from '../source/graph.js';
import { packageFolderOf } from '../source/manifest.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import { searchAround } from './hosting/files.js';
import type { AuthorizeRequest } from './sites/requests.js';
import { HOLE } from './text.js';

const AUTHORIZE_URL = /https:\/\/[\w.-]{1,200}(?:\/[\w.{}$-]{1,80}){0,6}\/(?:authori[sz]e|auth)\b/g;
/** With the host left open, or only a variable's name in its place. */
const GENESYS_SHAPE =
  /^(https:\/\/login\.[^/]*|(https:\/\/)?[\w\uFFFC.-]*\uFFFC|(https:\/\/)?[\w-]+)(\/oauth)?\/authorize\/?$/;

const signsAround = searchAround(new RegExp(`${GENESYS_USE.source}|${AUTHORIZE_URL.source}`), (text, path) => [
  { path, usesGenesys: GENESYS_USE.test(text), urls: unique(text.match(AUTHORIZE_URL) ?? []) },
]);

/** What the files of one app show, its settings and their samples among them. */
const signsIn = memoByName((project: Project, appFile: string) => {
  const home = packageFolderOf(project, appFile);
  const signs = signsAround(project, pagesRunning(project, appFile)[0] ?? appFile).filter(
    ({ path }) => home === undefined || packageFolderOf(project, path) === home,
  );
  return { usesGenesys: signs.some((sign) => sign.usesGenesys), urls: unique(signs.flatMap(({ urls }) => urls)) };
});

function mentionsGenesys(files: SourceFile[]): boolean {
  const { project } = files[0]!;
  const nearby = files.flatMap(({ path }) => [path, ...importsOf(project, path), ...pagesRunning(project, path)]);
  return nearby.some((path) => GENESYS_MENTION.test(project.text(path)));
}

/** `files` hold the other parts of the request's login. */
export function providerOfRequest(
  request: AuthorizeRequest,
  files: SourceFile[],
  providers: readonly Provider[],
): Provider | undefined {
  const { endpoints, responseTypes, file } = request;
  const [named] = endpoints.flatMap((endpoint) => providerOfUrl(endpoint, providers) ?? []);
  if (named || !endpoints.every((endpoint) => GENESYS_SHAPE.test(endpoint))) return named;
  const genesys = providers.find(({ id }) => id === 'genesys');
  // Genesys Cloud issues no ID token.
  const mayBeGenesys = !responseTypes.some((type) => type.includes('id_token'));
  if (mayBeGenesys && endpoints.includes(`https://login.${HOLE}/oauth/authorize`)) return genesys;

  const { usesGenesys, urls } = signsIn(file.project, file.path);
  const shown = unique(urls.map((url) => providerOfUrl(url, providers)));
  const hasOthers = shown.some((provider) => provider !== genesys);
  if (!endpoints.length) {
    // Nothing of the address is known, so the app must show one provider and no other.
    const candidates = unique([...shown, ...(usesGenesys ? [genesys] : [])]);
    return candidates.length === 1 && (mayBeGenesys || hasOthers) ? candidates[0] : undefined;
  }
  const fitsWell = !hasOthers || endpoints.every((endpoint) => /\/\/login\.|\/oauth\//.test(endpoint));
  return mayBeGenesys && fitsWell && (usesGenesys || mentionsGenesys(files)) ? genesys : undefined;
}
