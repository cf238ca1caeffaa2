import { memoByName } from '../model/memo.js';
import type { Provider } from '../providers/registry.js';
import { isWebSource } from '../source/kinds.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';
import { findFlows, type Flow } from './flows.js';
import { isBrowserCode } from './sites/browser.js';
import { LIBRARY_MENTION } from './sites/libraries.js';
import { textSitesIn } from './text-sites/index.js';
import type { TextSite } from './text-sites/text-site.js';

export interface Analysis {
  project: Project;
  providers: readonly Provider[];
  /** The parsed files that may hold a finding. */
  files: SourceFile[];
  textSites: TextSite[];
  /** Signs of an implicit login that no other rule can take for certain. */
  unexplained: TextSite[];
  flows: Flow[];
  flowOf(path: string): Flow | undefined;
}

const LOGIN_WORD =
  /ImplicitGrant|login(?:PKCEGrant|WithPkce|\$\{)|setPersistSettings|PureCloud(?:Session|\.authorize)|response_?type|access_token|id_token|code_?challenge|verifier|authorization_code|authorized_?grant_?type|clientIds/i;
/** Words that only matter together. */
const WORD_PAIRS = [
  [/location\.hash|split\(.#.\)\[1/, /token|bearer|postMessage/i],
  [/\/oauth2?\/|grant_type/, /http:\/\/|rejectUnauthorized|strictSSL|NODE_TLS/],
];
const CLIENT_SECRET =
  /(?:client|oauth|genesys|gc|purecloud)[_-]?secret|login(?:ClientCredentials|CodeAuthorization)Grant/i;
/** A word for a secret, or a key or an alias that another file may supply. */
const STORED_SECRET = /token|jwt|auth|bearer|credential|localStorage(?!\.(?!setItem)\w|(\.setItem\(|\[)['"])/i;

const mayHoldLogin = (text: string): boolean =>
  LOGIN_WORD.test(text) ||
  LIBRARY_MENTION.test(text) ||
  WORD_PAIRS.some((pair) => pair.every((word) => word.test(text))) ||
  (/ocalStorage|useStorage/.test(text) && STORED_SECRET.test(text));

/** The cheap test that decides which files are parsed. */
export const mayHoldFinding = (text: string): boolean => mayHoldLogin(text) || CLIENT_SECRET.test(text);

/** Scripts for Node hold client secrets rightly, and often. */
export const isWorthParsing = memoByName((project: Project, path: string): boolean => {
  const text = isWebSource(path) ? project.text(path) : '';
  return mayHoldLogin(text) || (CLIENT_SECRET.test(text) && isBrowserCode({ project, path }));
});

/** `paths` limits the search; the files that those refer to are still read. `idle` files are known to hold nothing. */
export function analyse(
  project: Project,
  providers: readonly Provider[],
  paths?: string[],
  idle?: Set<string>,
): Analysis {
  const files: SourceFile[] = [];
  const sites: TextSite[] = [];
  for (const path of paths ?? project.textPaths) {
    const content = project.content(path);
    if (!content) continue;
    for (const site of textSitesIn(project, path, content, providers)) sites.push(site);
    const file = isWorthParsing(project, path) && !idle?.has(path) && project.file(path);
    if (!file) continue;
    files.push(file);
    const failure = file.failures.find(({ start, end }) => mayHoldFinding(file.text.slice(start, end)));
    if (failure) project.skip(path, failure.reason);
  }
  const textSites = sites.filter(({ ruleId }) => ruleId !== 'implicit-unexplained');
  const unexplained = sites.filter(({ ruleId }) => ruleId === 'implicit-unexplained');
  const flows = findFlows(files, providers);
  const flowsByPath = new Map(flows.flatMap((flow) => flow.files.map(({ path }) => [path, flow] as const)));
  return { project, providers, files, textSites, unexplained, flows, flowOf: (path) => flowsByPath.get(path) };
}
