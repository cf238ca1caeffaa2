// Docs, samples and comments that still tell people to use the implicit grant.
import { HELPER_MARK } from '../source/helper-mark.js';
import { isUnitTest } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import type { Place } from './ast.js';
import { isProse } from './id-mentions.js';

const MOST_IN_A_FILE = 5;
const CONTEXT = 80;
const IMPLICIT = /(?<![a-z])implicit(?![a-z])|loginImplicitGrant|response_type=token/gi;
/** "Implicit" is also said of types, conversions and waits. */
const ABOUT_LOGIN = /oauth|grant|token|client[ _-]?id|implicit[ _*"'`-]{1,4}(client|flow|login|auth)/i;
const COMMENT_MARK = /(^|\s)(\/\/|\/\*|\*|#|<!--)/;
const HISTORY = /(^|\/)(change(log|s)|history|release[_-]?notes|licen[cs]e)[^/]*$/i;

function staleLinesIn(path: string, text: string): Place[] {
  const byLine = new Map<number, Place>();
  for (const { 0: word, index } of text.matchAll(IMPLICIT)) {
    const before = text.slice(Math.max(0, index - CONTEXT), index);
    const lead = before.slice(before.lastIndexOf('\n') + 1);
    const isStale = /^implicit$/i.test(word)
      ? ABOUT_LOGIN.test(before + text.slice(index, index + CONTEXT))
      : isProse(path) || COMMENT_MARK.test(lead);
    if (isStale) byLine.set(text.lastIndexOf('\n', index), { path, start: index, end: index + word.length });
    if (byLine.size === MOST_IN_A_FILE) break;
  }
  return [...byLine.values()];
}

export function staleTextsIn(project: Project): Place[] {
  return project.textPaths.flatMap((path) => {
    const text = project.text(path);
    // The helper explains the grant that it replaces.
    return HISTORY.test(path) || isUnitTest(path) || text.includes(HELPER_MARK) ? [] : staleLinesIn(path, text);
  });
}
