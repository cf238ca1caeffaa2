// The Content-Security-Policies that may govern a page, and what they allow.
// https://www.w3.org/TR/CSP3/#match-url-to-source-expression
import { partsOfPage } from '../../source/graph.js';
import { baseName, isStaticPage } from '../../source/kinds.js';
import { declaredRange } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import type { Place } from '../ast.js';
import { HOLE, mayBeEqual } from '../text.js';
import { searchAround } from './files.js';
import { policiesWrittenIn, type Directives, type WrittenPolicy } from './policy-text.js';

export interface Policy extends Place {
  directives: Directives;
  /** It is in a meta element, and so certain to be in force where that is shown. */
  isInPage: boolean;
}

const USES_HELMET = /\b[hH]elmet\(|helmet\.contentSecurityPolicy\(|register\((?:fastifyH|h)elmet\b/;
const WITHOUT_DEFAULTS = /(?:contentSecurityPolicy|useDefaults): ?false/;
const HELMET_DEFAULTS: Directives = new Map([
  ['default-src', ['self']],
  ['script-src', ['self']],
]);

/** From version 4, helmet sends a policy of its own, which the app's directives are laid over. */
function withHelmetDefaults(written: WrittenPolicy[], text: string, range = ''): WrittenPolicy[] {
  const use = USES_HELMET.exec(text);
  if (!use || WITHOUT_DEFAULTS.test(text) || /^\D*[0-3]\./.test(range)) return written;
  const own = written.length ? written : [{ start: use.index, end: use.index + use[0].length, directives: [] }];
  return own.map((policy) => ({ ...policy, directives: new Map([...HELMET_DEFAULTS, ...policy.directives]) }));
}

function isInMetaElement(text: string, offset: number): boolean {
  const tag = text.lastIndexOf('<', offset);
  return tag >= 0 && text.slice(tag, tag + 5).toLowerCase() === '<meta' && text.indexOf('>', tag) > offset;
}

const policiesAround = searchAround(/(?:default|script|connect)[-_]?src|helmet/i, (text, path, project): Policy[] =>
  withHelmetDefaults(policiesWrittenIn(text), text, declaredRange(project, path, 'helmet'))
    .map((policy) => ({ ...policy, path, isInPage: isInMetaElement(text, policy.start) }))
    .filter(({ isInPage }) => isInPage || !isStaticPage(path)),
);

/** `page` is a page or, where a build makes the page, a script. A header is taken to be sent for every path. */
export function policiesOver(project: Project, page: string): Policy[] {
  return policiesAround(project, page).filter(({ path, isInPage }) => {
    if (!isInPage || partsOfPage(project, page).includes(path)) return true;
    const mayBeShell = !isStaticPage(path) || /^(index|app)\./.test(baseName(path));
    return mayBeShell && !isStaticPage(page);
  });
}

/** The sources of the first of these directives that the policy has; undefined where it sets no limit. */
export const sourcesFor = ({ directives }: Policy, ...names: string[]): string[] | undefined =>
  [...names, 'default-src'].map((name) => directives.get(name)).find(Boolean);

export const allowsEveryHost = (sources: string[]): boolean =>
  sources.some((source) => /^(\*|https?:|https?:\/\/\*(:\*)?\/?)$/.test(source));

function matches(source: string, url: URL): boolean {
  const [, host, port, path] = /^(?:https?:\/\/)?([^/:]+)(?::(\d+|\*))?(\/.*)?$/.exec(source) ?? [];
  if (!host || host === HOLE) return false;
  const fitsPort = port === '*' || (port ?? '443') === (url.port || '443');
  const fitsPath = !path || mayBeEqual(path.replace(/\/$/, `/${HOLE}`), url.pathname.toLowerCase());
  return fitsPort && fitsPath && mayBeEqual(host.replace(/^\*(?=\.)/, HOLE), url.hostname);
}

/** For a URL on another origin than the page's. */
export const allowsUrl = (sources: string[], url: string): boolean =>
  allowsEveryHost(sources) || sources.some((source) => matches(source, new URL(url)));
