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

const SECRET_NAME = /client_?secret/i;

/** Payment APIs have a `client_secret` too, which is meant for the browser. */
const OAUTH_CONTEXT = /client_?id|grant_?type|oauth|oidc|Grant\(/i;

const namesSecret = (node: Node): boolean =>
  (node.type === 'Identifier' || isMember(node)) && SECRET_NAME.test(nameOf(node) ?? '');

/** Written in the source, or put there by the build; not a value that a user types or an API returns. */
const isShipped = (node: Node): boolean =>
  textsOf(node).some((text) => text && isKnown(text)) ||
  originNodes(node).some((origin) => /\benv(ironment)?\.\w+$/.test(pathOf(origin) ?? ''));

function secretsIn(file: SourceFile): Place[] {
  const sent = parametersNamed(file, 'client_secret').filter(
    (parameter) => valuesOf(parameter).some(Boolean) && !(parameter.value && isEmptyValue(parameter.value)),
  );
  const basic = [...callsNamed(file, 'btoa'), ...callsNamed(file, 'from')].filter(
    ({ arguments: [credentials] }) => credentials && contentsOf(credentials).some(namesSecret),
  );
  const sdk = ['loginClientCredentialsGrant', 'loginCodeAuthorizationGrant']
    .flatMap((name) => callsNamed(file, name))
    .flatMap((call) => call.arguments[1] ?? []);
  const configured = ['clientSecret', 'dummyClientSecret']
    .flatMap((name) => propertiesNamed(file, name))
    .filter(
      (node) => node.type === 'ObjectProperty' && parentOf(node)!.type === 'ObjectExpression' && isShipped(node.value),
    );
  return [...sent.map(({ place }) => place), ...[...basic, ...sdk, ...configured].map(placeOf)];
}

export const clientSecretInBrowser = defineRule({
  id: 'client-secret-in-browser',
  title: 'Client secret in browser code',
  severity: 'error',
  items: [7],
  detect: ({ files }) =>
    files
      .filter(({ text }) => /secret|Grant\(/i.test(text) && OAUTH_CONTEXT.test(text))
      .flatMap((file) => secretsIn(file).filter(() => isBrowserCode(file)))
      .map((place) => ({
        place,
        message: 'A client secret is used in browser code, where every user can read it.',
        advice: 'Replace the secret, then use a PKCE client, which has none, or make this request from a server.',
      })),
});
