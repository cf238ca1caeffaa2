// Decides where an old client id gives way to a new one. A client has one grant, so code and id must move together.
import { idMentionsIn, type IdMention } from '../../analysis/id-mentions.js';
import type { Project } from '../../source/project.js';
import { isTracedTo, usersOf, type IdUser } from './users.js';

export interface IdPlace {
  mention: IdMention;
  users: IdUser[];
}

export interface SwapDecision {
  swapped: IdPlace[];
  /** The logins that must stay implicit after all, each with the place that it shares with one that does. */
  heldBack: Map<IdUser, IdPlace>;
}

/** `implicit` are the logins that stay on the implicit grant, and `migrating` those that are about to leave it. */
export function decideSwap(
  project: Project,
  oldIds: string[],
  logins: { all: IdUser[]; implicit: IdUser[]; migrating: IdUser[] },
): SwapDecision {
  const places = idMentionsIn(project, oldIds)
    // A bundle holds the old code, and so needs the old id.
    .filter(({ path }) => project.text(path) && !project.isSkipped(path))
    .map((mention): IdPlace => ({ mention, users: usersOf(mention, logins.all, project) }));
  const heldBack = new Map<IdUser, IdPlace>();
  const isBlocked = ({ mention, users }: IdPlace): boolean =>
    project.listing.unwritable.has(mention.path) ||
    users.some((user) => logins.implicit.includes(user) || heldBack.has(user));
  const sourcesOf = (user: IdUser): IdPlace[] => {
    const used = places.filter(({ users }) => users.includes(user));
    const traced = used.filter(({ mention }) => isTracedTo(user, mention));
    return traced.length ? traced : used;
  };

  // Holding one login back can block a place that another needs.
  for (let count = -1; count < heldBack.size;) {
    count = heldBack.size;
    for (const user of logins.migrating.filter((other) => !heldBack.has(other))) {
      const blocked = sourcesOf(user).find(isBlocked);
      if (blocked) heldBack.set(user, blocked);
    }
  }
  return { swapped: places.filter((place) => place.users.length && !isBlocked(place)), heldBack };
}
