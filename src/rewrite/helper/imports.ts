// Adds the helper to a module's imports.
import type { Node } from '@babel/types';
import { posix } from 'node:path';
import { callsNamed, fileOf, nodesOf, parentOf } from '../../analysis/ast.js';
import { requiredBy } from '../../analysis/modules.js';
import { importersOf, importsOf, specifiersOf } from '../../source/graph.js';
import { folderOf } from '../../source/kinds.js';
import { manifestOf, readJson } from '../../source/manifest.js';
import type { Script } from '../../source/parse.js';
import type { Project } from '../../source/project.js';
import { resolveImport } from '../../source/resolve.js';
import { insertion, type Edit } from '../edit.js';
import { indentAt, lineStartOf, standsAbove, startsLine, styleOf } from '../style.js';
import { isBundled } from './form.js';
import type { ImportLoad } from './loads.js';

/** A file that may not exist yet. */
interface Importer {
  project: Project;
  path: string;
}

/** How the first of these files that has a relative import of a script ends it. */
function endingInUse(project: Project, paths: string[]): string | undefined {
  for (const user of paths) {
    const specifier = specifiersOf(project, user).find(
      (name) => name.startsWith('.') && /\.[jt]sx?$/.test(resolveImport(project, user, name) ?? ''),
    );
    if (specifier) return /\.[jt]s(?=x?$)/.exec(specifier)?.[0] ?? '';
  }
  return undefined;
}

function specifierFor({ path, form, model: { project } }: ImportLoad, copy: string): string {
  const file = { project, path };
  const route = posix.relative(`/${folderOf(path)}`, `/${copy}`);
  const relative = route.startsWith('../') ? route : `./${route}`;
  if (/\.[cm][jt]s$/.test(copy)) return relative.replace(/ts$/, 'js');
  const isTyped = copy.endsWith('.ts');
  const isResolvedByTool =
    form === 'commonjs' ||
    (isTyped
      ? isBundled(file) || !writesBrowserModules(file)
      : isBundled(file) && manifestOf(project, path).type !== 'module');
  const ending =
    endingInUse(project, [path, ...importersOf(project, path)]) ??
    (isResolvedByTool && !needsExtensions(file) ? '' : '.js');
  // Only in TypeScript does every bundler take `.js` to mean a `.ts` file.
  const isRealName = !isTyped || (form !== 'typescript' && isBundled(file));
  return ending && isRealName ? relative : relative.replace(/\.[jt]s$/, ending);
}

function compilerOption({ project, path }: Importer, name: string): string {
  const { compilerOptions } = readJson(project, project.nearest(path, 'tsconfig.json') ?? '') as {
    compilerOptions?: Record<string, unknown>;
  };
  return String(compilerOptions?.[name] ?? '').toLowerCase();
}

const needsExtensions = (file: Importer): boolean => /^node(1|2|next)/.test(compilerOption(file, 'module'));

/** The compiler's output goes to the browser as it is, and a browser adds no extension. */
const writesBrowserModules = (file: Importer): boolean =>
  /^es/.test(compilerOption(file, 'module')) &&
  !compilerOption(file, 'moduleResolution').startsWith('bundler') &&
  !compilerOption(file, 'noEmit');

/** The `{ … }` of an import of the helper that the script already has. */
function existingList(script: Script, copy: string): Node[] | undefined {
  const file = fileOf(script.program);
  const isHelper = (specifier?: string): boolean =>
    specifier !== undefined && resolveImport(file.project, file.path, specifier) === copy;
  const imported = nodesOf(file, 'ImportDeclaration').find(
    ({ source, specifiers }) => isHelper(source.value) && specifiers.at(-1)?.type === 'ImportSpecifier',
  );
  const required = callsNamed(file, 'require')
    .filter((call) => isHelper(requiredBy(call)))
    .map(parentOf)[0];
  return (
    imported?.specifiers ??
    (required?.type === 'VariableDeclarator' && required.id.type === 'ObjectPattern'
      ? required.id.properties
      : undefined)
  );
}

/** Before the first statement and the comment that belongs to it, but after a file's header and its pragmas. */
export function startOfCode({ program, comments, start }: Script): number {
  const { text } = fileOf(program);
  const [first] = program.body;
  if (!first) return program.directives.at(-1)?.end ?? start;
  let position = Math.min(
    first.start!,
    ...('declaration' in first && first.declaration ? [first.declaration.start!] : []),
  );
  const isImport = first.type === 'ImportDeclaration';
  for (const comment of comments.filter(({ end }) => end! <= position).toReversed()) {
    const isAboutNextLine = /next-line|@ts-(ignore|expect)/.test(comment.value);
    if (
      !standsAbove(text, comment, position) ||
      (!isAboutNextLine &&
        (isImport || /eslint|@ts-|@flow|@jsx|global|copyright|licen[cs]e|<reference/i.test(comment.value)))
    )
      break;
    position = comment.start!;
  }
  return position;
}

/** Puts an import, given without its semicolon, before all other code. */
export function statementAtTop(script: Script, statement: string): Edit {
  const file = fileOf(script.program);
  const { path, text } = file;
  const { semicolon, newline } = styleOf(file);
  const start = startOfCode(script);
  const [first] = script.program.body;
  if (!startsLine(text, start)) return insertion(path, start, `${first ? '' : newline}${statement}; `);
  const isAmongImports =
    !first ||
    first.type === 'ImportDeclaration' ||
    (statement.includes('require(') && text.slice(first.start!, first.end!).includes('require('));
  const line = indentAt(text, start) + statement + semicolon + newline;
  return insertion(path, lineStartOf(text, start), isAmongImports ? line : line + newline);
}

/** Where import-order rules expect it: after the packages and, if it is from a folder above, before the file's neighbours. */
function statementAmongImports(script: Script, statement: string, specifier: string): Edit | undefined {
  const file = fileOf(script.program);
  const { body } = script.program;
  const firstOther = body.findIndex(({ type }) => type !== 'ImportDeclaration');
  const last = body
    .slice(0, firstOther < 0 ? undefined : firstOther)
    .filter((node) => node.type === 'ImportDeclaration')
    .findLast(
      ({ specifiers, source }) => specifiers.length && !(specifier.startsWith('../') && source.value.startsWith('./')),
    );
  const restOfLine = last && /^[ \t]*(\/\/.*)?\r?\n/.exec(file.text.slice(last.end!, last.end! + 400))?.[0];
  if (!restOfLine) return undefined;
  const { semicolon, newline } = styleOf(file);
  const line = indentAt(file.text, last.start!) + statement + semicolon + newline;
  return insertion(file.path, last.end! + restOfLine.length, line);
}

function newEntry({ path, model, rest }: ImportLoad, statement: string): Edit {
  const { quote, semicolon, newline } = styleOf(model);
  const lines = [
    "// Runs before the app's own code, to take a login's reply out of the address.",
    statement + semicolon,
  ];
  for (const line of rest ?? []) lines.push(line.replaceAll("'", quote).replace(/;$/, semicolon));
  return insertion(path, 0, lines.join(newline) + newline);
}

/** `names` maps what the code calls each function to the helper's own name for it. */
export function importEdit(
  load: ImportLoad,
  copy: string,
  names: Map<string, string>,
  { isLoadedEarlier = false } = {},
): Edit | undefined {
  const { path, script, form, model } = load;
  const { quote } = styleOf(model);
  const existing = script && existingList(script, copy);
  const present = new Set(existing?.map((item) => model.text.slice(item.start!, item.end!).split(/\W+/).at(-1)));
  const list = [...names]
    .filter(([local]) => !present.has(local))
    .sort()
    .map(([local, name]) => (local === name ? name : form === 'commonjs' ? `${name}: ${local}` : `${name} as ${local}`))
    .join(', ');
  if (!list && importsOf(model.project, path).includes(copy)) return undefined;
  if (existing) return insertion(path, existing.at(-1)!.end!, `, ${list}`);

  const specifier = specifierFor(load, copy);
  const source = quote + specifier + quote;
  const statement =
    form === 'commonjs'
      ? `${list && `const { ${list} } = `}require(${source})`
      : `import ${list && `{ ${list} } from `}${source}`;
  if (!script) return newEntry(load, statement);
  return (isLoadedEarlier && statementAmongImports(script, statement, specifier)) || statementAtTop(script, statement);
}
