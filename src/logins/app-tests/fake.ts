// How a test gets `fakeLogin` from the copy of the helper that the app uses.
import { formOf } from '../../rewrite/helper/form.js';
import { importEdit } from '../../rewrite/helper/imports.js';
import { importLoad } from '../../rewrite/helper/modules.js';
import { findHelperCopy } from '../../rewrite/helper/stamp.js';
import type { Edit } from '../../rewrite/rewrite.js';
import type { SourceFile } from '../../source/parse.js';

export const FAKE = 'fakeLogin';

/** Undefined where the copy is a classic script, or the test is one. */
export function importOfFake(file: SourceFile, helper?: string): Edit | undefined {
  const [script] = file.scripts;
  const copy = helper && findHelperCopy(file.project.text(helper));
  if (!script || !copy || !copy.offers.has(FAKE)) return undefined;
  const form = formOf(script);
  if (form === 'classic') return undefined;
  return importEdit(importLoad(script, form), helper, new Map([[FAKE, FAKE]]));
}
