import type { Node } from '@babel/types';
import {
  callsNamed,
  isMember,
  nameOf,
  parentOf,
  pathOf,
  placeOf,
  propertiesNamed,
  type Place,
} from '../../src/analysis/ast.js';
import { originNodes } from '../../src/analysis/origins.js';
import { isBrowserCode } from '../../src/analysis/sites/browser.js';
import { parametersNamed, valuesOf } from '../../src/analysis/sites/parameters.js';
import { isEmptyValue } from '../../src/analysis/sites/secrets.js';
import { contentsOf } from '../../src/analysis/slice.js';
import { isKnown, textsOf } from '../../src/analysis/text.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule } from '../rule.js';
import { isMadeUp, isPlaceholder, secretsByNameIn } from './values.js';

const SECRET_NAME = /client_?secret/i;

/** Payment APIs have a `client_secret` too, which is meant for the browser. */
const OAUTH_CONTEXT = /client_?id|grant_?type|oauth|oidc|Grant\(/i;

const namesSecret = (node: Node): boolean =>
  (node.type === 'Identifier' || isMember(node)) && SECRET_NAME.test(nameOf(node) ?? '');

/** Written in the source, or put there by the build; not a value that a user types or an API returns. */
const isShipped = (node: Node): boolean =>
  textsOf(node).some((text) => isKnown(text) && !isMadeUp(text)) ||
  originNodes(node).some((origin) => /\benv(ironment)?\.\w+$/.test(pathOf(origin) ?? ''));

interface Use {
  place: Place;
  value?: Node;
}

function usesIn(file: SourceFile): Use[] {
  const isNoSecret = /grant_type/.test(file.text) ? isPlaceholder : isMadeUp;
  const mayBeSecret = (node: Node): boolean => !textsOf(node).every(isPlaceholder);
  const sent = parametersNamed(file, 'client_secret').filter(
    (parameter) => !valuesOf(parameter).every(isNoSecret) && !(parameter.value && isEmptyValue(parameter.value)),
  );
  const basic = [...callsNamed(file, 'btoa'), ...callsNamed(file, 'from')].flatMap((call) => {
    const value = call.arguments
      .slice(0, 1)
      .flatMap((credentials) => contentsOf(credentials))
      .find(namesSecret);
    return value && mayBeSecret(value) ? { place: placeOf(call), value } : [];
  });
  const sdk = ['loginClientCredentialsGrant', 'loginCodeAuthorizationGrant']
    .flatMap((name) => callsNamed(file, name))
    .flatMap(({ arguments: [, value] }) => (value && mayBeSecret(value) ? { place: placeOf(value), value } : []));
  const configured = ['clientSecret', 'dummyClientSecret']
    .flatMap((name) => propertiesNamed(file, name))
    .flatMap((node) =>
      node.type === 'ObjectProperty' && parentOf(node)!.type === 'ObjectExpression' && isShipped(node.value)
        ? { place: placeOf(node), value: node.value }
        : [],
    );
  return [...sent, ...basic, ...sdk, ...configured];
}

function secretsIn(file: SourceFile): Place[] {
  const uses = OAUTH_CONTEXT.test(file.text) ? usesIn(file) : [];
  // A value that is reported where it is used needs no second finding.
  const reported = new Set(uses.flatMap(({ value }) => (value ? originNodes(value) : [])));
  const unused = secretsByNameIn(file).filter(({ value }) => !reported.has(value));
  return [...uses.map(({ place }) => place), ...unused.map(({ node }) => placeOf(node))];
}

export const clientSecretInBrowser = defineRule({
  id: 'client-secret-in-browser',
  title: 'Client secret in browser code',
  severity: 'error',
  items: [7],
  detect: ({ files }) =>
    files
      .filter(({ text }) => /secret|Grant\(/i.test(text))
      .flatMap((file) => secretsIn(file).filter(() => isBrowserCode(file)))
      .map((place) => ({
        place,
        message: 'A client secret is used in browser code, where every user can read it.',
        advice: 'Replace the secret, then use a PKCE client, which has none, or make this request from a server.',
      })),
});
