import { filesUnder, parsedMatching, siteFolderOf, withoutTests } from '../../src/analysis/app-files.js';
import {
  calleeName,
  contains,
  fileOf,
  functionName,
  isCall,
  nodesOf,
  parentOf,
  pathOf,
  placeOf,
  sourceOf,
  type Call,
  type Fn,
} from '../../src/analysis/ast.js';
import { callsWithin, codeRunBy } from '../../src/analysis/calls.js';
import { calleesOf } from '../../src/analysis/origins.js';
import { storageAccessesIn } from '../../src/analysis/sites/storage.js';
import { storedSecretsIn, type StoredSecret } from '../../src/analysis/sites/stored-secrets.js';
import { mayBeEqual } from '../../src/analysis/text.js';
import { groupBy } from '../../src/model/collections.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule } from '../rule.js';

const LOGOUT = /(log|sign)[_-]?(out|off)/i;
const LOGOUT_FUNCTION = /^(handle|do|on|user)?_?(log|sign)_?(out|off)(User|Click)?$/i;
/** Calls that cannot remove a token. Any other call that cannot be followed might. */
const HARMLESS =
  /^(location|console|history|document|JSON|(local|session)Storage|\$|jQuery)\b|^(encodeURIComponent|alert|confirm|open)$|\.preventDefault$/;

/** For an event listener, the code that names its element. */
function listenedTo(fn: Fn): string | undefined {
  const holder = parentOf(fn)!;
  if (isCall(holder) && /^(addEventListener|on|click)$/.test(calleeName(holder) ?? '')) return sourceOf(holder.callee);
  const target = holder.type === 'AssignmentExpression' ? sourceOf(holder.left) : '';
  return target.endsWith('onclick') ? target : undefined;
}

function isLogout(fn: Fn): boolean {
  const element = listenedTo(fn);
  return element ? LOGOUT.test(element) : LOGOUT_FUNCTION.test(functionName(fn) ?? '');
}

const logoutsIn = (file: SourceFile): Fn[] =>
  nodesOf(
    file,
    'FunctionDeclaration',
    'FunctionExpression',
    'ArrowFunctionExpression',
    'ObjectMethod',
    'ClassMethod',
  ).filter(isLogout);

const mayRemoveUnseen = (call: Call): boolean =>
  !calleesOf(call).length && !HARMLESS.test(pathOf(call.callee) ?? sourceOf(call.callee));

function keeps(logout: Fn, token: StoredSecret): boolean {
  const functions = codeRunBy(logout);
  if (functions.flatMap(callsWithin).some(mayRemoveUnseen)) return false;
  return !functions.some((fn) =>
    storageAccessesIn(fileOf(fn)).some(({ node, area, operation, keys }) => {
      const touchesToken = operation === 'clear' || keys.some((key) => token.keys.some((own) => mayBeEqual(key, own)));
      return contains(fn, node) && area === token.access.area && operation !== 'read' && touchesToken;
    }),
  );
}

export const tokenKeptAfterLogout = defineRule({
  id: 'token-kept-after-logout',
  title: 'Token kept after logout',
  severity: 'warning',
  items: [7],
  detect({ project, files, flowOf }) {
    const tokens = withoutTests(files)
      .flatMap(storedSecretsIn)
      .filter(({ secret, node }) => secret === 'token' && flowOf(fileOf(node).path));
    return [...groupBy(tokens, ({ node }) => siteFolderOf(project, fileOf(node).path))].flatMap(([folder, stored]) =>
      withoutTests(parsedMatching(project, filesUnder(project, folder), LOGOUT))
        .flatMap(logoutsIn)
        .filter((logout) => {
          const flow = flowOf(fileOf(logout).path);
          const own = stored.filter(({ node }) => !flow || flowOf(fileOf(node).path) === flow);
          return own.length > 0 && own.every((token) => keeps(logout, token));
        })
        .map((logout) => ({
          place: { ...placeOf(logout), end: logout.body.start! },
          message: 'This logout leaves the token in storage.',
          advice: 'Remove the stored token before leaving the page.',
        })),
    );
  },
});
