// A copy with all of the helper's functions.
import { filesUnder } from '../../analysis/app-files.js';
import { groupBy } from '../../model/collections.js';
import { UserError } from '../../model/errors.js';
import { folderOf, foldersUpFrom, isUnitTest } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';
import { newlineOf } from '../style.js';
import { fitInto } from './elements.js';
import { helperText } from './exemptions.js';
import { formOf } from './form.js';
import { copiesIn, newCopyIn } from './location.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

export interface WholeCopy {
  path: string;
  text: string;
  form: HelperForm;
  names: string[];
}

const FILES_TO_JUDGE_BY = 50;
const NOT_OF_THE_APP = /\.config\.\w+$|(^|\/)(server|gulpfile|gruntfile|\.\w+rc)\.\w+$/i;

/** The commonest form among the nearest scripts. One that is TypeScript shows that the others can take that too. */
function formAround(project: Project, folder: string): HelperForm {
  const isOfApp = (path: string): boolean => !isUnitTest(path) && !NOT_OF_THE_APP.test(path);
  for (const parent of foldersUpFrom(folder)) {
    const forms = filesUnder(project, parent)
      .filter(isOfApp)
      .slice(0, FILES_TO_JUDGE_BY)
      .flatMap((path) => project.file(path)?.scripts.map(formOf) ?? []);
    if (forms.includes('typescript')) return 'typescript';
    const [commonest] = [...groupBy(forms, (form) => form).values()].sort((a, b) => b.length - a.length);
    if (commonest) return commonest[0]!;
  }
  return project.has('package.json') ? 'module' : 'classic';
}

export async function wholeCopyIn(project: Project, folder: string, asked?: HelperForm): Promise<WholeCopy> {
  const earlier = copiesIn(project)
    .filter((path) => folderOf(path) === folder)
    .map((path) => ({ path, ...findHelperCopy(project.text(path))! }))
    .find(({ form }) => !asked || form === asked);
  if (earlier?.isEdited)
    throw new UserError(
      `${earlier.path} has been edited, so it was left as it is. Move it away, then run helper again.`,
    );
  const form = earlier?.form ?? asked ?? formAround(project, folder);
  const path = earlier?.path ?? newCopyIn(project, folder, form);
  // A module always has fakeLogin, and nothing calls holdPage.
  const names = Object.keys(await import('../../runtime/index.js'))
    .filter((name) => name !== 'fakeLogin' && name !== 'holdPage')
    .sort();
  const offers = new Map([...(earlier?.offers ?? []), ...names.map((name) => [name, name] as const)]);
  const old = project.text(path);
  const helper = fitInto(old, helperText(project, path, form, offers), '');
  const text = earlier ? old.slice(0, earlier.start) + helper + old.slice(earlier.end) : helper + newlineOf(old);
  return { path, text, form, names };
}
