// Chooses as few copies of the helper as will serve all files, and names them.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { addTo, groupBy } from '../../model/collections.js';
import { memo } from '../../model/memo.js';
import { baseName, extensionOf, folderOf, inFolder } from '../../source/kinds.js';
import { manifestOf } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import type { Load, Spot } from './loads.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

export const STEM = 'pkce-login';
const EXTENSIONS = ['js', 'ts', 'mjs', 'cjs', 'jsx', 'tsx', 'mts'];

/** A load, with the helper's functions that its file calls. */
export interface Need {
  load: Load;
  names: string[];
}

export interface Choice {
  copy: string;
  form: HelperForm;
  spot?: Spot;
}

/** The helper's own files from earlier runs. */
export const copiesIn = memo((project: Project): string[] =>
  project.paths.filter((path) => baseName(path).startsWith(STEM) && findHelperCopy(project.text(path))),
);

const copiesByFolder = memo((project: Project) => groupBy(copiesIn(project), folderOf));

function isTaken(project: Project, path: string): boolean {
  try {
    return project.has(path) || Boolean(lstatSync(join(project.root, path), { throwIfNoEntry: false }));
  } catch {
    return true;
  }
}

const formNeededBy = (load: Load): HelperForm => (load.kind === 'import' ? load.form : 'classic');
const takesAnyModule = (load: Load): boolean => load.kind === 'import' && load.isCompiled;

/** A compiler lets JavaScript import TypeScript, and CommonJS a module, but not always the other way round. */
const FORMS_BY_REACH: HelperForm[] = ['typescript', 'module', 'commonjs', 'classic'];

function extensionFor(project: Project, form: HelperForm, users: string[]): string {
  const areAll = (extension: string): boolean => users.every((path) => extensionOf(path) === extension);
  if (form === 'typescript') return areAll('mts') ? 'mts' : 'ts';
  if (form === 'commonjs') return manifestOf(project, users[0]!).type === 'module' || areAll('cjs') ? 'cjs' : 'js';
  return form === 'module' && areAll('mjs') ? 'mjs' : 'js';
}

/** Never a file of the user's, nor one that an import without an extension could confuse with the helper. */
function freeStemIn(project: Project, folder: string, claimed: string[]): string {
  for (let attempt = 1; ; attempt++) {
    const stem = inFolder(folder, attempt === 1 ? STEM : `${STEM}-${attempt}`);
    const paths = EXTENSIONS.map((extension) => `${stem}.${extension}`);
    if (!paths.some((path) => claimed.includes(path) || isTaken(project, path))) return stem;
  }
}

export function newCopyIn(project: Project, folder: string, form: HelperForm): string {
  const stem = freeStemIn(project, folder, []);
  return `${stem}.${extensionFor(project, form, [`${stem}.js`])}`;
}

/** `claimed` are the new copies that the folder already gets. */
function copyIn(project: Project, folder: string, needs: Need[], claimed: string[]): Choice {
  const loads = needs.map(({ load }) => load);
  const form = FORMS_BY_REACH.find((candidate) => loads.some((load) => formNeededBy(load) === candidate))!;
  for (const path of copiesByFolder(project).get(folder) ?? []) {
    const copy = findHelperCopy(project.text(path))!;
    const fits = copy.form === form || (copy.form === 'typescript' && loads.every(takesAnyModule));
    const offersEnough = !copy.isEdited || needs.every(({ names }) => names.every((name) => copy.offers.has(name)));
    if (fits && offersEnough) return { copy: path, form: copy.form };
  }
  const users = loads.map(({ path }) => path);
  return { copy: `${freeStemIn(project, folder, claimed)}.${extensionFor(project, form, users)}`, form };
}

interface Candidate {
  folder: string;
  needs: Need[];
}

function candidatesFor(needs: Need[]): Candidate[] {
  const byKey = new Map<string, Need[]>();
  for (const need of needs) {
    const family = takesAnyModule(need.load) ? 'compiled' : formNeededBy(need.load);
    for (const folder of new Set(need.load.spots.map((spot) => spot.folder)))
      addTo(byKey, `${family}\0${folder}`, need);
  }
  return [...byKey].map(([key, own]) => ({ folder: key.split('\0')[1]!, needs: own }));
}

/** How far down their lists the callers have this folder. A file that only loads the helper has no say. */
const reluctanceFor = ({ folder, needs }: Candidate): number =>
  needs
    .filter(({ names }) => names.length)
    .reduce((sum, { load }) => sum + load.spots.findIndex((spot) => spot.folder === folder), 0);

/** A folder that has a copy already comes first, then the one that serves the most files. */
export function chooseCopies(project: Project, needs: Need[]): Map<Load, Choice> {
  const choices = new Map<Load, Choice>();
  for (const { load } of needs) {
    if (!load.copy) continue;
    choices.set(load, { copy: load.copy, form: findHelperCopy(project.text(load.copy))?.form ?? 'classic' });
  }
  const occupied = copiesByFolder(project);
  const candidates = candidatesFor(needs).sort(
    (a, b) =>
      Number(occupied.has(b.folder)) - Number(occupied.has(a.folder)) ||
      b.needs.length - a.needs.length ||
      reluctanceFor(a) - reluctanceFor(b),
  );
  const claimed = new Map<string, string[]>();
  for (const { folder, needs: served } of candidates) {
    const open = served.filter(({ load }) => !choices.has(load));
    if (!open.length) continue;
    const choice = copyIn(project, folder, open, claimed.get(folder) ?? []);
    addTo(claimed, folder, choice.copy);
    for (const { load } of open)
      choices.set(load, { ...choice, spot: load.spots.find((spot) => spot.folder === folder) });
  }
  return choices;
}
