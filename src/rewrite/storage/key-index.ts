// All uses of localStorage among the files that can share it.
import { filesUnder, parsedMatching } from '../../analysis/app-files.js';
import { storageAccessesIn, type StorageAccess } from '../../analysis/sites/storage.js';
import { templateBindingsOf } from '../../analysis/sites/template-uses.js';
import { isKnown } from '../../analysis/text.js';
import { addTo } from '../../model/collections.js';
import { memoByName } from '../../model/memo.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';

export interface StorageIndex {
  /** The files that open a link in a new tab. */
  tabOpeners: string[];
  /** The files that use localStorage in a template, or in a script that does not parse. */
  unreachable: SourceFile[];
  byKey: Map<string, StorageAccess[]>;
  /** Accesses whose key is only partly known. */
  patterned: StorageAccess[];
  clears: StorageAccess[];
  /** The files that may reach storage in a way that the analysis does not see. */
  indirect: string[];
}

const INDIRECT =
  /addEventListener\(\s?['"]storage|onstorage|\w(Storage|Store)\b|\b(store|storage|lscache|localforage)\b/;

const OF_INTEREST = /[sS]tor(age|e)|lscache|localforage|_blank|noopener/;

const usesStorageOutOfReach = (file: SourceFile): boolean =>
  templateBindingsOf(file).some(({ expression }) => expression.includes('localStorage')) ||
  file.failures.some(({ start, end }) => file.text.slice(start, end).includes('localStorage'));

const indexOf = memoByName((project: Project, folder: string): StorageIndex => {
  // One pass, since a large tree's text is read from disk each time.
  const paths = filesUnder(project, folder).filter(
    (path) => OF_INTEREST.test(project.text(path)) && (packageFolderOf(project, path) ?? '') === folder,
  );
  const files = parsedMatching(project, paths, /localStorage/);
  const index: StorageIndex = {
    tabOpeners: paths.filter((path) => /_blank|noopener/.test(project.text(path))),
    unreachable: files.filter(usesStorageOutOfReach),
    byKey: new Map(),
    patterned: [],
    clears: [],
    indirect: paths.filter((path) => INDIRECT.test(project.text(path).replace(/(local|session)Storage/g, ''))),
  };
  for (const access of files.flatMap(storageAccessesIn).filter(({ area }) => area === 'local')) {
    if (access.operation === 'clear') index.clears.push(access);
    for (const key of access.keys.filter(isKnown)) addTo(index.byKey, key, access);
    if (!access.keys.every(isKnown)) index.patterned.push(access);
  }
  return index;
});

export const storageScopeOf = ({ project, path }: SourceFile): string => packageFolderOf(project, path) ?? '';

export const storageIndexFor = (file: SourceFile): StorageIndex => indexOf(file.project, storageScopeOf(file));
