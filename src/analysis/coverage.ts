// What the audit did not analyse, and which of that could hold a login.
import type { SkippedFile } from '../model/findings.js';
import type { Coverage } from '../model/scan.js';
import type { Content } from '../source/content.js';
import { filesInIgnored } from '../source/discover.js';
import { isWebSource, kindOf } from '../source/kinds.js';
import { isVendoredPath } from '../source/origin.js';
import type { LeftOut, Project } from '../source/project.js';
import type { Analysis } from './analysis.js';
import { bundleSites, holdsUnknownRequest } from './text-sites/bundle.js';
import { isThirdParty, peek } from './text-sites/index.js';
import { isDocument, isRecord } from './text-sites/prose.js';
import { readableOf } from './text-sites/readable.js';
import { API_DESCRIPTION, isTest } from './text-sites/search.js';
import { AUTHORIZE_URL, signsIn } from './text-sites/signs.js';

/** Past this, searching what git ignores would take longer than the audit. */
const MOST_IGNORED_FILES = 2000;
/** Ignored folders that hold only what a tool installed or noted. */
const TOOL_FOLDER = /(?:^|\/)(?:\.[\w-]+|venv|env|coverage|__pycache__|packages|obj|logs?)\/$/;
const LOGIN_WORDS = [
  'response_type',
  'responseType',
  'RESPONSE_TYPE',
  'loginImplicitGrant',
  'loginPKCEGrant',
  '/authorize',
];
const STARTS_LOGIN =
  /\blogin(?:PKCEGrant|WithPkce)\(|response_type[^]{0,400}client_id|client_id[^]{0,400}response_type/;

function codeOf(path: string, content: Content): string {
  const isIdle = !content.holdsAny(LOGIN_WORDS) || isTest(path) || isRecord(path, content.text);
  return isIdle ? '' : readableOf(path, content.text).code;
}

/** A search can miss how a login is set up, so any login at all counts. Settings alone make none. */
function mayHoldLogin(path: string, content: Content): boolean {
  if (isThirdParty(path, content)) return holdsUnknownRequest(path, content);
  const code = codeOf(path, content);
  const isData = /^(settings|terraform)$/.test(kindOf(path) ?? '') && !/<script/i.test(code);
  return !isData && !API_DESCRIPTION.test(code) && (STARTS_LOGIN.test(code) || AUTHORIZE_URL.test(code));
}

/** What git ignores is most often a build of what was analysed, so only a sign of the implicit grant counts. */
function showsImplicitLogin(project: Project, path: string): boolean {
  const content = peek(project, path);
  if (!content) return false;
  if (isThirdParty(path, content)) return bundleSites(path, content).length > 0;
  return signsIn(codeOf(path, content)).some(({ kind }) => /^(sdk-login|request|type-setting)$/.test(kind));
}

function doubtsAboutIgnored(project: Project, entries: string[]): SkippedFile[] {
  let room = MOST_IGNORED_FILES;
  return entries
    .filter((entry) => !TOOL_FOLDER.test(entry) && !isVendoredPath(entry))
    .flatMap((entry) => {
      const all = entry.endsWith('/') ? filesInIgnored(project.root, entry) : [entry];
      const paths = all.filter((path) => !isVendoredPath(path) && !isDocument(path) && !isRecord(path));
      if (paths.length > room)
        return { file: entry, reason: 'Git ignores this, and there is too much to search. Audit it by its path.' };
      room -= paths.length;
      const file = paths.find((path) => showsImplicitLogin(project, path));
      return file
        ? {
            file,
            reason: 'Git ignores this file, but it shows an implicit login. Rebuild it, or audit it by its path.',
          }
        : [];
    });
}

const isHugeText = ({ path, cause }: LeftOut): boolean => cause === 'too-large' && !isDocument(path) && !isRecord(path);

/** `reported` are the files that a finding already speaks for. */
export function coverageOf({ project }: Analysis, reported: Set<string>, only?: string): Coverage {
  const isParsed = (path: string): boolean =>
    isWebSource(path) && (kindOf(path) !== 'script' || project.content(path)?.origin === 'app');
  const searched = (only ? [only] : project.textPaths).filter((path) => !isParsed(path));
  const leftOut = only ? [] : project.leftOut.filter(({ path }) => !reported.has(path) && !project.isSkipped(path));
  const ignored = leftOut.filter(({ cause }) => cause === 'ignored').map(({ path }) => path);
  const withLogin = searched.filter((path) => {
    const content = reported.has(path) ? undefined : project.content(path);
    return content && mayHoldLogin(path, content);
  });
  return {
    searched: searched.length,
    leftOut: leftOut.length,
    doubtful: [
      ...withLogin.map((file) => ({
        file,
        reason: 'It starts a login, and was only searched as text.',
      })),
      ...leftOut.filter(isHugeText).map(({ path }) => ({ file: path, reason: 'This file is too large to search.' })),
      ...doubtsAboutIgnored(project, ignored),
    ],
  };
}
