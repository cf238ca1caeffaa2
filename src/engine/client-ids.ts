// --client-id. The ids are swapped before the logins are rewritten, once a trial has shown which of them can be.
import { idMentionsIn } from '../analysis/id-mentions.js';
import { decideSwap, type IdPlace } from '../logins/client-ids/swap.js';
import { isClientId, isTracedTo, userOfFile, userOfFlow, type IdUser } from '../logins/client-ids/users.js';
import { groupBy, unique } from '../model/collections.js';
import { UserError } from '../model/errors.js';
import type { Login } from '../model/findings.js';
import type { ClientIds, Plan, Reminder } from '../model/plan.js';
import type { Edit } from '../rewrite/rewrite.js';
import { isUnitTest } from '../source/kinds.js';
import type { Project } from '../source/project.js';
import { filesLeftImplicit, reminderAt, type Inspection } from './inspect.js';

export interface IdSwap {
  edits: Edit[];
  notes: { path: string; text: string }[];
  /** Keep the logins that share an id with a declined one from being rewritten. */
  vetoes: Map<string, string>;
  /** Adds what the owner must know to the plan that was made with this swap. */
  describe(plan: Plan, end: Inspection): Plan;
}

const holdsAny = ({ files }: { files: string[] }, paths: string[]): boolean =>
  files.some((file) => paths.includes(file));

function whyHeldBack(user: IdUser, { mention, users }: IdPlace): string {
  const other = users.find((candidate) => candidate !== user)?.files[0];
  return other
    ? `its client id in ${mention.path} also serves the login in ${other}, which stays implicit; migrate that one, or give each its own setting, then run fix again`
    : `its client id is in ${mention.path}, which fix must not change; put the new id there, then run fix again`;
}

function stepsFor(user: IdUser, ids: ClientIds, swapped: IdPlace[]): Reminder[] {
  const own = swapped.filter(({ users }) => users.includes(user)).map(({ mention }) => mention);
  const [file] = user.files;
  const keptIds = unique(user.ids).filter(
    (id) => !own.some((mention) => mention.id.toLowerCase() === id.toLowerCase()),
  );
  // Beside a swapped id, the others that an open login may send are samples.
  const steps = (user.isOpen && own.length ? [] : keptIds).map(
    (id) => `This login keeps the client id ${id}, so that client must allow PKCE.`,
  );
  if (user.isOpen) {
    const oldIds = own.length ? unique(own.map(({ id }) => id)) : Object.keys(ids);
    const change = oldIds.length === 1 ? `change ${oldIds[0]} to ${ids[oldIds[0]!]}` : 'put the new id';
    steps.push(
      `This login ${own.length ? 'can also get' : 'gets'} its client id at build or run time. As you deploy, ${change} wherever that is set, such as an integration's URL, a CI variable or the host's settings.`,
    );
  }
  return steps.map((text) => ({ text, file }));
}

function leftovers(project: Project, ids: ClientIds): Reminder[] {
  return idMentionsIn(project, Object.keys(ids))
    .filter((mention) => isClientId(mention) || !mention.mayConfigure)
    .map((mention) =>
      reminderAt(
        project,
        mention,
        `The old client id ${mention.id} is still named here. Once nothing implicit needs it, change it to ${ids[mention.id]}.`,
      ),
    );
}

/** `start` is the project as it is, and `trial` the project after a run of `fix` that swapped nothing. */
export function planIdSwap(ids: ClientIds, start: Inspection, trial: Inspection): IdSwap {
  const { project, flows } = start.analysis;
  const left = filesLeftImplicit(trial);
  const flowUsers = new Map(
    flows
      .filter(({ siteFiles }) => !siteFiles.every(({ path }) => isUnitTest(path)))
      .map((flow) => [userOfFlow(flow), flow]),
  );
  const textOnly = left.filter((path) => ![...flowUsers.keys()].some(({ files }) => files.includes(path)));
  const all = [...flowUsers.keys(), ...textOnly.map((path) => userOfFile(project, path))];
  const implicit = all.filter((user) => holdsAny(user, left));
  const migrating = all.filter((user) => flowUsers.get(user)?.isImplicit && !implicit.includes(user));
  const { swapped, heldBack } = decideSwap(project, Object.keys(ids), { all, implicit, migrating });

  const mentions = swapped.map(({ mention }) => mention);
  const used: ClientIds = Object.fromEntries(mentions.map(({ id }) => [id, ids[id]!]));
  const placesByUser = groupBy(
    swapped.flatMap(({ mention, users }) => users.map((user) => ({ user, mention }))),
    ({ user }) => user,
  );
  const moved = unique([...migrating.filter((user) => !heldBack.has(user)), ...placesByUser.keys()]);
  const withBothIds = (login: Login): Login => {
    const user = moved.find((candidate) => holdsAny(login, candidate.files));
    const own = (user && placesByUser.get(user)) ?? [];
    const traced = own.filter(({ mention }) => isTracedTo(user!, mention));
    const oldIds = unique((traced.length ? traced : own).map(({ mention }) => mention.id));
    if (!oldIds.length) return login;
    return { ...login, clientIds: unique([...user!.ids, ...oldIds]), newClientIds: oldIds.map((id) => ids[id]!) };
  };
  const vetoes = [...heldBack].flatMap(([user, place]) =>
    start.found
      .filter((finding) => finding.inMigration === 'part' && user.files.includes(finding.place.path))
      .map(({ ruleId, place: { path } }) => [`${ruleId} ${path}`, whyHeldBack(user, place)] as const),
  );

  return {
    edits: mentions.map(({ path, start, end, id }) => ({ path, start, end, text: ids[id]! })),
    notes: mentions.map(({ path, id }) => ({ path, text: `Uses the client ${ids[id]} in place of ${id}.` })),
    vetoes: new Map(vetoes),
    describe(plan, end) {
      const stranded = moved.find((user) => holdsAny(user, filesLeftImplicit(end)));
      if (stranded)
        throw new UserError(`Nothing was changed: ${stranded.files[0]} would get a new client id and stay implicit.`);
      const ignored = mentions.filter(({ path }) => project.listing.ignored.includes(path));
      const reminders = [
        ...moved.flatMap((user) => stepsFor(user, ids, swapped)),
        ...ignored.map(({ path }) => ({
          text: 'Git ignores this file. Give every other copy of it the new client id, and put the old id back if you roll back.',
          file: path,
        })),
        ...leftovers(end.analysis.project, used),
      ];
      return {
        ...plan,
        clientIds: used,
        migrated: plan.migrated.map(withBothIds),
        reminders: [...plan.reminders, ...reminders],
      };
    },
  };
}
