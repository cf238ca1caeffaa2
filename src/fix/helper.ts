// The `helper` command: a whole copy of the runtime helper, for a login that is migrated by hand.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { contextOf } from '../engine/target.js';
import { UserError } from '../model/errors.js';
import type { FileChange } from '../model/plan.js';
import { wholeCopyIn, type WholeCopy } from '../rewrite/helper/whole.js';
import type { HelperForm } from '../rewrite/helper/stamp.js';
import { formatChanges } from '../rewrite/prettier/format.js';
import { discover } from '../source/discover.js';
import { encode } from '../source/encoding.js';
import { Project, encodingForNewScript } from '../source/project.js';
import { apply } from './apply.js';

export interface WrittenHelper extends Pick<WholeCopy, 'form' | 'names'> {
  /** From the working directory, if the folder was given so. */
  path: string;
  isChanged: boolean;
}

/** The folder, or the nearest one above it that exists. */
function existingPartOf(folder: string): string {
  try {
    if (statSync(folder).isDirectory()) return folder;
  } catch {
    return existingPartOf(dirname(folder));
  }
  throw new UserError(`${folder} is a file. Give the folder that the helper should go in.`);
}

function changeTo(project: Project, file: string, text: string): FileChange {
  const encoding = project.content(file)?.encoding ?? encodingForNewScript(project);
  const before = project.has(file) ? project.bytesNow(file) : undefined;
  return { file, before, after: encode(text, encoding), summary: [] };
}

/** The form is that of the code in or around the folder, unless one is given. */
export async function writeHelper(folder: string, options: { form?: HelperForm } = {}): Promise<WrittenHelper> {
  if (!folder) throw new UserError('The path is empty. Give the folder that the helper should go in.');
  const existing = existingPartOf(resolve(folder));
  const root = contextOf(join(realpathSync(existing), 'file'));
  const target = join(realpathSync(existing), relative(existing, resolve(folder)));
  const project = new Project(root, discover(root));
  const { path, text, form, names } = await wholeCopyIn(
    project,
    relative(root, target).split(sep).join('/'),
    options.form,
  );
  const texts = new Map([[path, text]]);
  const formatted = new Map([...texts, ...(await formatChanges(project, texts)).texts]);
  const changes = [...formatted]
    .filter(([file, after]) => after !== project.text(file))
    .map(([file, after]) => changeTo(project, file, after));
  await apply({ root, changes });
  return { path: join(folder, basename(path)), form, names, isChanged: changes.length > 0 };
}
