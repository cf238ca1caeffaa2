// Adds the helper to a module's imports.
import type { Node } from '@babel/types';
import { posix } from 'node:path';
import { callsNamed, fileOf, nodesOf, parentOf } from '../../analysis/ast.js';
import { requiredBy } from '../../analysis/modules.js';
import { importersOf, specifiersOf } from '../../source/graph.js';
import { folderOf } from '../../source/kinds.js';
import { manifestOf, readJson } from '../../source/manifest.js';
import type { Script, SourceFile } from '../../source/parse.js';
import { resolveImport } from '../../source/resolve.js';
import type { Edit } from '../rewrite.js';
import { indentAt, lineStartOf, standsAbove, startsLine, styleOf } from '../style.js';
import { isBundled } from './form.js';
import type { HelperForm } from './stamp.js';

/** How the file, or failing that the files that import it, end a relative import of a script. */
function endingInUse({ project, path }: SourceFile): string | undefined {
  for (const user of [path, ...importersOf(project, path)]) {
    const specifier = specifiersOf(project, user).find(
      (name) => name.startsWith('.') && /\.[jt]sx?$/.test(resolveImport(project, user, name) ?? ''),
    );
    if (specifier) return /\.[jt]s(?=x?$)/.exec(specifier)?.[0] ?? '';
  }
  return undefined;
}

function specifierFor(file: SourceFile, copy: string, form: HelperForm): string {
  const route = posix.relative(`/${folderOf(file.path)}`, `/${copy}`);
  const relative = route.startsWith('../') ? route : `./${route}`;
  if (/\.[cm][jt]s$/.test(copy)) return relative.replace(/ts$/, 'js');
  const isResolvedByTool =
    form === 'commonjs' ||
    (form === 'typescript'
      ? isBundled(file) || !writesBrowserModules(file)
      : isBundled(file) && manifestOf(file.project, file.path).type !== 'module');
  const ending = endingInUse(file) ?? (isResolvedByTool && !needsExtensions(file) ? '' : '.js');
  return relative.replace(/\.[jt]s$/, ending === '.ts' && form !== 'typescript' ? '.js' : ending);
}

function compilerOption({ project, path }: SourceFile, name: string): string {
  const { compilerOptions } = readJson(project, project.nearest(path, 'tsconfig.json') ?? '') as {
    compilerOptions?: Record<string, unknown>;
  };
  return String(compilerOptions?.[name] ?? '').toLowerCase();
}

const needsExtensions = (file: SourceFile): boolean => /^node(1|2|next)/.test(compilerOption(file, 'module'));

/** The compiler's output goes to the browser as it is, and a browser adds no extension. */
const writesBrowserModules = (file: SourceFile): boolean =>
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
  for (const comment of comments()
    .filter(({ end }) => end! <= position)
    .toReversed()) {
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

/** `names` maps what the code calls each function to the helper's own name for it. */
export function importEdit(
  script: Script,
  copy: string,
  form: HelperForm,
  names: Map<string, string>,
): Edit | undefined {
  const file = fileOf(script.program);
  const { path, text } = file;
  const { quote, semicolon, newline } = styleOf(file);
  const existing = existingList(script, copy);
  const present = new Set(existing?.map((item) => text.slice(item.start!, item.end!).split(/\W+/).at(-1)));
  const list = [...names]
    .filter(([local]) => local && !present.has(local))
    .sort()
    .map(([local, name]) => (local === name ? name : form === 'commonjs' ? `${name}: ${local}` : `${name} as ${local}`))
    .join(', ');
  if (existing)
    return list ? { path, start: existing.at(-1)!.end!, end: existing.at(-1)!.end!, text: `, ${list}` } : undefined;

  const source = quote + specifierFor(file, copy, form) + quote;
  const statement =
    form === 'commonjs'
      ? `${list && `const { ${list} } = `}require(${source})`
      : `import ${list && `{ ${list} } from `}${source}`;
  const start = startOfCode(script);
  const [first] = script.program.body;
  if (!startsLine(text, start)) return { path, start, end: start, text: `${statement}; ` };
  const isAmongImports =
    first &&
    /^import|require\(/.test(text.slice(first.start!, first.end!)) &&
    (first.type === 'ImportDeclaration' || form === 'commonjs');
  const line = lineStartOf(text, start);
  return {
    path,
    start: line,
    end: line,
    text: indentAt(text, start) + statement + semicolon + newline + (isAmongImports ? '' : newline),
  };
}
