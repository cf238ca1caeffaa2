// Edits to the files that decide what is shipped, so that a new file is shipped too.
import { groupBy } from '../../../model/collections.js';
import { IgnoreRules } from '../../../source/ignore-rules.js';
import { baseName, folderOf, foldersUpFrom, inFolder } from '../../../source/kinds.js';
import type { Project } from '../../../source/project.js';
import { insertion, type Edit } from '../../edit.js';
import { newlineOf } from '../../style.js';
import { shippingOf } from './shipping.js';

const IGNORE_FILES = ['git', 'npm', 'docker', 'vercel', 'gcloud', 'cf', 'eb'].map((tool) => `.${tool}ignore`);

export const pathWithin = (folder: string, path: string): string => path.slice(folder ? folder.length + 1 : 0);

/** The nearest ignore file of this name that speaks of the path, if it leaves the path out. */
function ignoring(project: Project, name: string, path: string): string | undefined {
  for (const folder of foldersUpFrom(folderOf(path))) {
    const file = inFolder(folder, name);
    const verdict = project.has(file)
      ? new IgnoreRules(project.text(file)).ignores(pathWithin(folder, path))
      : undefined;
    if (verdict !== undefined) return verdict ? file : undefined;
  }
  return undefined;
}

/** No exception brings a file back into a folder that git ignores whole. */
export const isIgnoredFolder = (project: Project, folder: string): boolean =>
  project.listing.ignored.some((ignored) => ignored.endsWith('/') && `${folder}/`.startsWith(ignored));

export function appendedLine(project: Project, path: string, line: string): Edit {
  const text = project.text(path);
  const newline = newlineOf(text);
  return insertion(path, text.length, (text && !text.endsWith('\n') ? newline : '') + line + newline);
}

/** `witnesses` are files beside `path` that it must be shipped with. */
export function shippingEdits(project: Project, path: string, witnesses: string[]): Edit[] {
  const exceptions = IGNORE_FILES.flatMap((name) => {
    const file = ignoring(project, name, path);
    const isLeftOutToo = name !== '.gitignore' && witnesses.every((witness) => ignoring(project, name, witness));
    if (!file || (witnesses.length && isLeftOutToo)) return [];
    return appendedLine(project, file, `!${pathWithin(folderOf(file), path).replace(/[\\*?[\]]/g, '\\$&')}`);
  });
  const lists = witnesses
    .flatMap((witness) => shippingOf(project, witness).lists)
    .filter((list) => !project.has(path) || !project.text(list.path).includes(baseName(path)));
  const distinct = groupBy(lists, (list) => `${list.path}\0${list.key}`).values();
  return [...exceptions, ...[...distinct].map(([list]) => list!.add(baseName(path)))];
}

/** A bundler drops an import that takes no names if package.json says that the file has no side effects. */
export function sideEffectsEdit(project: Project, path: string): Edit | undefined {
  const manifest = project.nearest(path, 'package.json');
  const text = project.text(manifest ?? '');
  const found = /("sideEffects"\s*:\s*)(false|\[(\s*)(\]?))/.exec(text);
  if (!manifest || !found || text.includes(`/${baseName(path)}"`)) return undefined;
  const [, key, value, gap, closing] = found;
  const entry = JSON.stringify(`./${pathWithin(folderOf(manifest), path)}`);
  const start = found.index + key!.length;
  const isEmpty = value === 'false' || closing;
  return {
    path: manifest,
    start,
    end: start + value!.length,
    text: isEmpty ? `[${entry}]` : `[${gap}${entry},${gap || ' '}`,
  };
}
