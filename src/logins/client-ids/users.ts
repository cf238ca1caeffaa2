// Which logins take their client id from a place in the project.
import { filesOfFlow, filesRunningWith } from '../../analysis/app-files.js';
import { literalText, placeOf, type Place } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import type { IdMention } from '../../analysis/id-mentions.js';
import { appFolderOf, nearestLogins } from '../../analysis/nearest-logins.js';
import { contentsOf } from '../../analysis/slice.js';
import { isKnown, textsOf } from '../../analysis/text.js';
import { baseName, isUnitTest } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';

/** A login, as far as its client id goes. */
export interface IdUser {
  /** The files that hold the login itself. */
  files: string[];
  /** Those, and all that run with them. */
  running: string[];
  /** The ids that it is seen to send. */
  ids: string[];
  /** It may send an id that the code does not show. */
  isOpen: boolean;
  /** The strings that its id is traced to. */
  sources: Place[];
}

export function userOfFlow(flow: Flow): IdUser {
  const parameters = flow.requests.flatMap((request) => request.parameters('client_id'));
  const passed = flow.sdkLogins.flatMap(({ clientId }) => clientId ?? []);
  const values = [...passed, ...parameters.flatMap(({ value }) => value ?? [])];
  const texts = [...passed.flatMap((id) => textsOf(id)), ...flow.requests.flatMap(({ values }) => values('client_id'))];
  const strings = values.flatMap(contentsOf).filter((node) => literalText(node) !== undefined);
  return {
    files: flow.siteFiles.map(({ path }) => path),
    running: filesOfFlow(flow),
    ids: texts.filter((text) => text && isKnown(text)),
    isOpen: !texts.length || !texts.every(isKnown) || flow.librarySettings.length > 0,
    sources: [...strings.map(placeOf), ...parameters.flatMap(({ written }) => written ?? [])],
  };
}

/** For a login that is only seen as text, such as one in another language. */
export const userOfFile = (project: Project, path: string): IdUser => ({
  files: [path],
  running: filesRunningWith(project, path),
  ids: [],
  isOpen: true,
  sources: [],
});

export const isTracedTo = ({ sources }: IdUser, { path, start, end }: Place): boolean =>
  sources.some((source) => source.path === path && source.start <= start && end <= source.end);

const sends = ({ ids }: IdUser, id: string): boolean => ids.some((own) => own.toLowerCase() === id.toLowerCase());

/** An id such as "portal" is also a word, so it counts only under a name that says what it is. */
export const isClientId = ({ id, key }: IdMention): boolean =>
  (id.length >= 16 && /\d/.test(id)) || /client|app_?id|oauth/i.test(key);

/** For a file that no login runs: a setting, a server's code, a test, a sign-out page. */
function usersNearby({ path, id, key, start }: IdMention, users: IdUser[], project: Project): IdUser[] {
  const followsLogin = isUnitTest(path) || /\/logout\b[^\n]*$/.test(project.text(path).slice(0, start).slice(-200));
  const nearest = nearestLogins(path, users, project).filter(
    (user) => user.isOpen || (followsLogin && sends(user, id)),
  );
  const names = [baseName(path), key].filter((name) => name.length > 2 && !/^\.env/.test(name));
  const naming = nearest.filter(({ running }) =>
    running.some((file) => names.some((name) => project.text(file).includes(name))),
  );
  if (naming.length) return naming;
  return nearest.filter(({ files }) => files.some((file) => appFolderOf(file, project) === appFolderOf(path, project)));
}

export function usersOf(mention: IdMention, users: IdUser[], project: Project): IdUser[] {
  const traced = users.filter((user) => isTracedTo(user, mention));
  if (!traced.length && !(mention.mayConfigure && isClientId(mention))) return [];
  const running = users.filter((user) => user.running.includes(mention.path));
  if (!running.length && !traced.length) return usersNearby(mention, users, project);
  const mayUse = (user: IdUser): boolean =>
    user.isOpen || (sends(user, mention.id) && !(traced.length && user.sources.length));
  return users.filter((user) => traced.includes(user) || (running.includes(user) && mayUse(user)));
}
