// The strings that an expression may come to.
import type { Node } from '@babel/types';
import { unique } from '../model/collections.js';
import { acyclicMemo } from '../model/memo.js';
import { HAS_TEMPLATE_TAG, maskTemplateTags } from '../source/template-tags.js';
import { calleeName, fileOf, isCall, pathOf, receiverOf, scriptOf, type Call } from './ast.js';
import { environmentValues } from './environment.js';
import { giveUpOn } from './giving-up.js';
import { originsOf, type Frame, type Value } from './origins.js';

/** Stands for a part that is not known until the code runs. */
export const HOLE = '\uFFFC';

const MOST_ALTERNATIVES = 24;
const LONGEST_TEXT = 4000;
const MOST_STEPS = 2000;
const DEEPEST = 200;

interface Budget {
  steps: number;
  active: Set<Node>;
}

function joined(parts: string[][], separator = ''): string[] {
  return parts.reduce(
    (heads, tails, index) =>
      heads
        .flatMap((head) => tails.map((tail) => (head + (index ? separator : '') + tail).slice(0, LONGEST_TEXT)))
        .slice(0, MOST_ALTERNATIVES),
    [''],
  );
}

/** In a server template, a tag inside a string is filled in before the browser sees it. */
function withoutTemplateTags(text: string, node: Node): string {
  if (!scriptOf(node)?.element || !HAS_TEMPLATE_TAG.test(text)) return text;
  const masked = maskTemplateTags(text);
  return masked === text
    ? text
    : [...text]
        .map((letter, index) => (letter === masked[index] ? letter : HOLE))
        .join('')
        .replace(/\uFFFC[\uFFFC _]*\uFFFC/g, HOLE);
}

function textsOfCall(call: Call, frame: Frame | undefined, of: (node: Node, inner?: Frame) => string[]): string[] {
  const [first] = call.arguments;
  const receiver = receiverOf(call);
  const name = calleeName(call) ?? '';
  if (first && /^(encodeURI(Component)?|String|escape)$/.test(name)) return of(first);
  if (first && name === 'URL') return call.arguments[1] ? joined([of(call.arguments[1]), of(first)]) : of(first);
  if (receiver && /^(toString|trim)$/.test(name) && !first) return of(receiver);
  if (receiver && name === 'concat') return joined([receiver, ...call.arguments].map((part) => of(part)));
  if (!receiver || name !== 'join') return [HOLE];
  const [separator = ','] = first ? of(first) : [];
  return originsOf({ node: receiver, frame }).flatMap(({ node, frame: inner }) =>
    node.type === 'ArrayExpression'
      ? joined(
          node.elements.map((element) => (element ? of(element, inner) : [''])),
          separator,
        )
      : HOLE,
  );
}

function textsOfOrigin({ node, frame }: Value, budget: Budget): string[] {
  const of = (part: Node, inner = frame): string[] => evaluate({ node: part, frame: inner }, budget);
  if (isCall(node)) return textsOfCall(node, frame, of);
  switch (node.type) {
    case 'StringLiteral':
      return [withoutTemplateTags(node.value, node)];
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return [String(node.value)];
    case 'TemplateLiteral':
      return joined(
        node.quasis.flatMap(({ value }, index) => [
          [value.cooked ?? ''],
          node.expressions[index] ? of(node.expressions[index]) : [''],
        ]),
      );
    case 'BinaryExpression':
      return node.operator === '+' ? joined([of(node.left), of(node.right)]) : [HOLE];
    case 'AssignmentExpression':
      return joined([[HOLE], of(node.right)]);
    default: {
      const variable = /^(?:process|import\.meta)\.env\.(\w+)$/.exec(pathOf(node) ?? '')?.[1];
      // The machine that builds the app may set another value.
      return [...(variable ? environmentValues(fileOf(node), variable) : []), HOLE];
    }
  }
}

function evaluate(value: Value, budget: Budget): string[] {
  if (budget.active.has(value.node)) return [HOLE];
  if (budget.active.size > DEEPEST || budget.steps++ > MOST_STEPS) {
    const [asked] = budget.active;
    giveUpOn(asked!, value.node);
    return [HOLE];
  }
  budget.active.add(value.node);
  const texts = unique(originsOf(value).flatMap((origin) => textsOfOrigin(origin, budget))).slice(0, MOST_ALTERNATIVES);
  budget.active.delete(value.node);
  return texts.length ? texts : [HOLE];
}

const freshBudget = (): Budget => ({ steps: 0, active: new Set() });
const frameless = acyclicMemo((node: Node) => evaluate({ node }, freshBudget()));

/** Each string that the expression may be, with HOLE for what is unknown. */
export function textsOf(node: Node, frame?: Frame): string[] {
  const texts = frame ? evaluate({ node, frame }, freshBudget()) : frameless(node);
  return texts.length ? texts : [HOLE];
}

export const isKnown = (text: string): boolean => !text.includes(HOLE);

/** The one string that the expression always is. */
export function constantOf(node: Node | null | undefined, frame?: Frame): string | undefined {
  const [text, ...others] = node ? textsOf(node, frame) : [];
  return text !== undefined && !others.length && isKnown(text) ? text : undefined;
}

/** Whether two texts could be the same string once their holes are filled. */
export function mayBeEqual(a: string, b: string): boolean {
  if (isKnown(a) && isKnown(b)) return a === b;
  const [first, second] = [a.split(HOLE), b.split(HOLE)];
  const fits = (x: string, y: string, whole: [boolean, boolean], test: 'startsWith' | 'endsWith'): boolean =>
    (!whole[1] && x[test](y)) || (!whole[0] && y[test](x));
  const whole: [boolean, boolean] = [isKnown(a), isKnown(b)];
  return fits(first[0]!, second[0]!, whole, 'startsWith') && fits(first.at(-1)!, second.at(-1)!, whole, 'endsWith');
}
