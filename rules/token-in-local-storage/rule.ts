import { appHolds, withoutTests } from '../../src/analysis/app-files.js';
import { fileOf, placeOf, propertiesNamed, sourceOf, type Place } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { isBrowserCode } from '../../src/analysis/sites/browser.js';
import { persistCallsIn } from '../../src/analysis/sites/sdk.js';
import { storageHolders } from '../../src/analysis/sites/storage.js';
import { storedSecretsIn } from '../../src/analysis/sites/stored-secrets.js';
import { specifiersOf } from '../../src/source/graph.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';
import { libraryWritesIn } from './libraries.js';
import { moveToken, type TokenInLocalStorage } from './repair.js';

const ADVICE = 'Keep the token in memory or in sessionStorage.';
const RISK = 'where it outlives the tab and any script on this origin can read it';
const LASTING_WRITE = /\.cookie\s?=[^=]|\bcookies?\.set\(|\bindexedDB\.open\(/i;

/** Node has no localStorage, so the SDK persists nothing there. */
const isNodeScript = (file: SourceFile): boolean =>
  !isBrowserCode(file) &&
  (/loginClientCredentialsGrant|loginCodeAuthorizationGrant/.test(file.text) ||
    specifiersOf(file.project, file.path).includes('fs'));

function detectIn(file: SourceFile): Detection<TokenInLocalStorage>[] {
  const written = storedSecretsIn(file)
    .filter(({ secret, access }) => secret === 'token' && access.area === 'local')
    .map((site) => ({
      place: placeOf(site.node),
      message: `A token is written to localStorage, ${RISK}.`,
      advice: ADVICE,
      site,
    }));
  const persisted = persistCallsIn(file)
    .filter(() => !isNodeScript(file))
    .map((persistCall) => ({
      place: placeOf(persistCall),
      message: `setPersistSettings makes the SDK write the token to localStorage, ${RISK}.`,
      advice: ADVICE,
      site: { persistCall },
    }));
  const cached = propertiesNamed(file, 'cacheLocation')
    .filter((node) => node.type === 'ObjectProperty' && /localstorage['"]?$/i.test(sourceOf(node.value)))
    .map((node) => ({
      place: placeOf(node),
      message: `The library is told to keep its tokens in localStorage, ${RISK}.`,
      advice: 'Set cacheLocation to sessionStorage or memory.',
    }));
  const wrapped = libraryWritesIn(file).map((node) => ({
    place: placeOf(node),
    message: `A library keeps this token in localStorage, ${RISK}.`,
    advice: "Use the library's sessionStorage counterpart.",
  }));
  return [...written, ...persisted, ...cached, ...wrapped];
}

/** Code that gets a token and touches no lasting store keeps it in memory. */
function exchangeIntoMemory(flow: Flow): Place | undefined {
  if (appHolds(flow, LASTING_WRITE)) return undefined;
  const touchesStore = (file: SourceFile): boolean =>
    storageHolders(file, 'local').length > 0 || /cookie|indexedDB/i.test(file.text);
  return flow.exchanges.find(({ node }) => !touchesStore(fileOf(node)))?.place;
}

export const tokenInLocalStorage = defineRule({
  id: 'token-in-local-storage',
  title: 'Token in localStorage',
  severity: 'error',
  items: [7],
  detect: ({ files }) => withoutTests(files).flatMap(detectIn),
  evidence({ files, flows }) {
    const inSession = withoutTests(files)
      .flatMap(storedSecretsIn)
      .find(({ secret, access }) => secret === 'token' && access.area === 'session');
    const place = inSession ? placeOf(inSession.node) : flows.map(exchangeIntoMemory).find(Boolean);
    return place ? { 7: place } : {};
  },
  repair: moveToken,
});
