// Rewrites a plain test to fake the login through the helper. A test goes whole or not at all.
import type { Node } from '@babel/types';
import {
  assignmentTo,
  calleeName,
  callOf,
  callsNamed,
  isCall,
  literalText,
  memberOn,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  propertiesNamed,
  receiverOf,
  returnedBy,
  isFunction,
  siblingsOf,
  sourceOf,
  unwrap,
} from '../../analysis/ast.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { quoted, styleOf } from '../../rewrite/style.js';
import type { SourceFile } from '../../source/parse.js';
import { FAKE, importOfFake } from './fake.js';
import type { StaleTest } from './stale.js';

/** The fake lives in the helper's module, and replaces what the SDK's client would have been told or asked. */
const DEFEATS_FAKE =
  /resetModules|isolateModules|doMock|authData|expect\([^)\n]{0,80}\.set(PersistSettings|AccessToken)/;
const REPLY_FIELDS: Record<string, string> = { accessToken: 'access_token', state: 'state' };

const notPlain = (): never => decline('this test is not plain');

const objectOf = (fields: string[]): string => (fields.length ? `{ ${fields.join(', ')} }` : '');

/** The argument of `fakeLogin` for what a mock resolves with. */
function replyOf(result?: Node): string {
  const object = result && unwrap(result);
  if (!object) return '';
  if (object.type !== 'ObjectExpression') return notPlain();
  const fields = object.properties.map((field) =>
    field.type === 'ObjectProperty' && Object.hasOwn(REPLY_FIELDS, nameOf(field) ?? '') && literalText(field.value)
      ? `${REPLY_FIELDS[nameOf(field)!]}: ${sourceOf(field.value)}`
      : notPlain(),
  );
  return objectOf(fields);
}

/** For `fn()`, `fn().mockResolvedValue(…)`, `fn(() => Promise.resolve(…))` and `async () => …`. */
function replyOfMock(mock: Node): string {
  const node = unwrap(mock);
  if (isFunction(node)) {
    const [result] = node.body.type === 'BlockStatement' && node.body.body.length > 1 ? notPlain() : returnedBy(node);
    const isPromise = isCall(result) && pathOf(result.callee) === 'Promise.resolve';
    return replyOf(isPromise ? result.arguments[0] : result);
  }
  if (!isCall(node)) return notPlain();
  const [argument] = node.arguments;
  if (calleeName(node) === 'fn') return argument ? replyOfMock(argument) : '';
  const base = receiverOf(node);
  return calleeName(node) === 'mockResolvedValue' && isCall(base) && calleeName(base) === 'fn'
    ? replyOf(argument)
    : notPlain();
}

function asStatement(expression: Node): Node {
  return parentOf(expression)?.type === 'ExpressionStatement' ? expression : notPlain();
}

interface Stub {
  /** An expression that is a statement, or a property of a mock object. */
  node: Node;
  reply: string;
}

/** `client.method = mock`, `client.method.mockResolvedValue(…)` and `spyOn(client, 'method').mockResolvedValue(…)`. */
function stubStatement(method: Node): Stub {
  const assignment = assignmentTo(method);
  if (assignment) return { node: asStatement(assignment), reply: replyOfMock(assignment.right) };
  const member = memberOn(method);
  const call = (member && nameOf(member) === 'mockResolvedValue' && callOf(member)) || notPlain();
  return { node: asStatement(call), reply: replyOf(call.arguments[0]) };
}

function stubsOf(file: SourceFile, method: string): Stub[] {
  const spies = callsNamed(file, 'spyOn').filter((call) => literalText(call.arguments[1]) === method);
  const properties = propertiesNamed(file, method).map((node) => ({
    node,
    reply: replyOfMock(node.type === 'ObjectProperty' ? node.value : node),
  }));
  return [...properties, ...[...membersNamed(file, method), ...spies].map(stubStatement)];
}

/** `location.hash = '#access_token=…'`. Any other fragment takes the reply away again. */
function fragmentStubs(file: SourceFile): Stub[] {
  return membersNamed(file, 'hash').flatMap((member) => {
    const assignment = pathOf(member) === 'location.hash' ? assignmentTo(member) : undefined;
    if (!assignment) return [];
    const fields = new URLSearchParams((literalText(assignment.right) ?? notPlain()).replace(/^#?\/?/, ''));
    if (!fields.has('access_token') && !fields.has('error')) return { node: asStatement(assignment), reply: 'null' };
    const written = [...fields].map(([name, value]) =>
      /^\w+$/.test(name) ? `${name}: ${quoted(value, assignment)}` : notPlain(),
    );
    return { node: asStatement(assignment), reply: objectOf(written) };
  });
}

/** Before the first statement that is no import and no set-up of a mock. */
function fakeForWholeFile(file: SourceFile, call: string, rewrite: Rewrite): void {
  const isTest = (statement: Node): boolean => /^(describe|test|it|before\w*|after\w*)\b/.test(sourceOf(statement));
  const first = file.scripts[0]!.program.body.find(isTest) ?? notPlain();
  const { semicolon, newline } = styleOf(file);
  const previous = siblingsOf(first)!.findLast((statement) => statement.end! <= first.start!) ?? notPlain();
  const lineEnd = previous.end! + file.text.slice(previous.end!, first.start!).search(/\r?\n|$/);
  rewrite.insert(file.path, lineEnd, `${newline}${newline}${call}${semicolon}`);
}

function fakeThroughHelper(file: SourceFile, test: StaleTest, rewrite: Rewrite): void {
  if (file.failures.length || DEFEATS_FAKE.test(file.text) || file.text.includes(FAKE)) notPlain();
  const fragments = fragmentStubs(file);
  const stubs = [
    ...test.methods.flatMap((method) => stubsOf(file, method)),
    ...(fragments.some(({ reply }) => reply !== 'null') ? fragments : []),
  ];
  const holds = (range: { start?: number | null; end?: number | null }, offset: number): boolean =>
    range.start! <= offset && offset < range.end!;
  const accounted = [...stubs.map(({ node }) => node), ...file.scripts[0]!.comments];
  if (!stubs.length || !test.offsets.every((offset) => accounted.some((range) => holds(range, offset)))) notPlain();

  rewrite.edits.push(importOfFake(file, test.helper) ?? notPlain());
  const properties = stubs.filter(({ node }) => parentOf(node)!.type === 'ObjectExpression');
  if (properties.length > 1) notPlain();
  for (const stub of stubs) {
    const call = `${FAKE}(${stub.reply})`;
    if (properties.includes(stub)) {
      rewrite.remove(stub.node);
      fakeForWholeFile(file, call, rewrite);
    } else if (stub.reply === 'null') rewrite.addStatement('after', stub.node, call);
    else rewrite.replace(stub.node, call);
  }
  rewrite.notes.push({ path: file.path, text: 'Fakes the login with fakeLogin.' });
}

function renameMethod({ path, text }: SourceFile, rewrite: Rewrite): void {
  if (text.includes('loginPKCEGrant')) notPlain();
  for (const { 0: name, index: start } of text.matchAll(/\bloginImplicitGrant\b/g))
    rewrite.replace({ path, start, end: start + name.length }, 'loginPKCEGrant');
  rewrite.notes.push({ path, text: 'Mocks loginPKCEGrant in place of loginImplicitGrant.' });
}

export function updateTest(file: SourceFile, test: StaleTest, rewrite: Rewrite): void {
  if (!test.runsOnlyThisLogin) notPlain();
  if (rewrite.options.strategy === 'sdk') renameMethod(file, rewrite);
  else fakeThroughHelper(file, test, rewrite);
}
