// Turns the helper's links into edits: its copies, the script elements that load them, and the imports.
import { fileOf } from '../../analysis/ast.js';
import { groupBy } from '../../model/collections.js';
import { VERSION } from '../../model/package.js';
import { attributeOf } from '../../source/markup.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import type { Edit } from '../rewrite.js';
import { indentAt, newlineOf, startsLine, styleOf } from '../style.js';
import { importEdit, startOfCode } from './imports.js';
import type { HelperLink } from './link.js';
import type { PageLoad } from './pages.js';
import { indented, renderHelper } from './render.js';
import { essenceOf, findHelperCopy, type HelperForm, type Offers } from './stamp.js';

export interface Installation {
  edits: Edit[];
  notes: { path: string; text: string }[];
}

const OWN_FILE = 'Adds the PKCE helper, which has no dependencies.';
const WRITTEN_INTO_SCRIPT =
  'Holds the PKCE helper itself, since fix cannot reach every page that loads this script. If they are in a folder above, run fix there instead, for a much smaller change.';

const insertion = (path: string, offset: number, text: string): Edit => ({ path, start: offset, end: offset, text });

/** The helper's text as it goes into `host` at an indentation; the first line's is already there. */
const fitInto = (host: string, helper: string, indent: string): string =>
  indented(helper, indent).trimStart().replaceAll('\n', newlineOf(host));

const isOlder = (version: string): boolean => version.localeCompare(VERSION, 'en', { numeric: true }) <= 0;

/** Brings a copy that nobody has edited up to date, with `more` functions. */
function refresh(project: Project, path: string, more: Offers): Edit | undefined {
  const text = project.text(path);
  const copy = findHelperCopy(text);
  if (!copy || copy.isEdited || (!isOlder(copy.version) && [...more.keys()].every((name) => copy.offers.has(name))))
    return undefined;
  const fresh = fitInto(text, renderHelper(copy.form, new Map([...copy.offers, ...more])), indentAt(text, copy.start));
  const isSame = essenceOf(fresh) === essenceOf(text.slice(copy.start, copy.end));
  return isSame ? undefined : { path, start: copy.start, end: copy.end, text: fresh };
}

function scriptElement({ page, url, before }: PageLoad, helper: () => string): Edit {
  const { text, path } = page;
  const { start } = before!;
  const [newline, indent] = [newlineOf(text), indentAt(text, start)];
  const scripts = page.elements.filter(({ tag }) => tag === 'script');
  const nonce = scripts.map((element) => attributeOf(element, 'nonce')).find(Boolean);
  const sample = scripts.map((element) => attributeOf(element, 'src')).find(Boolean);
  const quote = sample && text[sample.end - 1] === "'" && !url?.includes("'") ? "'" : '"';
  const attributes = `${url === undefined ? '' : ` src=${quote}${url}${quote}`}${nonce ? ` ${text.slice(nonce.start, nonce.end)}` : ''}`;
  const inner = indent + styleOf(page).indent;
  const content = url === undefined ? newline + inner + fitInto(text, helper(), inner) + newline + indent : '';
  return insertion(
    path,
    start,
    `<script${attributes}>${content}</script>${startsLine(text, start) ? newline + indent : ''}`,
  );
}

function newCopy(path: string, form: HelperForm, offers: Offers, links: HelperLink[]): Edit | undefined {
  const [{ host, importer, pages }] = links as [HelperLink];
  const user: SourceFile = pages[0]?.page ?? fileOf((host ?? importer)!.program);
  const newline = newlineOf(user.text);
  if (pages.some((load) => load.page.path === path)) return undefined;
  const text = fitInto(user.text, renderHelper(form, offers), '');
  return host ? insertion(path, startOfCode(host), text + newline + newline) : insertion(path, 0, text + newline);
}

/** `known` are the files that may hold a copy from an earlier run. */
export function installHelper(project: Project, links: HelperLink[], known: string[]): Installation {
  const { edits, notes }: Installation = { edits: [], notes: [] };
  const add = (edit: Edit | undefined, text: string): void =>
    void (edit && edits.push(edit) && notes.push({ path: edit.path, text }));
  const byCopy = groupBy(
    links.flatMap((link) => link.copies.map((copy) => ({ copy, link }))),
    ({ copy }) => copy,
  );
  const offersOf = (path: string): Offers =>
    new Map(
      (byCopy.get(path) ?? []).map(({ link: { form, name, reference } }) => [
        form === 'classic' ? reference : name,
        name,
      ]),
    );

  for (const path of new Set([...byCopy.keys(), ...known])) {
    const users = (byCopy.get(path) ?? []).map(({ link }) => link);
    if (findHelperCopy(project.text(path))) add(refresh(project, path, offersOf(path)), 'Updates the PKCE helper.');
    else if (users[0])
      add(newCopy(path, users[0].form, offersOf(path), users), users[0].host ? WRITTEN_INTO_SCRIPT : OWN_FILE);
  }
  for (const loads of groupBy(
    links.flatMap(({ pages }) => pages),
    ({ page, copy, before }) => before && `${page.path}\0${copy}`,
  ).values()) {
    const first = loads.reduce((a, b) => (b.before!.start < a.before!.start ? b : a));
    const note =
      first.url === undefined
        ? 'Holds the PKCE helper itself, since a file beside this page may not be served.'
        : 'Loads the PKCE helper.';
    add(
      scriptElement(first, () => renderHelper('classic', offersOf(first.copy))),
      note,
    );
  }
  // The scripts of one component share their imports.
  for (const imports of groupBy(
    links,
    ({ importer }) =>
      importer &&
      (importer.element && /\.(vue|svelte)$/i.test(fileOf(importer.program).path)
        ? fileOf(importer.program)
        : importer),
  ).values()) {
    const { importer, copies, form } = imports.reduce((a, b) => (b.importer!.start < a.importer!.start ? b : a));
    const edit = importEdit(
      importer!,
      copies[0]!,
      form,
      new Map(imports.map(({ reference, name }) => [reference, name])),
    );
    if (edit) edits.push(edit);
  }
  return { edits, notes };
}
