// Variables that held the fragment's text. Once their uses ask the helper, they go, or hold the reply instead.
import type { Node } from '@babel/types';
import { contains, fileOf, nameOf, nodesOf, parentOf, routineOf, sourceOf } from '../../analysis/ast.js';
import { readsOf } from '../../analysis/uses.js';
import { isDeclaration, usesName, variableOf } from '../../analysis/variables.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { slotOf } from './evaluate.js';
import { phrase } from './phrase.js';
import { assignmentIn, type Step } from './probe.js';
import type { Understood } from './understanding.js';

const CLEARS_FRAGMENT = /\.hash\s*=[^=]|(replace|push)State|navigate|router\./;

/** How the uses of one variable are written once it holds the reply, or one field of it. */
export interface Holding {
  name: string;
  key?: string;
}

/** Whether other code can run between a step and a use, so that asking the helper at the use could give another answer. */
function isLate(step: Step, use: Node): boolean {
  if (routineOf(use) !== routineOf(step.node) || use.start! < step.node.end!) return true;
  const between = nodesOf(fileOf(use), 'ExpressionStatement', 'AwaitExpression');
  return between.some(
    (node) => node.start! >= step.node.end! && node.end! <= use.start! && !/^console\./.test(sourceOf(node)),
  );
}

/** The one field that every use is about, if the variable can simply hold that. */
function soleKey(uses: Understood[]): string | undefined {
  const keys = new Set(
    uses.map(({ meaning }) =>
      (meaning.kind === 'value' && !meaning.encoded) || meaning.kind === 'presence' ? meaning.key : undefined,
    ),
  );
  // A lifetime comes with the token, so a test for one is a test for the other.
  const testsForToken = uses
    .filter(({ meaning }) => 'key' in meaning && meaning.key === 'access_token')
    .every(({ meaning }) => meaning.kind === 'presence');
  if (testsForToken && keys.has('expires_in')) keys.delete('access_token');
  const [key] = keys;
  return keys.size === 1 ? key : undefined;
}

function betterName(target: Node, key: string | undefined, taken: Set<string>): string {
  const old = nameOf(target)!;
  const isFree = (name: string): boolean => !usesName(fileOf(target), name) && !taken.has(name);
  const wanted = (
    key ? [key.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase())] : ['reply', 'loginResult']
  ).find(isFree);
  const variable = variableOf(target)!;
  const isOwnFile =
    variable.writes.length === 1 &&
    readsOf(target).every((read) => fileOf(read) === fileOf(target)) &&
    !/^Export/.test(parentOf(parentOf(parentOf(target)!)!)?.type ?? '');
  const isMisleading = key
    ? /^(m|r|res|results?|found|parts?|hash|fragment|url|href)$|match(es)?$/i.test(old)
    : /hash|fragment|url|href|match|parts|pairs/i.test(old);
  return isOwnFile && isMisleading && wanted ? wanted : old;
}

function hold(step: Step, uses: Understood[], rewrite: Rewrite, taken: Set<string>): Holding {
  const [target] = step.targets as [Node];
  const { node, argument } = step;
  const value = argument ?? (node.type === 'VariableDeclarator' ? node.init : assignmentIn(node)?.right);
  const isTyped = variableOf(target)?.writes.some((write) => 'typeAnnotation' in write && write.typeAnnotation);
  if (!value || step.targets.length > 1 || isTyped || (node.type === 'VariableDeclarator' && node.id !== target)) {
    decline(
      'the fragment is kept in a variable and read later; take the values from loginReply() where the fragment is read',
      target,
    );
  }
  const key = argument ? undefined : soleKey(uses);
  const name = betterName(target, key, taken);
  if (name !== nameOf(target)) rewrite.replace(target, name);
  taken.add(name);
  rewrite.replace(
    value,
    key
      ? phrase({ kind: 'value', key, absent: undefined, encoded: false }, { at: value, rewrite })
      : `${rewrite.helper('loginReply', value)}()`,
  );
  return { name, key };
}

function removeStep({ node }: Step, rewrite: Rewrite): void {
  const pattern = node.type === 'Identifier' ? parentOf(parentOf(node)!) : undefined;
  if (node.type !== 'Identifier') rewrite.remove(node);
  // A destructured `hash` goes with its declaration only if it is alone there.
  else if (pattern?.type === 'ObjectPattern' && parentOf(pattern)!.type === 'VariableDeclarator') {
    rewrite.remove(pattern.properties.length === 1 ? parentOf(pattern)! : parentOf(node)!);
  }
}

interface RawVariable {
  /** The statements that set it, in order. */
  steps: Step[];
  /** The understood expressions that read it. */
  uses: Understood[];
  /** Reads from inside parsing helpers that are about to go. */
  helperReads: Node[];
  isStillRead: boolean;
}

const KEPT_AND_CLEARED =
  'the fragment is kept in a variable that is also used for something else; take the token from loginReply() by hand';

/** Whether the variable must, or reads better if it does, hold the reply in the place of the fragment. */
function shouldHold(step: Step, { steps, uses, helperReads, isStillRead }: RawVariable): boolean {
  const lateUse = [...uses.map(({ node }) => node), ...helperReads].find((use) => isLate(step, use));
  const mustCapture = lateUse && CLEARS_FRAGMENT.test(fileOf(step.node).text);
  if (mustCapture && (isStillRead || helperReads.length)) decline(KEPT_AND_CLEARED, lateUse);
  if (step.node.type === 'AssignmentExpression' && (isStillRead || !soleKey(uses)))
    decline(KEPT_AND_CLEARED, step.node);
  if (isStillRead || !uses.length) return false;
  if (mustCapture || step.argument || step.node.type === 'AssignmentExpression') return true;
  const { node } = step;
  const isPlain =
    steps.length === 1 &&
    node.type === 'VariableDeclarator' &&
    node.id.type === 'Identifier' &&
    !node.id.typeAnnotation;
  const isMatch = /\.(match|exec)\(/.test(sourceOf(node));
  return isPlain && Boolean(lateUse || (isMatch && soleKey(uses)) || uses.length > 3);
}

/**
 * Decides the fate of each raw variable, and returns how to write the uses of those that now hold the reply.
 * `replaced` is all the code that is about to go.
 */
export function settleRawVariables(
  allSteps: Step[],
  allUses: Understood[],
  replaced: Node[],
  rewrite: Rewrite,
): Map<Understood, Holding> {
  const holdings = new Map<Understood, Holding>();
  const going = [...replaced];
  const taken = new Set<string>();
  // Later steps feed on earlier ones, so they are settled first.
  for (const step of allSteps.toReversed()) {
    const slots = step.targets.map(slotOf);
    const steps = allSteps.filter(({ targets }) => targets.some((target) => slots.includes(slotOf(target))));
    const isOwn = (node: Node): boolean => steps.some((own) => contains(own.node, node));
    const reads = step.targets.flatMap(readsOf).filter((read) => !isOwn(read));
    const leaving = reads.filter((read) => going.some((gone) => contains(gone, read)));
    if (!leaving.length) continue;
    const foreignWrite = step.targets
      .flatMap((target) => variableOf(target)?.writes ?? [])
      .find((write) => !isDeclaration(write) && !isOwn(write));
    if (foreignWrite)
      decline(
        'a variable that holds the fragment is also set elsewhere; take the token from loginReply() by hand',
        foreignWrite,
      );

    const uses = allUses.filter((use) => !holdings.has(use) && reads.some((read) => contains(use.node, read)));
    const helperReads = leaving.filter(
      (read) =>
        routineOf(read) !== routineOf(step.node) &&
        !allUses.some(({ node }) => contains(node, read)) &&
        !allSteps.some(({ node }) => contains(node, read)),
    );
    const isStillRead = leaving.length < reads.length;
    if (step === steps.at(-1) && shouldHold(step, { steps, uses, helperReads, isStillRead })) {
      const holding = hold(step, uses, rewrite, taken);
      for (const use of uses) holdings.set(use, holding);
    } else if (isStillRead) continue;
    else if (step.argument) rewrite.replace(step.argument, `${rewrite.helper('loginReply', step.argument)}()`);
    else removeStep(step, rewrite);
    going.push(step.argument ?? step.node);
  }
  return holdings;
}
