// Calls to the Genesys SDKs.
import type { Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import { neighboursOf } from '../../source/graph.js';
import { isUnitTest } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  callsIn,
  callsNamed,
  fileOf,
  isCall,
  isMember,
  memberOn,
  membersIn,
  membersNamed,
  nameOf,
  parentOf,
  pathOf,
  propertiesNamed,
  receiverOf,
  sourceOf,
  type Call,
} from '../ast.js';
import { calleesOf, originNodes, originsOf } from '../origins.js';
import { propertyValues } from '../properties.js';
import { constantOf, textsOf } from '../text.js';
import { filesMentioning } from '../word-search.js';
import { helperCalledBy } from './helper-calls.js';

/**
 * `implicit` and `pkce` are the platform SDK's two logins, and `helper` is `loginWithPkce`.
 * The rest are implicit logins with other shapes: genesys-cloud-client-auth, the SDK before v2, a method passed around.
 */
export type SdkLoginKind = 'implicit' | 'pkce' | 'helper' | 'client-auth' | 'session' | 'indirect';

export interface SdkLogin {
  kind: SdkLoginKind;
  /** The name of the method, or the option that selects the grant. */
  node: Node;
  call?: Call;
  clientId?: Node;
  redirectUri?: Node;
  options?: Node;
}

export const isImplicitSdkLogin = ({ kind }: SdkLogin): boolean => kind !== 'pkce' && kind !== 'helper';

export function isSdkClient(node: Node): boolean {
  return originNodes(node).some(
    (origin) => (isMember(origin) || isCall(origin)) && /ApiClient(\.instance|\(\))$/.test(sourceOf(origin).slice(-40)),
  );
}

/** The values of one field of an options object. */
export const optionValues = (options: Node | undefined, name: string): Node[] =>
  options ? propertyValues(originsOf({ node: options }), name, options).map(({ node }) => node) : [];

function isOwnFunction(call: Call, name: string): boolean {
  const receiver = receiverOf(call);
  if (receiver && isSdkClient(receiver)) return false;
  if (calleesOf(call).length || !call.arguments.length) return true;
  if (/client$|instance$/i.test(nameOf(receiver) ?? '')) return false;
  // The receiver cannot be traced, so a definition of that name nearby decides.
  const { project, path } = fileOf(call);
  const definition = new RegExp(
    `(function |async |^\\s*)${name}\\s?\\([^)]*\\)[^{};\\n]{0,80}\\{|${name}\\s?[:=]\\s?(async|function|\\()`,
    'm',
  );
  return filesMentioning(project, neighboursOf(project, path), name).some((other) =>
    definition.test(project.text(other)),
  );
}

function methodLogins(file: SourceFile, name: string, kind: SdkLoginKind): SdkLogin[] {
  const called = callsNamed(file, name).flatMap((call): SdkLogin | [] => {
    if (isOwnFunction(call, name)) return [];
    const [clientId, redirectUri, options] = call.arguments;
    const node = isMember(call.callee) ? call.callee.property : call.callee;
    const isPlain = receiverOf(call) && call.arguments.every(({ type }) => type !== 'SpreadElement');
    const takesOptionsOnly = !redirectUri && clientId?.type !== 'SpreadElement';
    if (kind === 'implicit' && (takesOptionsOnly || !isPlain))
      return { kind: takesOptionsOnly ? 'client-auth' : 'indirect', node, call };
    return { kind, node, call, clientId, redirectUri, options };
  });
  if (kind !== 'implicit' || isUnitTest(file.path)) return called;
  const passed = membersNamed(file, name).filter((member) => {
    const isTested = /^(Unary|Logical)Expression$|^IfStatement$/.test(parentOf(member)!.type);
    return (
      !callOf(member) &&
      !assignmentTo(member) &&
      !isTested &&
      (isSdkClient(member.object) ||
        (nameOf(memberOn(member)) && !originNodes(member).some((origin) => origin !== member)))
    );
  });
  const chosen = /ImplicitGrant['"`]|`login\$\{/.test(file.text)
    ? membersIn(file).filter((member) => member.computed && !nameOf(member) && textsOf(member.property).includes(name))
    : [];
  return [
    ...called,
    ...[...passed, ...chosen].map((member): SdkLogin => ({ kind: 'indirect', node: member.property })),
  ];
}

function sessionLogins(file: SourceFile): SdkLogin[] {
  if (!/purecloud/i.test(file.text)) return [];
  const strategies = propertiesNamed(file, 'strategy').flatMap((node) =>
    node.type === 'ObjectProperty' && constantOf(node.value) === 'implicit'
      ? { kind: 'session' as const, node, clientId: optionValues(parentOf(node), 'clientId')[0] }
      : [],
  );
  // The first SDKs had one login, `authorize`, on a global or on a session.
  const isSession = (node: Node): boolean =>
    pathOf(node) === 'PureCloud' ||
    originNodes(node).some((origin) => isCall(origin) && calleeName(origin) === 'PureCloudSession');
  const authorizations = callsNamed(file, 'authorize').flatMap((call): SdkLogin | [] =>
    isMember(call.callee) && isSession(call.callee.object) && !calleesOf(call).length
      ? { kind: 'session', node: call.callee.property, clientId: call.arguments[0] }
      : [],
  );
  return [...strategies, ...authorizations];
}

export const sdkLoginsIn = memo((file: SourceFile): SdkLogin[] => {
  const throughHelper = (/loginWithPkce/i.test(file.text) ? callsIn(file) : []).flatMap((call): SdkLogin | [] => {
    const [, clientId, redirectUri, options] = call.arguments;
    return helperCalledBy(call) === 'loginWithPkce'
      ? { kind: 'helper', node: call.callee, call, clientId, redirectUri, options }
      : [];
  });
  return [
    ...methodLogins(file, 'loginImplicitGrant', 'implicit'),
    ...methodLogins(file, 'loginPKCEGrant', 'pkce'),
    ...sessionLogins(file),
    ...throughHelper,
  ];
});

/** The `setPersistSettings` calls that switch persistence on, or may. */
export const persistCallsIn = memo((file: SourceFile): Call[] =>
  callsNamed(file, 'setPersistSettings').filter(
    (call) =>
      call.arguments[0] &&
      !calleesOf(call).length &&
      (textsOf(call.arguments[0]).includes('true') || sourceOf(call.arguments[0]) === '!0'),
  ),
);

/** Whether an expression is the SDK's auth data, which holds the token. */
export function isSdkAuthData(node: Node): boolean {
  const isLogin = (call?: Node): boolean =>
    isCall(call) &&
    /^login(\w+Grant|WithPkce)$/.test(calleeName(call) ?? '') &&
    (!calleesOf(call).length || !!helperCalledBy(call));
  if (isLogin(node) || /(^|\.)authData$/.test(pathOf(node) ?? '')) return true;
  const callback = node.type === 'Identifier' ? parentOf(node) : undefined;
  const then = callback && 'params' in callback && callback.params[0] === node ? parentOf(callback) : undefined;
  return isCall(then) && calleeName(then) === 'then' && then.arguments[0] === callback && isLogin(receiverOf(then));
}
