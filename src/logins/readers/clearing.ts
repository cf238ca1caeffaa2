// Code that wipes the fragment, so that the token is not read twice, must now tell the helper.
import type { Node } from '@babel/types';
import {
  assignmentTo,
  calleeName,
  callsIn,
  contains,
  fileOf,
  isCall,
  membersNamed,
  parentOf,
  pathOf,
  routineOf,
  sourceOf,
  type Call,
} from '../../analysis/ast.js';
import { originNodes } from '../../analysis/origins.js';
import { locationOwner } from '../../analysis/sites/address.js';
import { constantOf, textsOf } from '../../analysis/text.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import type { SourceFile } from '../../source/parse.js';
import { isInHelper } from '../../analysis/in-helper.js';

export interface Wiping {
  /** Where the app reads the reply. */
  readers: Node[];
  /** The addresses that keep the fragment. */
  keeping: Node[];
  /** The real fragment is read too, so it must still be wiped. */
  usesFragment: boolean;
  hearsHashChange: boolean;
}

const WRITES_HISTORY = /history\.(replace|push)State$/;
const ROUTER_MOVES = /^navigate$|(^|\.)(\$?router|history)\.(push|replace|navigate(ByUrl)?)$/i;

function hashWipesIn(file: SourceFile): Node[] {
  return membersNamed(file, 'hash').flatMap((member) => {
    const assignment = assignmentTo(member);
    const isEmptied = assignment?.operator === '=' && /^#?$/.test(constantOf(assignment.right) ?? 'route');
    return isEmptied && locationOwner(member.object) === 'own' ? assignment : [];
  });
}

/** `tail.value = ''`, where `tail` is a composable's ref of the hash. */
function refWipesIn(file: SourceFile): Node[] {
  const isHashRef = (origin: Node): boolean => isCall(origin) && /^use(Route)?Hash$/.test(calleeName(origin) ?? '');
  return (file.text.includes('Hash(') ? membersNamed(file, 'value') : []).flatMap((member) =>
    originNodes(member.object).some(isHashRef) ? (assignmentTo(member) ?? []) : [],
  );
}

/** The helper sees a move to another path by itself. These are the moves that may lead to the same one. */
function addressWipesIn(file: SourceFile, { readers, keeping }: Wiping): Call[] {
  return callsIn(file).filter((call) => {
    const name = pathOf(call.callee) ?? '';
    const url = call.arguments[WRITES_HISTORY.test(name) ? 2 : ROUTER_MOVES.test(name) ? 0 : -1];
    if (!url || keeping.some((kept) => contains(call, kept)) || /^(null|undefined)$/.test(sourceOf(url))) return false;
    const beside = readers.filter(
      (reader) => contains(routineOf(reader), call) && routineOf(reader).type !== 'Program',
    );
    if (!WRITES_HISTORY.test(name))
      return beside.length > 0 && beside.every(({ end }) => end! <= call.start!) && mayStay(url);
    return readers.some((reader) => fileOf(reader) === file) || mayStay(url) || handlesToken(call);
  });
}

const mayStay = (url: Node): boolean =>
  /pathname|location|query|search/.test(sourceOf(url)) || textsOf(url).some((text) => /^[./ ]{0,2}(\?|$)/.test(text));

const handlesToken = (wipe: Node): boolean => /token|log_?out|sign_?out/i.test(sourceOf(routineOf(wipe)));

export function rewriteClearing(files: SourceFile[], wiping: Wiping, rewrite: Rewrite): void {
  const clear = (at: Node, options = ''): string => `${rewrite.helper('clearLoginReply', at)}(${options})`;
  const stays = (wipe: Node): boolean => !rewrite.drops(wipe) && !isInHelper(wipe);
  for (const file of files) {
    for (const wipe of hashWipesIn(file).filter(stays)) {
      const code = clear(wipe, wiping.hearsHashChange ? '{ hashchange: true }' : '');
      if (wiping.usesFragment || parentOf(wipe)!.type === 'AssignmentExpression')
        rewrite.addStatement('before', wipe, code);
      else rewrite.replace(wipe, code);
    }
    for (const wipe of [...refWipesIn(file), ...addressWipesIn(file, wiping)].filter(stays))
      rewrite.addStatement('before', wipe, clear(wipe));
  }
}
