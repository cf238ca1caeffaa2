// A part of a login that only the search of text has found. fix cannot rewrite it, so it must not rewrite the rest.
import { filesOfFlow } from '../analysis/app-files.js';
import { projectFolderOf } from '../analysis/app-folders.js';
import type { Place } from '../analysis/ast.js';
import { redirectUrisIn, type Flow } from '../analysis/flows.js';
import { fileNamesIn } from '../analysis/mentions.js';
import { redirectPath } from '../analysis/redirects.js';
import type { SignKind } from '../analysis/text-sites/signs.js';
import { addTo, groupBy } from '../model/collections.js';
import { decline } from '../rewrite/decline.js';
import { baseName, folderOf, kindOf } from '../source/kinds.js';
import type { Project } from '../source/project.js';

interface Stray {
  place: Place;
  sign?: SignKind;
}

const stemOf = (path: string): string => baseName(path).replace(/\..*/, '').toLowerCase();

/** The ways in which the signs of one file may be tied to a flow. */
function tiesOfStrays(project: Project, path: string, strays: Stray[]): string[] {
  const has = (...kinds: SignKind[]): boolean => strays.some(({ sign }) => kinds.includes(sign!));
  const [requests, reads] = [has('request', 'unknown-type'), has('fragment')];
  const ties = [`runs ${path}`];
  if (!requests && !reads && !has('sdk-login')) return ties;
  const folder = projectFolderOf(project, path);
  const names = fileNamesIn(project.text(path));
  // What a known kind of page loads is already among a flow's files.
  if (kindOf(path) !== 'page') ties.push(...names.map((name) => `script ${name} in ${folder}`));
  const places = [`folder ${folderOf(path)}`, ...(folder === undefined ? [] : [`project ${folder}`])];
  if (requests && !reads)
    ties.push(...[...places, ...names.map((name) => `page ${name}`)].map((to) => `reader in ${to}`));
  if (reads && !requests) ties.push(...places.map((from) => `request in ${from}`), `returns to ${stemOf(path)}`);
  return ties;
}

function tiesOfFlow(project: Project, flow: Flow): string[] {
  const paths = flow.siteFiles.map(({ path }) => path);
  const places = [...paths, ...flow.pages].flatMap((path) => [
    `folder ${folderOf(path)}`,
    `project ${projectFolderOf(project, path)}`,
  ]);
  const pages = flow.pages.filter((page) => stemOf(page) !== 'index').map((page) => `page ${baseName(page)}`);
  const returns = flow.siteFiles.flatMap(redirectUrisIn).flatMap((uri) => stemOf(redirectPath(uri) ?? '') || []);
  return [
    ...filesOfFlow(flow).map((path) => `runs ${path}`),
    ...paths
      .filter((path) => kindOf(path) === 'script')
      .map((path) => `script ${baseName(path)} in ${projectFolderOf(project, path)}`),
    ...(flow.reads.length ? [...places, ...pages].map((place) => `reader in ${place}`) : []),
    ...(flow.requests.length ? places.map((place) => `request in ${place}`) : []),
    ...returns.filter((stem) => stem !== 'index').map((stem) => `returns to ${stem}`),
  ];
}

/** Makes a check that declines a flow to which one of the strays belongs. */
export function strayPartCheck(project: Project, strays: Stray[]): (flow: Flow) => void {
  // A client's definition and a setting that code reads are changed apart from the code.
  const parts = strays.filter(({ sign, place }) => sign !== 'client' && kindOf(place.path) !== 'settings');
  const byTie = new Map<string, Stray[]>();
  for (const [path, own] of groupBy(parts, ({ place }) => place.path))
    for (const tie of tiesOfStrays(project, path, own)) addTo(byTie, tie, own[0]!);
  return (flow) => {
    const [stray] = byTie.size ? tiesOfFlow(project, flow).flatMap((tie) => byTie.get(tie)?.[0] ?? []) : [];
    if (stray)
      decline(
        'this login has a part that fix cannot rewrite, and which would fail if only the rest changed; move that part into a script or migrate it by hand, then run fix again',
        stray.place,
      );
  };
}
