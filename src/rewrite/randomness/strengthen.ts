// Replaces the expression that makes a state, nonce or verifier, and leaves other randomness alone.
import type { Node } from '@babel/types';
import { filesOfFlow } from '../../analysis/app-files.js';
import {
  calleeName,
  callOf,
  contains,
  fileOf,
  isCall,
  isMember,
  literalText,
  nameOf,
  parentOf,
  pathOf,
  scriptOf,
  sourceOf,
} from '../../analysis/ast.js';
import { callsWithin, isRepeated } from '../../analysis/calls.js';
import { originNodes, stepBack, type Value } from '../../analysis/origins.js';
import { isClock, storedValuesBehind, type RandomValue } from '../../analysis/sites/randomness.js';
import { contentsOf, inputsOf, sliceOf } from '../../analysis/slice.js';
import { aliasesOf, callersOf } from '../../analysis/uses.js';
import { THE_HELPER } from '../../model/advice.js';
import { briefly } from '../advice.js';
import { decline } from '../decline.js';
import type { Rewrite } from '../rewrite.js';
import { requireWebCrypto } from '../web-crypto.js';
import { makerAt, type Maker } from './makers.js';

const MAKES_TEXT = /\b(toString|toFixed|join|charAt|replace|btoa|String|randomUUID|fromCharCode)\b|['"`]/;
const MAKES_BYTES = /^(getRandomValues|randomBytes|Uint\d+Array)$/;
const READS_AS_NUMBER =
  /(parseInt|parseFloat|Number|Date)\([^\n]{0,80}(state|nonce)|([(=] ?\+|\) - )[\w.]{0,40}(state|nonce)/i;
const CHECKS_FORMAT = /(state|nonce)\.length ?([!=]==? ?[1-9]|>=? ?[1-9]\d)|\.test\([\w.]{0,40}(state|nonce)\)/i;
const CUTS_BY_POSITION = /(state|nonce)['")]{0,3}\.(slice|substr|substring)\(/i;
const SPLITS = /(state|nonce)['")]{0,3}\.split\(/i;
const RANDOM_FIELD = /^(r|n|id|key|salt)$|nonce|state|rand|rnd|csrf|xsrf|token|uid/i;
const PARSES_AS_JSON = /JSON\.parse\([^\n]{0,80}(state|nonce)/i;

/** A prefix such as 'login-', or a separator, may be looked for later. The dashes inside a UUID function are neither. */
function hasStructure({ node, code }: Maker): boolean {
  const hasTime = code.flatMap(callsWithin).some(isClock);
  return contentsOf(node).some((part) => {
    const isOperand = !isCall(parentOf(part)) && !isMember(parentOf(part));
    const quasis = part.type === 'TemplateLiteral' ? part.quasis.map(({ value }) => value.raw) : undefined;
    const text = quasis?.join('') ?? ((isOperand && literalText(part)) || '');
    const isFiller = !hasTime && !contains(node, part) && /^[-4]*$/.test(text);
    return part.type === 'ObjectExpression' || (text !== '' && !isFiller);
  });
}

function makerFor(node: Node, role: RandomValue['role']): Maker | undefined {
  const maker = makerAt(node);
  return maker && (role === 'verifier' || !hasStructure(maker)) ? maker : undefined;
}

const passesOn = (node: Node): boolean =>
  Boolean(stepBack({ node })) || (isCall(node) && calleeName(node) === 'encodeURIComponent');

/**
 * The way back from a value to its makers. A state may be a part of a longer text. A verifier must arrive as it is
 * made, or it could pass the limit of 128 characters.
 */
function routeOf({ node, role }: RandomValue): Value[] {
  const endsAt = (part: Node): boolean => Boolean(makerFor(part, role)) || (role === 'verifier' && !passesOn(part));
  const walk = (start: Node): Value[] => sliceOf({ node: start }, 'contents', endsAt);
  return [node, ...storedValuesBehind(inputsOf(node))].flatMap(walk);
}

const isText = ({ node, code }: Maker): boolean =>
  code.some((part) => MAKES_TEXT.test(sourceOf(part))) &&
  !originNodes(node).some((origin) => isCall(origin) && MAKES_BYTES.test(calleeName(origin) ?? ''));

/** Whether a use of a number would mean something else for a text. */
function needsNumber(use: Node): boolean {
  const parent = parentOf(use)!;
  if (isMember(parent)) return nameOf(parent) !== 'toString' || callOf(parent)?.arguments.length !== 0;
  if (isCall(parent)) return /^(Math\.|Date$|setTimeout$)/.test(pathOf(parent.callee) ?? '');
  if (parent.type !== 'BinaryExpression') return /^(Update|Unary)Expression$/.test(parent.type);
  if (parent.operator !== '+') return !/^[!=]==?$/.test(parent.operator);
  return !/['"`]/.test(sourceOf(parent));
}

function canBecomeText(maker: Maker, role: RandomValue['role']): boolean {
  if (isRepeated(maker.node)) return false;
  if (isText(maker)) return true;
  const isJoined = /^(BinaryExpression|TemplateLiteral)$/.test(parentOf(maker.node)!.type);
  const isBytes = maker.code.flatMap(callsWithin).some((call) => MAKES_BYTES.test(calleeName(call) ?? ''));
  if (role === 'verifier' || isBytes || (scriptOf(maker.node).isTypeScript && !isJoined)) return false;
  return !aliasesOf(maker.node).some(needsNumber);
}

/** Whether the app counts on the form of its state or nonce, somewhere that the value cannot be followed to. */
function countsOnForm(maker: Maker, route: Value[], { flow }: Rewrite): boolean {
  const { project, path } = fileOf(maker.node);
  const isInJson = route.some(({ node }) => isCall(node) && calleeName(node) === 'stringify');
  const patterns = [READS_AS_NUMBER, CHECKS_FORMAT, CUTS_BY_POSITION];
  if (!isInJson && !isText(maker)) patterns.push(PARSES_AS_JSON);
  if (maker.code.flatMap(callsWithin).some(isClock)) patterns.push(SPLITS);
  const paths = [path, ...(flow ? filesOfFlow(flow) : [])];
  return paths.some((other) => patterns.some((pattern) => pattern.test(project.text(other))));
}

/** Whether the maker fills a field of a state that is the app's data, as the time in `{ startedAt }` is. */
function isData(maker: Maker, route: Value[]): boolean {
  const fields = route.flatMap(({ node }) => (node.type === 'ObjectProperty' ? node : []));
  const holders = fields.filter((field) => contentsOf(field).includes(maker.node));
  return holders.length > 0 && !holders.some((field) => RANDOM_FIELD.test(nameOf(field) ?? ''));
}

/** Whether a verifier is added to or encoded after this maker has made it. */
function isReworked(maker: Maker, route: Value[]): boolean {
  return route.some(({ node }) => {
    if (makerAt(node)?.node === maker.node || passesOn(node)) return false;
    return node.type === 'AssignmentExpression' || inputsOf(node).includes(maker.node);
  });
}

/** Whether a maker sits in a function that also serves code other than `served`. */
function isShared({ frame }: Value, served: Set<Node>): boolean {
  for (let active = frame; active; active = active.outer) {
    const isUsedElsewhere = (call: Node): boolean =>
      !served.has(call) && parentOf(call)!.type !== 'ExpressionStatement';
    if (callersOf(active.fn).some(isUsedElsewhere)) return true;
  }
  return false;
}

function giveUp({ role, node }: RandomValue): never {
  const remedy = role === 'verifier' ? 'createVerifier' : 'randomState';
  decline(
    `fix cannot separate the making of this ${role} from the code around it; give ${briefly(node)} its value from ${remedy}() of ${THE_HELPER}`,
    node,
  );
}

/** `served` holds all that lies on the way to the values that this source feeds. */
function replaceMakers(value: RandomValue, source: Node | undefined, served: Set<Node>, rewrite: Rewrite): void {
  const { role } = value;
  const isVerifier = role === 'verifier';
  const route = routeOf(value);
  const steps = route.filter(({ node }) =>
    makerFor(node, role)?.code.some((part) => !source || contains(part, source)),
  );
  if (!steps.length) giveUp(value);
  for (const step of steps) {
    const maker = makerAt(step.node)!;
    const isEntangled = isVerifier ? isReworked(maker, route) : isData(maker, route);
    if (isEntangled) giveUp(value);
    if (rewrite.drops(maker.node)) continue;
    if (!canBecomeText(maker, role) || isShared(step, served)) giveUp(value);
    if (!isVerifier && countsOnForm(maker, route, rewrite))
      decline(
        `the app counts on the form of its ${role}; keep that form, and fill ${briefly(maker.node)} from crypto.getRandomValues(new Uint32Array(4))`,
        value.node,
      );
    requireWebCrypto(maker.node);
    rewrite.replace(maker.node, `${rewrite.helper(isVerifier ? 'createVerifier' : 'randomState', maker.node)}()`);
    for (const feeder of maker.feeders) rewrite.remove(feeder);
    rewrite.note(maker.node, `Makes the ${role} from the browser's cryptographic source.`);
  }
}

/** `source` is the weak call that was found; absent when a verifier is only too short. */
export function strengthen(values: RandomValue[], source: Node | undefined, rewrite: Rewrite): void {
  // Where one value is both, the verifier's demands are the stricter.
  const verifiers = values.filter(({ role }) => role === 'verifier');
  const others = values.filter(({ role }) => role !== 'verifier');
  for (const group of [verifiers, others]) {
    const served = new Set(group.flatMap(routeOf).map(({ node }) => node));
    for (const value of group) replaceMakers(value, source, served, rewrite);
  }
}
