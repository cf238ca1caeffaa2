// Tells tests of the fragment that are about the login from those that are about routing.
import type { Node } from '@babel/types';
import { contains, enclosing, isFunction, isStatement, routineOf, siblingsOf } from '../../analysis/ast.js';
import { exits, functionsUsedBy } from '../../analysis/calls.js';
import type { Flow } from '../../analysis/flows.js';
import { callersOf } from '../../analysis/uses.js';
import { unique } from '../../model/collections.js';
import { ROUTE } from './samples.js';
import type { Survey } from './survey.js';
import type { Understood } from './understanding.js';

const DEEPEST_CALL = 3;

/** The code whose running a test decides. */
export function regionGuardedBy(test: Node): Node[] {
  if (isFunction(test)) return callersOf(test).flatMap(regionGuardedBy);
  const statement = enclosing(test, isStatement);
  const routine = routineOf(test);
  if (statement?.type === 'IfStatement' && contains(statement.test, test)) {
    const skipped = exits(statement.consequent) ? (siblingsOf(statement) ?? []) : [];
    return [statement, ...skipped.filter(({ start }) => start! >= statement.end!)];
  }
  if (statement?.type === 'ExpressionStatement') return [statement];
  return isFunction(routine) ? [routine, ...callersOf(routine).map(routineOf)] : [routine];
}

/** Whether the region, or what it calls, holds any of the targets. */
export function reaches(region: Node[], targets: Node[], depth = 0): boolean {
  if (region.some((part) => targets.some((target) => contains(part, target)))) return true;
  const functions = targets.length && depth < DEEPEST_CALL ? region.flatMap(functionsUsedBy) : [];
  return functions.length > 0 && reaches(unique(functions), targets, depth + 1);
}

export interface Relevance {
  /** Expressions that are only about the login. */
  login: Understood[];
  /** Tests that may serve a route too, and so must stay true for one. */
  shared: Understood[];
}

/** `routeUses` are the uses of the fragment that stay. Tests that only guard those are in neither list. */
export function sortByRelevance(survey: Survey, flow: Flow, routeUses: Node[], hasRoutes: boolean): Relevance {
  const tokenSites = [...flow.reads, ...survey.parsers].map(({ node }) => node);
  const loginSites = [
    ...tokenSites,
    ...survey.understood.filter(({ meaning }) => meaning.kind !== 'presence').map(({ node }) => node),
    ...flow.sdkLogins.map(({ node }) => node),
    ...flow.requests.flatMap(({ sinks }) => sinks.flatMap((sink) => ('url' in sink ? sink.url : []))),
  ];
  const routing = routeUses.filter((use) => survey.probe.reach(use, [ROUTE])[0]);
  const relevance: Relevance = { login: [], shared: [] };
  for (const use of survey.understood) {
    const { node, meaning } = use;
    const isAboutToken = meaning.kind !== 'presence' || tokenSites.some((site) => contains(node, site));
    const region = isAboutToken ? [] : regionGuardedBy(node);
    const guardsLogin = isAboutToken || reaches(region, loginSites);
    const guardsRoute = !isAboutToken && meaning.key === undefined && reaches(region, routing);
    if (guardsRoute && !guardsLogin) continue;
    const isShared = !isFunction(node) && (guardsRoute || (!guardsLogin && hasRoutes));
    relevance[isShared ? 'shared' : 'login'].push(use);
  }
  return relevance;
}
