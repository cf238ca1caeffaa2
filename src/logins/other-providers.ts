// A page may sign in to a second provider. That login stays as it is if it must, and does not hold up the first.
import type { Node } from '@babel/types';
import { placeOf, type Place } from '../analysis/ast.js';
import { knownHost, type Flow } from '../analysis/flows.js';
import { originNodes } from '../analysis/origins.js';
import type { LibrarySetting } from '../analysis/sites/libraries.js';
import type { AuthorizeRequest } from '../analysis/sites/requests.js';
import { isKnown, textsOf } from '../analysis/text.js';
import { groupBy } from '../model/collections.js';
import { Declined } from '../rewrite/decline.js';
import { Rewrite } from '../rewrite/rewrite.js';
import { switchLibrary } from './library/switch.js';
import { rewriteRequest } from './request.js';

interface Start {
  site: AuthorizeRequest | LibrarySetting;
  place: Place;
  provider?: string;
  /** What cannot change for one login alone: the grant of a client id, and the string that holds a response type. */
  shared: (string | Node)[];
  migrate(rewrite: Rewrite): void;
}

const startsOf = (flow: Flow): Start[] => [
  ...flow.requests
    .filter(({ isImplicit }) => isImplicit)
    .map((request) => ({
      site: request,
      place: request.place,
      provider: flow.providerOf(request)?.id ?? knownHost(request),
      shared: [
        ...request.values('client_id').filter(isKnown),
        ...(request.responseType.value ? originNodes(request.responseType.value) : []),
      ],
      migrate: (rewrite: Rewrite) => rewriteRequest(request, flow, rewrite),
    })),
  ...flow.librarySettings.map((setting) => ({
    site: setting,
    place: placeOf(setting.node),
    provider: setting.provider,
    shared: [],
    migrate: (rewrite: Rewrite) => switchLibrary(setting, rewrite),
  })),
];

function refusalOf(starts: Start[], { options, flow }: Rewrite): Declined | undefined {
  try {
    for (const start of starts) start.migrate(new Rewrite(options, flow));
  } catch (error) {
    if (error instanceof Declined) return error;
    throw error;
  }
}

/** The flow without the logins of other providers that cannot be migrated, which go into `rewrite.left`. */
export function withoutOtherProviders(flow: Flow, rewrite: Rewrite): Flow {
  const starts = startsOf(flow);
  const own = starts.filter(({ provider }) => provider === flow.providerId);
  if (!own.length && flow.sdkLogins.every(({ kind }) => kind === 'helper')) return flow;
  const ofOwn = [
    ...own.flatMap(({ shared }) => shared),
    ...flow.sdkLogins.flatMap(({ clientId }) => (clientId ? textsOf(clientId) : [])),
  ];
  const others = starts.filter((start) => !own.includes(start) && !start.shared.some((part) => ofOwn.includes(part)));
  const left = new Set<Start['site']>();
  for (const group of groupBy(others, ({ provider }) => provider ?? '').values()) {
    const refusal = refusalOf(group, rewrite);
    if (!refusal) continue;
    for (const { site, place } of group) {
      left.add(site);
      rewrite.left.push({ place, refusal });
    }
  }
  if (!left.size) return flow;
  return {
    ...flow,
    requests: flow.requests.filter((request) => !left.has(request)),
    librarySettings: flow.librarySettings.filter((setting) => !left.has(setting)),
  };
}
