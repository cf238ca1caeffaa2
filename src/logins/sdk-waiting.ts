// Whether an app waits for the SDK's login before it uses the token. The SDK set the token during the call itself, so
// an app could get by without waiting; then the helper has to hold the page.
import type { Node } from '@babel/types';
import { appFilesWith, filesOfFlow, parsedMatching, withoutTests } from '../analysis/app-files.js';
import {
  ancestorsOf,
  assignmentTo,
  callOf,
  calleeName,
  callsIn,
  isCall,
  isFunction,
  isMember,
  literalText,
  membersNamed,
  nameOf,
  parentOf,
  receiverOf,
  returnedBy,
  siblingsOf,
  unwrap,
  wrapped,
  type Call,
  type Fn,
} from '../analysis/ast.js';
import type { Flow } from '../analysis/flows.js';
import { calleesOf, originNodes } from '../analysis/origins.js';
import { aliasesOf, stepForward } from '../analysis/uses.js';
import { unique } from '../model/collections.js';
import { acyclicMemo, memo } from '../model/memo.js';
import { isHelperFile } from '../source/helper-mark.js';
import { packageFolderOf } from '../source/manifest.js';
import type { SourceFile } from '../source/parse.js';

const TOKEN_MEMBERS = ['authData', 'authentications', 'callApi'];
const MAY_USE_TOKEN = /Api\b|auth_?Data|authentications|platformClient/i;
const USER_EVENT = /^(on)?(click|dblclick|submit|change|input|key(up|down|press))$/i;

/** The places where a value is put to use, and not merely passed along. */
const endUsesOf = (value: Node): Node[] => aliasesOf(value).filter((node) => !stepForward({ node }));

function tokenUsesIn(file: SourceFile): Node[] {
  const makesApi = (call: Call): boolean => call.type === 'NewExpression' && /Api$/.test(calleeName(call) ?? 'Api');
  const callsApi = (call: Call): boolean => /api$/i.test(nameOf(receiverOf(call)) ?? '') && !calleesOf(call).length;
  return [
    ...callsIn(file).filter(makesApi).flatMap(endUsesOf),
    ...callsIn(file).filter(callsApi),
    ...TOKEN_MEMBERS.flatMap((name) => membersNamed(file, name)),
  ];
}

function awaitsLogin(statement: Node): boolean {
  const values =
    statement.type === 'VariableDeclaration'
      ? statement.declarations.flatMap(({ init }) => init ?? [])
      : statement.type === 'ExpressionStatement'
        ? [statement.expression]
        : [];
  return values.map(unwrap).some((value) => value.type === 'AwaitExpression' && settlesAfterLogin(value.argument));
}

function endsAfterLogin(fn: Fn): boolean {
  const results = returnedBy(fn);
  const [login] = fn.body.type === 'BlockStatement' ? fn.body.body.filter(awaitsLogin) : [];
  if (login) return results.every((result) => result.start! > login.start!);
  return results.length > 0 && results.every(settlesAfterLogin);
}

/** Each question is first asked with one entry or none, so that a cycle answers no. */
const asQuestion = (test: (node: Node) => boolean): ((node: Node) => boolean) => {
  const answer = acyclicMemo((node: Node): Node[] => (test(node) ? [node] : []));
  return (node) => answer(node).length > 0;
};

/** Whether this is the login's promise, or one that follows it. */
const settlesAfterLogin = asQuestion((expression: Node): boolean => {
  const node = unwrap(expression);
  if (!isCall(node)) return originNodes(node).every((origin) => isCall(origin) && settlesAfterLogin(origin));
  const own = calleesOf(node);
  if (own.length) return own.every(endsAfterLogin);
  const name = calleeName(node) ?? '';
  if (/^login(Implicit|PKCE)Grant$/.test(name)) return true;
  return /^(then|catch|finally)$/.test(name) && isMember(node.callee) && settlesAfterLogin(node.callee.object);
});

/** Whether a function that is handed over here runs only after the login, or when the user acts. */
function isCalledLater(callback: Node): boolean {
  const parent = parentOf(wrapped(callback));
  if (parent?.type === 'JSXAttribute') return USER_EVENT.test(nameOf(parent) ?? '');
  if (parent?.type === 'AssignmentExpression') return USER_EVENT.test(nameOf(parent.left) ?? '');
  if (!isCall(parent) || callOf(callback)) return false;
  return settlesAfterLogin(parent)
    ? !calleesOf(parent).length
    : USER_EVENT.test(literalText(parent.arguments[0]) ?? '');
}

function followsAwait(node: Node): boolean {
  const earlier = (siblingsOf(node) ?? []).filter((sibling) => sibling.end! <= node.start!);
  return node.type !== 'FunctionDeclaration' && earlier.some(awaitsLogin);
}

const runsAfterLogin = asQuestion((node: Node): boolean =>
  [node, ...ancestorsOf(node)].some((step) => followsAwait(step) || (isFunction(step) && isOnlyRunLater(step))),
);

/** A function with no use in sight is called by a framework or from markup, at a time that is unknown. */
function isOnlyRunLater(fn: Fn): boolean {
  if (isCalledLater(fn)) return true;
  const uses = endUsesOf(fn).filter((use) => use !== fn && !assignmentTo(use));
  return uses.length > 0 && uses.every((use) => isCalledLater(use) || runsAfterLogin(use));
}

const usesTokenOnlyAfterLogin = memo((flow: Flow): boolean => {
  const first = flow.siteFiles[0]!;
  // A framework runs files that nothing imports.
  const inPackage = packageFolderOf(first.project, first.path) === undefined ? [] : appFilesWith(first, MAY_USE_TOKEN);
  const files = unique([...parsedMatching(first.project, filesOfFlow(flow), MAY_USE_TOKEN), ...inPackage]);
  return withoutTests(files)
    .filter((file) => !isHelperFile(file))
    .every((file) => !file.text.includes('_auth_data') && tokenUsesIn(file).every(runsAfterLogin));
});

/** True only where that can be shown. */
export function waitsForLogin(call: Call, flow?: Flow): boolean {
  const isDiscarded = parentOf(wrapped(call))?.type === 'ExpressionStatement';
  return flow !== undefined && !isDiscarded && usesTokenOnlyAfterLogin(flow);
}
