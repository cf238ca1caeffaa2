// Turns the helper's links into edits: its copies, the elements and imports that load them, and the lists that ship them.
import { fileOf } from '../../analysis/ast.js';
import { groupBy, unique } from '../../model/collections.js';
import { VERSION } from '../../model/package.js';
import type { Reminder } from '../../model/plan.js';
import { baseName } from '../../source/kinds.js';
import type { Project } from '../../source/project.js';
import { insertion, type Edit } from '../edit.js';
import { indentAt, newlineOf } from '../style.js';
import { fitInto, layoutElement, scriptElement } from './elements.js';
import { globalsReminder, helperText } from './exemptions.js';
import { importEdit, startOfCode } from './imports.js';
import type { HelperLink } from './link.js';
import type { Load } from './loads.js';
import { chooseCopies, type Choice, type Need } from './location.js';
import { shippingEdits, sideEffectsEdit } from './shipping/edits.js';
import { essenceOf, findHelperCopy, type Offers } from './stamp.js';

export interface Installation {
  edits: Edit[];
  notes: { path: string; text: string }[];
  /** For each file that is edited only for the helper's sake, the files that need the helper. */
  users: Map<string, string[]>;
  reminders: Reminder[];
}

/** All that one page or one script needs. */
interface User extends Need {
  links: HelperLink[];
}

type Served = User & Choice;

const isOlder = (version: string): boolean => version.localeCompare(VERSION, 'en', { numeric: true }) <= 0;

/** Brings a copy that nobody has edited up to date, with `more` functions. */
function refresh(project: Project, path: string, more: Offers): Edit | undefined {
  const text = project.text(path);
  const copy = findHelperCopy(text);
  if (!copy || copy.isEdited || (!isOlder(copy.version) && [...more.keys()].every((name) => copy.offers.has(name))))
    return undefined;
  const helper = helperText(project, path, copy.form, new Map([...copy.offers, ...more]));
  if (essenceOf(helper) === essenceOf(text.slice(copy.start, copy.end))) return undefined;
  return { path, start: copy.start, end: copy.end, text: fitInto(text, helper, indentAt(text, copy.start)) };
}

const offsetOf = (load: Load): number => (load.kind === 'page' ? (load.before?.start ?? 0) : (load.script?.start ?? 0));

/** A page loads the helper once, and the scripts of one component share their imports. */
function keyOf(load: Load): string {
  const hasOwnScope = load.kind === 'import' && !/\.(vue|svelte)$/i.test(load.path);
  return `${load.kind} ${hasOwnScope ? offsetOf(load) : ''} ${load.path}`;
}

/** The earliest of a file's loads, from the folders that suit them all. */
function merged(loads: Load[]): Load {
  const first = loads.reduce((a, b) => (offsetOf(b) < offsetOf(a) ? b : a));
  const narrowest = loads.reduce((a, b) => (b.spots.length < a.spots.length ? b : a));
  const { spots, copy, reason } = narrowest;
  return { ...first, spots, copy, reason };
}

function usersOf(links: HelperLink[]): User[] {
  const pairs = links.flatMap((link) => link.loads.map((load) => ({ link, load })));
  return [...groupBy(pairs, ({ load }) => keyOf(load)).values()].map((own) => ({
    load: merged(unique(own.map(({ load }) => load))),
    links: own.map(({ link }) => link),
    names: unique(own.flatMap(({ link }) => link.name ?? [])),
  }));
}

/** A classic copy sets a global under the name that the code uses. */
const offersTo = (users: User[]): Offers =>
  new Map(
    users
      .flatMap(({ links }) => links)
      .flatMap(({ form, name, reference }) =>
        name ? [[(form === 'classic' && reference) || name, name] as const] : [],
      ),
  );

function loadingEdits({ load, links, copy, spot }: Served, helper: () => string, isLoadedEarlier: boolean): Edit[] {
  const url = spot?.urlOf?.(baseName(copy));
  switch (load.kind) {
    case 'page':
      return load.before ? [scriptElement(load, url === undefined ? { helper: helper() } : { url })] : [];
    case 'layout':
      return layoutElement(load, url!);
    case 'import': {
      const names = new Map(links.flatMap(({ name, reference }) => (name && reference ? [[reference, name]] : [])));
      return [importEdit(load, copy, names, { isLoadedEarlier }) ?? []].flat();
    }
    case 'host': {
      const { text } = fileOf(load.script.program);
      if (findHelperCopy(text)) return [];
      return [insertion(copy, startOfCode(load.script), fitInto(text, helper(), '') + newlineOf(text).repeat(2))];
    }
  }
}

const isEntry = ({ links }: User): boolean => links.some(({ name }) => !name);

function noteFor({ load, names }: User): string | undefined {
  if (load.reason) return `Holds the PKCE helper itself, since ${load.reason}.`;
  if (!names.length) return "Loads the PKCE helper before the app's own code.";
  return load.kind === 'import' ? undefined : 'Loads the PKCE helper.';
}

/** An edit, with a sentence for the summary of its file. */
type NotedEdit = Edit & { note?: string };

const noted = (edits: Edit[] | Edit | undefined, note: string | undefined): NotedEdit[] =>
  [edits ?? []].flat().map((edit) => ({ ...edit, note }));

function shipping(project: Project, copy: string, users: Served[]): NotedEdit[] {
  const spots = users.flatMap(({ spot }) => spot ?? []);
  const witnesses = unique(spots.flatMap(({ witness }) => witness ?? []));
  const newEntries = users.map(({ load }) => load.path).filter((path) => !project.has(path));
  const hasBareImport = users.some(
    ({ load, links }) => load.kind === 'import' && !links.some((link) => link.reference),
  );
  return [
    ...noted(spots.length ? shippingEdits(project, copy, witnesses) : [], 'Ships the PKCE helper too.'),
    ...newEntries.flatMap((path) => noted(shippingEdits(project, path, []), `Ships ${path} too.`)),
    ...noted(hasBareImport ? sideEffectsEdit(project, copy) : [], 'Keeps the bundler from dropping the PKCE helper.'),
  ];
}

function editsFor(project: Project, copy: string, users: Served[]): NotedEdit[] {
  const [{ load, form }] = users as [Served];
  const helper = (): string => helperText(project, copy, form, offersTo(users));
  const model = load.kind === 'import' ? load.model.text : project.text(load.path);
  const newFile = project.has(copy) ? [] : insertion(copy, 0, fitInto(model, helper(), '') + newlineOf(model));
  const hasEntry = users.some(isEntry);
  return [
    ...noted(newFile, 'Adds the PKCE helper, which has no dependencies.'),
    ...users.flatMap((user) => noted(loadingEdits(user, helper, hasEntry && !isEntry(user)), noteFor(user))),
    ...shipping(project, copy, users),
  ];
}

const globalsUsedBy = (users: User[]): string[] =>
  unique(users.flatMap(({ links }) => links).flatMap(({ form, reference }) => (form === 'classic' && reference) || []));

/** `known` are the files that may hold a copy from an earlier run. */
export function installHelper(project: Project, links: HelperLink[], known: string[]): Installation {
  const users = usersOf(links);
  const choices = chooseCopies(project, users);
  const byCopy = groupBy(
    users.map((user): Served => ({ ...user, ...choices.get(user.load)! })),
    ({ copy }) => copy,
  );
  const edits = unique([...byCopy.keys(), ...known]).flatMap((path) =>
    noted(refresh(project, path, offersTo(byCopy.get(path) ?? [])), 'Updates the PKCE helper.'),
  );
  const causes = new Map<string, string[]>();
  for (const [copy, served] of byCopy) {
    const paths = served.map(({ load }) => load.path);
    for (const edit of editsFor(project, copy, served)) {
      edits.push(edit);
      if (!paths.includes(edit.path)) causes.set(edit.path, paths);
    }
  }
  return {
    edits,
    notes: edits.flatMap(({ path, note }) => (note ? { path, text: note } : [])),
    users: causes,
    reminders: [...byCopy].flatMap(([copy, served]) => globalsReminder(project, copy, globalsUsedBy(served).sort())),
  };
}
