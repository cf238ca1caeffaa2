// The app's own tests that still stand in for a login that is gone.
import { filesRunningWith } from '../../analysis/app-files.js';
import type { Flow } from '../../analysis/flows.js';
import { appFolderOf } from '../../analysis/nearest-logins.js';
import { sdkLoginsIn, type SdkLoginKind } from '../../analysis/sites/sdk.js';
import { closure, unique } from '../../model/collections.js';
import { importsOf } from '../../source/graph.js';
import { HELPER_MARK } from '../../source/helper-mark.js';
import { isUnitTest, kindOf } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';

export interface StaleTest {
  path: string;
  /** Where it mocks the old login, or puts a reply in the fragment. */
  offsets: number[];
  /** The SDK's methods that the app no longer calls. */
  methods: string[];
  /** The copy of the helper that the app now signs in with; absent with --strategy sdk. */
  helper?: string;
  /** It is seen to import the login's code, and no login that stays as it was. */
  runsOnlyThisLogin: boolean;
}

const METHODS: Partial<Record<SdkLoginKind, string>> = { implicit: 'loginImplicitGrant', pkce: 'loginPKCEGrant' };
const REPLY_IN_FRAGMENT = String.raw`(?:#|hash\s?[:=]\s?['"\x60])[^\s'"\x60#]{0,200}?\b(?:access_token|error)=`;

const isTestCode = (path: string): boolean =>
  kindOf(path) === 'script' &&
  (isUnitTest(path) || /(^|\/)(tests?|e2e|cypress|specs?)\/|\.cy\.|setup-?tests?\.|(jest|vitest)\.setup\./i.test(path));

const methodsCalledIn = (project: Project, paths: string[]): string[] =>
  paths
    .flatMap((path) => project.file(path) ?? [])
    .flatMap(sdkLoginsIn)
    .flatMap(({ kind }) => METHODS[kind] ?? []);

/** `flow` is a login as it was, `project` holds it rewritten, and `untouched` are the files of the other logins. */
export function staleTestsOf(flow: Flow, project: Project, untouched: string[]): StaleTest[] {
  const own = flow.siteFiles.map(({ path }) => path);
  const stillCalled = methodsCalledIn(project, own);
  const methods = unique(methodsCalledIn(flow.siteFiles[0]!.project, own)).filter(
    (name) => !stillCalled.includes(name),
  );
  const signs = [...methods, ...(flow.isImplicit ? [REPLY_IN_FRAGMENT] : [])];
  if (!signs.length) return [];
  const pattern = new RegExp(signs.join('|'), 'g');
  const helper = [
    ...own.flatMap((path) => importsOf(project, path)),
    ...own.flatMap((path) => filesRunningWith(project, path)),
  ].find((path) => project.text(path).includes(HELPER_MARK));
  return project.paths.filter(isTestCode).flatMap((path): StaleTest | [] => {
    const offsets = Array.from(project.text(path).matchAll(pattern), ({ index }) => index);
    const reached = offsets.length ? closure([path], (file) => importsOf(project, file)) : [];
    const [runsThis, runsOther] = [own, untouched].map((files) => files.some((file) => reached.includes(file)));
    const isBeside = !runsOther && appFolderOf(path, project) === appFolderOf(own[0]!, project);
    if (!offsets.length || !(runsThis || isBeside)) return [];
    return { path, offsets, methods, helper, runsOnlyThisLogin: Boolean(runsThis && !runsOther) };
  });
}
