// Where a login's state, nonce and verifier come from.
import type { Node } from '@babel/types';
import { memo } from '../../model/memo.js';
import type { SourceFile } from '../../source/parse.js';
import { calleeName, fileOf, isCall, nameOf, nodesOf, pathOf, propertiesNamed, sourceOf } from '../ast.js';
import type { Value } from '../origins.js';
import { contentsOf, inputsOf, sliceOf } from '../slice.js';
import { parametersNamed } from './parameters.js';
import { requestsIn, type AuthorizeRequest } from './requests.js';
import { optionValues, sdkLoginsIn } from './sdk.js';
import { secretNamedBy } from './secrets.js';
import { storageAccessesIn } from './storage.js';
import { storedSecretsIn } from './stored-secrets.js';

/** A value that must not be guessable. */
export interface RandomValue {
  role: 'state' | 'nonce' | 'verifier';
  node: Node;
  /** Absent for a verifier, and for an SDK's state, which is the app's own data. */
  request?: AuthorizeRequest;
}

export const isMathRandom = (node: Node): boolean => isCall(node) && pathOf(node.callee) === 'Math.random';

export const isClock = (node: Node): boolean =>
  isCall(node) && !node.arguments.length && /^(Date|Date\.now|performance\.now)$/.test(pathOf(node.callee) ?? '');

export const isCryptoSource = (node: Node): boolean =>
  isCall(node) &&
  /^(getRandomValues|randomUUID|randomBytes|generatePKCECodeVerifier|nanoid|uuid(v4)?|v4)$/.test(
    calleeName(node) ?? '',
  );

/** What a storage read gives back: whatever the same file writes under that key. */
function storedValuesFor(read: Node): Node[] {
  const accesses = /Storage|getItem/.test(sourceOf(read).slice(0, 60)) ? storageAccessesIn(fileOf(read)) : [];
  const keys = accesses.find(({ node, operation }) => node === read && operation === 'read')?.keys ?? [];
  if (keys.length !== 1) return [];
  const sameKey = accesses.filter((access) => access.keys.length === 1 && access.keys[0] === keys[0]);
  return sameKey.flatMap(({ value }) => value ?? []);
}

/** The stored values behind some expressions. Of a stored object, only the fields that they name. */
export function storedValuesBehind(nodes: Node[]): Node[] {
  const names = new Set(nodes.map(nameOf));
  return nodes.flatMap(storedValuesFor).flatMap((stored) => {
    const record = contentsOf(stored).find((part) => part.type === 'ObjectExpression');
    const fields = (record?.properties ?? []).flatMap((field) =>
      field.type === 'ObjectProperty' && names.has(nameOf(field)) ? field.value : [],
    );
    return fields.length ? fields : stored;
  });
}

/** All that goes into a value, also by way of storage. */
export const ingredientsOf = memo((node: Node): Value[] => {
  const direct = sliceOf({ node }, 'inputs');
  const stored = storedValuesBehind(direct.map((input) => input.node));
  return [...direct, ...stored.flatMap((value) => sliceOf({ node: value }, 'inputs'))];
});

/** An array that `getRandomValues` fills in place has that call beside it, not among its inputs. */
export function cryptoSourceOf(node: Node): Node | undefined {
  const ingredients = ingredientsOf(node).map((value) => value.node);
  const filled = (array: Node): Node | undefined =>
    nodesOf(fileOf(array), 'CallExpression').find(
      (call) =>
        isCryptoSource(call) &&
        call.arguments[0] &&
        ingredientsOf(call.arguments[0]).some((value) => value.node === array),
    );
  const arrays = ingredients.filter((input) => isCall(input) && /^Uint\d+Array$/.test(calleeName(input) ?? ''));
  return ingredients.find(isCryptoSource) ?? arrays.map(filled).find(Boolean);
}

/** Whether any random source, strong or weak, goes into a value. */
export const isRandom = (node: Node): boolean => Boolean(cryptoSourceOf(node)) || inputsOf(node).some(isMathRandom);

function verifiersIn(file: SourceFile): Node[] {
  if (!/verifier/i.test(file.text)) return [];
  const isPkce = /code_?(verifier|challenge)|pkce/i.test(file.text);
  const named = (isPkce ? nodesOf(file, 'VariableDeclarator') : []).flatMap(({ id, init }) =>
    init && secretNamedBy(nameOf(id)) === 'verifier' ? init : [],
  );
  const stored = storedSecretsIn(file).filter(
    ({ secret, keys }) => isPkce && secret === 'verifier' && keys.some((key) => secretNamedBy(key)),
  );
  const fields = (isPkce ? propertiesNamed(file, 'verifier') : []).flatMap((field) =>
    field.type === 'ObjectProperty' && isCall(field.value) ? field.value : [],
  );
  return [
    ...named,
    ...fields,
    ...stored.map(({ access }) => access.value!),
    ...parametersNamed(file, 'code_verifier').flatMap(({ value }) => value ?? []),
  ];
}

export const randomValuesIn = memo((file: SourceFile): RandomValue[] => [
  ...verifiersIn(file).map((node): RandomValue => ({ role: 'verifier', node })),
  ...requestsIn(file).flatMap((request) =>
    (['state', 'nonce'] as const).flatMap((role) =>
      request.parameters(role).flatMap(({ value }) => (value ? { role, node: value, request } : [])),
    ),
  ),
  ...sdkLoginsIn(file).flatMap(({ options }) =>
    optionValues(options, 'state').map((node): RandomValue => ({ role: 'state', node })),
  ),
]);
