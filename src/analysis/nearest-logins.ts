// Which login a file is about, where no import or script element ties it to one.
import { baseName, folderOf, foldersUpFrom, inFolder } from '../source/kinds.js';

/** An index page here belongs to the app above. */
const PART_OF_AN_APP = /^(public|static|src|www|wwwroot)$/;

interface Listed {
  has(path: string): boolean;
}

/** The nearest folder above `file` that is an app of its own. */
export function appFolderOf(file: string, files: Listed): string {
  const isApp = (folder: string): boolean =>
    files.has(inFolder(folder, 'package.json')) ||
    (files.has(inFolder(folder, 'index.html')) && !PART_OF_AN_APP.test(baseName(folder)));
  return [...foldersUpFrom(folderOf(file))].find(isApp) ?? '';
}

function sharedDepth(one: string, other: string): number {
  const [folders, otherFolders] = [one.split('/').slice(0, -1), other.split('/').slice(0, -1)];
  const depth = folders.findIndex((folder, index) => folder !== otherFolders[index]);
  return depth === -1 ? folders.length : depth;
}

/** The logins of the same app that lie closest to a file. */
export function nearestLogins<Login extends { files: string[] }>(
  file: string,
  logins: Login[],
  files: Listed,
): Login[] {
  const app = inFolder(appFolderOf(file, files), '');
  const closeness = (login: Login): number =>
    Math.max(-1, ...login.files.filter((own) => own.startsWith(app)).map((own) => sharedDepth(file, own)));
  const best = Math.max(0, ...logins.map(closeness));
  return logins.filter((login) => closeness(login) === best);
}
