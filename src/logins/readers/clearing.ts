// Code that wipes the fragment, so that the token is not read twice, must now tell the helper.
import type { Node } from '@babel/types';
import {
  assignmentTo,
  callsNamed,
  descendantsOf,
  fileOf,
  membersNamed,
  parentOf,
  pathOf,
  routineOf,
} from '../../analysis/ast.js';
import { addressReadsIn, locationOwner } from '../../analysis/sites/address.js';
import { constantOf } from '../../analysis/text.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import type { SourceFile } from '../../source/parse.js';

function hashWipesIn(file: SourceFile): Node[] {
  return membersNamed(file, 'hash').flatMap((member) => {
    const assignment = assignmentTo(member);
    return assignment && /^#?$/.test(constantOf(assignment.right) ?? 'route') && locationOwner(member.object) === 'own'
      ? assignment
      : [];
  });
}

function historyWipesIn(file: SourceFile): Node[] {
  const keepsFragment = (url: Node): boolean => {
    const part = addressReadsIn(fileOf(url)).get(url)?.part;
    return (
      part === 'href' ||
      (url.type !== 'CallExpression' &&
        descendantsOf(url).some((node) => addressReadsIn(file).get(node)?.part === 'hash'))
    );
  };
  return ['replaceState', 'pushState']
    .flatMap((name) => callsNamed(file, name))
    .filter(
      (call) => /history\./.test(pathOf(call.callee) ?? '') && call.arguments[2] && !keepsFragment(call.arguments[2]),
    );
}

/** `readers` are the routines that read the reply. Where `hasRoutes`, an empty hash also means the home route. */
export function rewriteClearing(files: SourceFile[], readers: Set<Node>, hasRoutes: boolean, rewrite: Rewrite): void {
  const readerFiles = new Set([...readers].map(fileOf));
  const clear = (at: Node): string => `${rewrite.helper('clearLoginReply', at)}()`;
  for (const file of files) {
    for (const wipe of hashWipesIn(file).filter((node) => !rewrite.drops(node))) {
      if (!readerFiles.has(file) && !handlesToken(wipe)) continue;
      if (hasRoutes || parentOf(wipe)!.type === 'AssignmentExpression')
        rewrite.addStatement('before', wipe, clear(wipe));
      else rewrite.replace(wipe, clear(wipe));
    }
    for (const wipe of historyWipesIn(file)) {
      if (readerFiles.has(file) || handlesToken(wipe)) rewrite.addStatement('before', wipe, clear(wipe));
    }
  }
}

/** Elsewhere a wipe is about the login only in code that handles the token. */
function handlesToken(wipe: Node): boolean {
  const routine = routineOf(wipe);
  return /token|log_?out|sign_?out/i.test(fileOf(wipe).text.slice(routine.start!, routine.end!));
}
