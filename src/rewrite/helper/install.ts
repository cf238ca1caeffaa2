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

function loadingEdits(
  { load, links }: User,
  { copy, spot }: Choice,
  helper: () => string,
  isLoadedEarlier: boolean,
): Edit[] {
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

/** `known` are the files that may hold a copy from an earlier run. */
export function installHelper(project: Project, links: HelperLink[], known: string[]): Installation {
  const result: Installation = { edits: [], notes: [], users: new Map(), reminders: [] };
  function add(edits: Edit[] | Edit | undefined, note: string | undefined): void {
    for (const edit of [edits ?? []].flat()) {
      result.edits.push(edit);
      if (note) result.notes.push({ path: edit.path, text: note });
    }
  }
  const allUsers = usersOf(links);
  const choices = chooseCopies(project, allUsers);
  const byCopy = groupBy(allUsers, ({ load }) => choices.get(load)!.copy);
  for (const path of new Set([...byCopy.keys(), ...known]))
    add(refresh(project, path, offersTo(byCopy.get(path) ?? [])), 'Updates the PKCE helper.');

  for (const [copy, users] of byCopy) {
    const { load: first } = users[0]!;
    const hasEntry = users.some(isEntry);
    const earlierEdits = result.edits.length;
    const helper = (): string => helperText(project, copy, choices.get(first)!.form, offersTo(users));
    for (const user of users) {
      const { load } = user;
      add(loadingEdits(user, choices.get(load)!, helper, hasEntry && !isEntry(user)), noteFor(user));
      if (!project.has(load.path)) add(shippingEdits(project, load.path, []), `Ships ${load.path} too.`);
    }
    if (!project.has(copy)) {
      const model = first.kind === 'import' ? first.model.text : project.text(first.path);
      const text = fitInto(model, helper(), '') + newlineOf(model);
      add(insertion(copy, 0, text), 'Adds the PKCE helper, which has no dependencies.');
    }
    const spots = users.flatMap(({ load }) => choices.get(load)!.spot ?? []);
    const witnesses = unique(spots.flatMap(({ witness }) => witness ?? []));
    if (spots.length) add(shippingEdits(project, copy, witnesses), 'Ships the PKCE helper too.');
    if (users.some(({ load, links: own }) => load.kind === 'import' && own.every(({ reference }) => !reference)))
      add(sideEffectsEdit(project, copy), 'Keeps the bundler from dropping the import of the PKCE helper.');
    const globals = users
      .flatMap(({ links: own }) => own)
      .filter(({ form, reference }) => form === 'classic' && reference);
    result.reminders.push(...globalsReminder(project, copy, unique(globals.map(({ reference }) => reference)).sort()));
    const paths = users.map(({ load }) => load.path);
    for (const { path } of result.edits.slice(earlierEdits)) if (!paths.includes(path)) result.users.set(path, paths);
  }
  return result;
}
