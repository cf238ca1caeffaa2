// Auth libraries that are set to the implicit flow.
import { memo } from '../../model/memo.js';
import { PROVIDERS, providerOfIssuer, providerShownBy } from '../../providers/registry.js';
import { dependantsOf, globalScopeMates, pagesRunning } from '../../source/graph.js';
import { inFolder, isUnitTest, kindOf } from '../../source/kinds.js';
import { dependsOn, packageFolderOf } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { filesUnder } from '../app-files.js';
import { LIBRARIES } from '../libraries/index.js';
import type { Library, Selection } from '../libraries/library.js';
import { entryOf, textsOfEntry } from '../settings.js';

export interface LibrarySetting extends Selection {
  library: Library;
  /** The addresses that the settings give for the provider. */
  issuers: string[];
  provider?: string;
}

/** Text of a file that may hold a setting, other than a response type. */
export const LIBRARY_MENTION = new RegExp(LIBRARIES.flatMap(({ mention }) => mention?.source ?? []).join('|'));

/** Where a build puts the scripts into a page, a library may come as a global from that page or from the build's settings. */
function shellsOf(project: Project, path: string): string[] {
  const folder = packageFolderOf(project, path);
  if (folder === undefined || pagesRunning(project, path).length) return [];
  const pages = filesUnder(project, folder).filter((other) => kindOf(other) === 'page');
  return [...pages, ...['bower.json', 'angular.json', 'ember-cli-build.js'].map((name) => inFolder(folder, name))];
}

export function hasLibrary({ project, path, text }: SourceFile, { packages }: Library): boolean {
  if (packages.test(text) || dependsOn(project, path, packages)) return true;
  const related = [...dependantsOf(project, path), ...globalScopeMates(project, path), ...shellsOf(project, path)];
  return related.some((other) => packages.test(project.text(other)));
}

function settingsOf(file: SourceFile, library: Library): LibrarySetting[] {
  const selections = library.selectionsIn(file);
  if (!selections.length || !hasLibrary(file, library)) return [];
  return selections.map((selection) => {
    const issuers = textsOfEntry(entryOf(selection.config, ...(library.issuerKeys ?? [])));
    const [named] = issuers.flatMap((issuer) => providerOfIssuer(issuer, PROVIDERS) ?? []);
    const provider = library.provider ?? named?.id ?? providerShownBy(file.text, PROVIDERS);
    return { ...selection, library, issuers, provider };
  });
}

export const librarySettingsIn = memo((file: SourceFile): LibrarySetting[] => {
  if (isUnitTest(file.path) || !(/response_?type/i.test(file.text) || LIBRARY_MENTION.test(file.text))) return [];
  const settings = LIBRARIES.flatMap((library) => settingsOf(file, library));
  return [...new Map(settings.toReversed().map((setting) => [setting.node, setting])).values()].reverse();
});
