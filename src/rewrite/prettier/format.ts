// Keeps an app's Prettier check green: new files are formatted, and a file that was clean stays so.
import { dirname, join, relative, sep } from 'node:path';
import type { Options } from 'prettier';
import { memoByName } from '../../model/memo.js';
import type { Reminder } from '../../model/plan.js';
import { isHelperFile } from '../../source/helper-mark.js';
import { folderOf, inFolder } from '../../source/kinds.js';
import { declaredRange, packageFolderOf } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import { appendedLine, pathWithin } from '../helper/shipping/edits.js';
import { prettierSetupIn, type PrettierSetup } from './config.js';

export interface Formatting {
  /** The new text of each file that formatting changes. */
  texts: Map<string, string>;
  notes: { path: string; text: string }[];
  reminders: Reminder[];
}

const LARGEST_FILE = 500_000;

/** Where the defaults of an older major version differ. */
const OLD_DEFAULTS: Record<string, Options> = {
  1: { trailingComma: 'none', arrowParens: 'avoid', endOfLine: 'auto' },
  2: { trailingComma: 'es5' },
};

const setupIn = memoByName((project: Project, folder: string) => prettierSetupIn(join(project.root, folder)));

function oldDefaultsFor(project: Project, path: string): Options | undefined {
  const range = declaredRange(project, path, 'prettier') ?? declaredRange(project, 'package.json', 'prettier');
  return OLD_DEFAULTS[/\d+/.exec(range ?? '')?.[0] ?? ''];
}

async function isIgnored(project: Project, path: string, { ignoreFiles }: PrettierSetup): Promise<boolean> {
  const { getFileInfo } = await import('prettier');
  return (await getFileInfo(join(project.root, path), { ignorePath: ignoreFiles, resolveConfig: false })).ignored;
}

/** Undefined if the settings cannot be read. Plugins are code, so they are named but never loaded. */
async function optionsFor(project: Project, path: string, setup: PrettierSetup): Promise<Options | undefined> {
  if (!setup.isStatic) return undefined;
  const { resolveConfig } = await import('prettier');
  const filepath = join(project.root, path);
  try {
    const options = await resolveConfig(filepath, { config: setup.config, editorconfig: true, useCache: false });
    return { ...oldDefaultsFor(project, path), ...options, filepath };
  } catch {
    return undefined;
  }
}

/** Undefined for a file that Prettier cannot read by itself. */
async function formatted(text: string, options: Options): Promise<string | undefined> {
  if (text.length > LARGEST_FILE) return undefined;
  const { format } = await import('prettier');
  return format(text, { ...options, plugins: [] }).catch(() => undefined);
}

/** Prettier's own output does not always pass its check: an object that it broke over lines changes a chain's layout. */
async function settled(text: string, options: Options, rounds = 3): Promise<string> {
  const next = (await formatted(text, options)) ?? text;
  return next === text || rounds === 1 ? next : settled(next, options, rounds - 1);
}

/** Prettier reads the ignore file of the folder that it is run in. */
function exclude(project: Project, helper: string, result: Formatting): void {
  const file =
    project.nearest(helper, '.prettierignore') ?? inFolder(packageFolderOf(project, helper) ?? '', '.prettierignore');
  const earlier = result.texts.has(file) ? project.withTexts(result.texts) : project;
  const { text } = appendedLine(earlier, file, pathWithin(folderOf(file), helper));
  result.texts.set(file, earlier.text(file) + text);
  result.notes.push({ path: file, text: 'Keeps Prettier off the PKCE helper.' });
}

function reminderAbout({ root }: Project, { config }: PrettierSetup): Reminder {
  const file = relative(root, config).split(sep).join('/');
  const text =
    'Run Prettier on the changed files: fix runs no code that its config needs. The import of the PKCE helper must stay first in the entry.';
  return { text, ...(!dirname(file).startsWith('..') && { file }) };
}

/** `texts` are the files of a pass as it leaves them, and `project` has them as they were. */
export async function formatChanges(project: Project, texts: Map<string, string>): Promise<Formatting> {
  const result: Formatting = { texts: new Map(), notes: [], reminders: [] };
  for (const [path, text] of texts) {
    const setup = setupIn(project, folderOf(path));
    if (!setup || (await isIgnored(project, path, setup))) continue;
    const options = await optionsFor(project, path, setup);
    const isHelper = isHelperFile({ text });
    const sortsImports = options?.plugins?.toString().includes('import');
    if (!options || sortsImports) result.reminders.push(reminderAbout(project, setup));
    // An older Prettier lays some of the helper out differently.
    if (isHelper && (!options || oldDefaultsFor(project, path))) exclude(project, path, result);
    else if (options) {
      const before = project.text(path);
      const isKeptClean = isHelper || !project.has(path) || (await formatted(before, options)) === before;
      if (isKeptClean) result.texts.set(path, await settled(text, options));
    }
  }
  return result;
}
