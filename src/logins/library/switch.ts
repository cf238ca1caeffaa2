// Turns on an auth library's own PKCE, for all of an app's settings at once.
import type { Node } from '@babel/types';
import { appFilesWith } from '../../analysis/app-files.js';
import { fileOf, membersNamed, pathOf, placeOf } from '../../analysis/ast.js';
import type { Switch, Versions } from '../../analysis/libraries/library.js';
import { copyUsedBy } from '../../analysis/libraries/versions.js';
import {
  callsTo,
  entriesNamed,
  entryOf,
  isFullyKnown,
  layersOf,
  textsOfEntry,
  valueOf,
} from '../../analysis/settings.js';
import { LIBRARY_MENTION, librarySettingsIn, type LibrarySetting } from '../../analysis/sites/libraries.js';
import { isKnown } from '../../analysis/text.js';
import { unique } from '../../model/collections.js';
import type { FixOptions } from '../../model/plan.js';
import { providerOfIssuer, withCustomProviders } from '../../providers/registry.js';
import { isImplicitType } from '../../providers/response-type.js';
import { decline } from '../../rewrite/decline.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { quoted } from '../../rewrite/style.js';
import { pagesRunning } from '../../source/graph.js';
import type { SourceFile } from '../../source/parse.js';
import { locator } from '../../source/positions.js';
import { checkLibraryHazards } from '../hazards/index.js';
import { askForEndpoint } from '../token-endpoint.js';
import { setEntry } from './settings.js';

type Configured = LibrarySetting & { config: Node };

const MAY_HOLD_SETTING = new RegExp(`[rR]esponse_?[tT]ype|${LIBRARY_MENTION.source}`);
const REDIRECT_KEYS = ['redirect_uri', 'redirectUri', 'redirectUrl', 'redirectSignIn'];
/** Text in which an app tests an address for the old reply. */
const REPLY_TEST =
  /["'`/][#&]?(?:id|access)_token=|["'`/]#(?:id|access)_token|\.(?:fragment|hash)\b[^;\n]{0,60}(?:id|access)_token/;

function checkNotSilenced({ node }: LibrarySetting, { isSilenced }: FixOptions): void {
  const { path, text } = fileOf(node);
  if (isSilenced?.({ ruleId: 'implicit-library-config', file: path, ...locator(text)(node.start!) }, text))
    decline('a setting that must change with this one is silenced; remove that to let fix rewrite both', node);
}

function checkProvider({ library, issuers, node }: LibrarySetting, options: FixOptions): void {
  if (library.provider) return;
  const providers = withCustomProviders(options.providers);
  // A build may fill in another address, but the ones that the project holds show what it is made for.
  const addresses = issuers.filter((issuer) => isKnown(issuer) || issuer.length > 1);
  for (const address of addresses.length ? addresses : ['']) {
    const provider = providerOfIssuer(address, providers);
    if (provider?.alternative)
      decline(`${provider.name} does not let a browser exchange a code; use ${provider.alternative}`, node);
    if (!provider?.tokenEndpoint && !options.tokenEndpoint)
      decline(
        askForEndpoint(provider?.name ?? (URL.canParse(address) ? new URL(address).host : 'this provider')),
        node,
      );
  }
}

function checkSettings(setting: LibrarySetting): asserts setting is Configured {
  const { config, node, library } = setting;
  if (!config || !isFullyKnown(config)) decline(`the settings are put together at run time; ${library.advice}`, node);
  const redirect = entryOf(config, ...REDIRECT_KEYS);
  if (textsOfEntry(redirect).some((uri) => uri.includes('#')))
    decline(
      `the redirect URI has a fragment, which the code flow forbids; register it without the # and what follows, use that here, then run fix again`,
      redirect,
    );
  const off = entryOf(config, 'disablePKCE', 'disablePkce');
  if (off) decline('these settings turn PKCE off; remove this one, then run fix again', off);
}

/** Code that expects the reply in the fragment would miss it in the query. */
function checkFragmentUse({ library, node }: LibrarySetting, rewrite: Rewrite): void {
  // Keycloak's reply stays in the fragment.
  const movesToQuery = library.provider !== 'keycloak';
  for (const file of appFilesWith(fileOf(node), /response_?mode|\.hash\b|(?:id|access)_token/i)) {
    const modes = ['response_mode', 'responseMode'].flatMap((key) => entriesNamed(file, key));
    const mode = modes.find((entry) => textsOfEntry(entry.node).some((text) => text !== 'query'));
    if (mode && movesToQuery)
      decline(`the app sets its own response mode; remove it, and ${library.advice}`, mode.node);
    const handlesLogin = library.packages.test(file.text) || /_token|callback|auth/i.test(file.text);
    const read = membersNamed(file, 'hash').find(
      (member) => /location\.hash$/.test(pathOf(member) ?? '') && !rewrite.drops(member),
    );
    const test = REPLY_TEST.exec(file.text);
    const place = test ? { path: file.path, start: test.index, end: test.index + test[0].length } : undefined;
    const isLookup = test && (read || /\.(?:fragment|href|url)\b|\.path\(/.test(file.text));
    if (isLookup || (read && handlesLogin && movesToQuery))
      decline(
        `the app looks for the reply in the fragment itself; remove that, and ${library.advice}`,
        read ? placeOf(read) : place,
      );
  }
}

/** A response type that overrides the settings, as in one call's arguments, would be left behind by the switch. */
function checkOverrides(selections: Configured[], users: SourceFile[]): void {
  const { library } = selections[0]!;
  // Okta's PKCE overrides any response type.
  if (library.provider === 'okta') return;
  const switched = new Set(selections.map(({ node }) => node));
  const override = users
    .flatMap((file) => ['response_type', 'responseType'].flatMap((key) => entriesNamed(file, key)))
    .find(({ node }) => !switched.has(node) && textsOfEntry(node).some(isImplicitType));
  if (override) decline(`a token is asked for here too; remove that, and ${library.advice}`, override.node);
}

function requireVersion(files: SourceFile[], versions: Versions, feature?: string): void {
  const copies = files.flatMap((file) => copyUsedBy(file, versions, feature) ?? []);
  const copy = copies.find(({ isRecent }) => !isRecent) ?? copies[0];
  if (copy?.isRecent) return;
  const name = copy?.name ?? Object.keys(versions).at(-1)!;
  const needed = `${name} ${versions[name]} or later`;
  if (copy?.isRecent === undefined) decline(`the version of ${name} cannot be told; pin ${needed}, then run fix again`);
  decline(
    `${copy.version ? `version ${copy.version} of ${name}` : `this copy of ${name}`} is too old to switch; upgrade to ${needed}, then run fix again`,
  );
}

export function switchLibrary(setting: LibrarySetting, rewrite: Rewrite): void {
  const { library } = setting;
  if (!library.switchToPkce) decline(library.advice);
  const file = fileOf(setting.node);
  const selections = appFilesWith(file, MAY_HOLD_SETTING)
    .flatMap(librarySettingsIn)
    .filter((other) => other.library === library)
    .map((other) => {
      checkNotSilenced(other, rewrite.options);
      checkSettings(other);
      checkProvider(other, rewrite.options);
      return other;
    });
  const users = unique([
    ...selections.flatMap(({ node, config }) => [node, ...layersOf(config)]).map(fileOf),
    ...appFilesWith(file, library.packages),
  ]);
  checkOverrides(selections, users);
  const pages = users.filter(({ project, path }) => pagesRunning(project, path).length);
  const earlierEdits = rewrite.edits.length;
  const app: Switch = {
    selections,
    filesWith: (pattern) => appFilesWith(file, pattern),
    callsNamed: (...names) =>
      appFilesWith(file, new RegExp(names.join('|'))).flatMap((other) => callsTo(other, ...names)),
    requireVersion: (versions, feature) => requireVersion([file, ...pages], versions, feature),
    set: (config, key, value) => setEntry(config, key, value, rewrite),
    replace: (node, code) => rewrite.replace(node, code),
    passSettings(call, settings) {
      const codeFor = (value: string | boolean): string =>
        typeof value === 'string' ? quoted(value, call) : String(value);
      const argument = `{ ${Object.entries(settings)
        .map(([key, value]) => `${key}: ${codeFor(value)}`)
        .join(', ')} }`;
      const hasBrackets = call.end! > call.callee.end!;
      rewrite.insert(fileOf(call).path, call.end! - Number(hasBrackets), hasBrackets ? argument : `(${argument})`);
    },
    decline,
  };
  library.switchToPkce(app);
  checkFragmentUse(setting, rewrite);
  const redirects = selections.flatMap(({ config }) => valueOf(entryOf(config, ...REDIRECT_KEYS)) ?? []);
  checkLibraryHazards(selections, redirects, rewrite);
  for (const edit of new Map(rewrite.edits.slice(earlierEdits).map((edit) => [edit.path, edit])).values()) {
    const note = `Switches ${library.name} to Authorization Code + PKCE.`;
    if (!rewrite.notes.some(({ path, text }) => path === edit.path && text === note)) rewrite.note(edit, note);
  }
}
