// What an app may count on localStorage for, which sessionStorage cannot do.
import { callsIn, fileOf, functionName, pathOf, routineOf, sourceOf } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { calleesOf } from '../../analysis/origins.js';
import { storageAccessesIn, usesOfAccess, type StorageAccess } from '../../analysis/sites/storage.js';
import { textsOf } from '../../analysis/text.js';
import { pagesRunning } from '../../source/graph.js';
import { HELPER_FOOTER, HELPER_MARK } from '../../source/helper-mark.js';
import { baseName } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import { briefly, linesOfNodes } from '../advice.js';
import { decline } from '../decline.js';
import { storageIndexFor, storageScopeOf, type StorageIndex } from './key-index.js';
import { unseenUserOf } from './unseen-uses.js';

const SIGNED_IN = /(logged|signed)_?(in|on)|authenticated|authori[sz]ed/i;
const LISTENS = /addEventListener\(\s?['"]storage|onstorage/;

export const byHand = (accesses: StorageAccess[]): string =>
  `write sessionStorage for localStorage at ${linesOfNodes(accesses.map(({ node }) => node))}`;

const withoutHelper = (text: string): string =>
  text.includes(HELPER_MARK) ? text.split(HELPER_MARK)[0]! + (text.split(HELPER_FOOTER)[1] ?? '') : text;

export function checkHiddenUses(key: string, accesses: StorageAccess[], index: StorageIndex, file: SourceFile): void {
  const { project } = file;
  const unseen =
    index.unreachable.find(({ text }) => text.includes(key))?.path ?? unseenUserOf(key, project, storageScopeOf(file));
  if (unseen)
    decline(
      `${unseen} uses this key in localStorage where fix cannot rewrite it; ${byHand(accesses)}, and in that file`,
    );
  const seen = new Set(accesses.flatMap((access) => [access.node, ...usesOfAccess(access).map(({ node }) => node)]));
  for (const other of index.indirect.flatMap((path) =>
    project.text(path).includes(key) || /['"]storage['"]|onstorage/.test(project.text(path))
      ? (project.file(path) ?? [])
      : [],
  )) {
    if (LISTENS.test(withoutHelper(other.text)))
      decline(
        `${other.path} listens for storage events from other tabs, which sessionStorage does not send; use a BroadcastChannel for that, then run fix again`,
      );
    const hidden = callsIn(other).find((call) => {
      const callee = pathOf(call.callee) ?? '';
      return (
        !seen.has(call) &&
        /storage|store|persist|cache/i.test(callee) &&
        !/sessionStorage|commit|dispatch/.test(callee) &&
        call.arguments[0] &&
        textsOf(call.arguments[0]).includes(key) &&
        !calleesOf(call).length
      );
    });
    if (hidden)
      decline(
        `the key is also used through a library or wrapper that fix cannot follow; have ${briefly(hidden.callee)} use sessionStorage, and ${byHand(accesses)}`,
        hidden,
      );
  }
}

/** A new tab would find "signed in" in localStorage and no token beside it. */
export function checkCompanions(write: StorageAccess, accesses: StorageAccess[], index: StorageIndex): void {
  const companions = storageAccessesIn(fileOf(write.node)).filter(
    (other) =>
      other.area === 'local' &&
      other.operation === 'write' &&
      !accesses.includes(other) &&
      routineOf(other.node) === routineOf(write.node),
  );
  for (const key of companions.flatMap(({ keys }) => keys)) {
    const gate = (index.byKey.get(key) ?? []).find(({ operation, node }) => {
      const decidesSignIn =
        SIGNED_IN.test(key) || (/expir/i.test(key) && SIGNED_IN.test(functionName(routineOf(node)) ?? ''));
      return (
        operation === 'read' && decidesSignIn && !accesses.some((access) => routineOf(access.node) === routineOf(node))
      );
    });
    if (gate)
      decline(
        `the app takes "${key}" in localStorage to mean that it has a token; ${byHand(index.byKey.get(key)!)}, then run fix again`,
        gate.node,
      );
  }
}

/** sessionStorage belongs to one window, so a popup cannot leave the token there for its opener. */
export function checkWindows(write: StorageAccess, flow?: Flow): void {
  const sinks = flow?.requests.flatMap((request) => request.sinks) ?? [];
  const file = fileOf(write.node);
  const opensWindow = sinks.some(
    (sink) =>
      sink.kind === 'open' ||
      (sink.kind === 'helper' && /^open/i.test(sourceOf(sink.node))) ||
      (sink.kind === 'markup' && /_blank/.test(sink.file.text.slice(sink.element.start, sink.element.end))),
  );
  const runsInPopup =
    (opensWindow &&
      (flow!.reads.some(({ node }) => fileOf(node) === file) || /loginReply|loginParams/.test(file.text))) ||
    /(?<!rel=["']?)\bopener\b|window\.close\(\)/.test(file.text);
  if (runsInPopup)
    decline(
      'a popup hands the token to its opener through localStorage; call opener.postMessage(token, location.origin) here, and keep it in sessionStorage there',
      write.node,
    );
}

/** A tab that keeps its opener starts with a copy of sessionStorage. */
const startsEmptyTab = (line: string): boolean =>
  /noopener|noreferrer/.test(line) || (line.includes('_blank') && !/\bopen\(|rel=["']?opener/.test(line));

/** A link that opens a new tab gives it no sessionStorage, and a page with no login of its own cannot recover. */
export function checkNewTabs(accesses: StorageAccess[], flow?: Flow): void {
  for (const { node } of accesses) {
    const { project, path } = fileOf(node);
    for (const page of pagesRunning(project, path).filter((other) => !flow?.pages.includes(other))) {
      const opensPage = (line: string): boolean => line.includes(baseName(page)) && startsEmptyTab(line);
      const opener = storageIndexFor(fileOf(node)).tabOpeners.find((file) =>
        project.text(file).split('\n').some(opensPage),
      );
      if (opener)
        decline(
          `${opener} opens ${page} in a new tab, which would find no token; give that link rel="opener" and no noopener, so that the tab starts with a copy of sessionStorage, then run fix again`,
          node,
        );
    }
  }
}
