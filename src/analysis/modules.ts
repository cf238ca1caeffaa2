import type { Node, Program } from '@babel/types';
import { addTo } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { importersOf } from '../source/graph.js';
import type { SourceFile } from '../source/parse.js';
import { resolveImport } from '../source/resolve.js';
import { callsNamed, fileOf, isCall, isMember, literalText, nameOf, nodesOf, parentOf, pathOf } from './ast.js';

const MOST_FORWARDING_FILES = 500;

export interface Import {
  specifier: string;
  /** `default`, `*` for the whole module, or the exported name. */
  name: string;
}

/** What this declaration of a name imports, if it is an import. */
export function importDeclaredBy(local: Node): Import | undefined {
  const specifier = parentOf(local);
  const declaration = specifier && parentOf(specifier);
  if (!specifier || declaration?.type !== 'ImportDeclaration') return undefined;
  const name =
    specifier.type === 'ImportSpecifier'
      ? (nameOf(specifier.imported) ?? '')
      : specifier.type === 'ImportDefaultSpecifier'
        ? 'default'
        : '*';
  return { specifier: declaration.source.value, name };
}

/** The specifier of `require('x')` or `import('x')`. */
export function requiredBy(node: Node): string | undefined {
  if (!isCall(node) || !(node.callee.type === 'Import' || pathOf(node.callee) === 'require')) return undefined;
  return literalText(node.arguments[0]);
}

export function moduleFile(from: SourceFile, specifier: string): SourceFile | undefined {
  const path = resolveImport(from.project, from.path, specifier);
  return path === undefined ? undefined : from.project.file(path);
}

interface Exports {
  /** The name, expression or declaration exported under each name. */
  own: Map<string, Node[]>;
  /** `export { a as b } from`, by `b`; `export * from`, by `*`. */
  forwarded: Map<string, Import[]>;
  /** The right side of `module.exports = `. */
  whole: Node[];
}

export const exportsOf = memo((file: SourceFile): Exports => {
  const exports: Exports = { own: new Map(), forwarded: new Map(), whole: [] };
  for (const statement of file.scripts.flatMap(({ program }): Program['body'] => program.body)) {
    if (statement.type === 'ExportDefaultDeclaration') addTo(exports.own, 'default', statement.declaration);
    if (statement.type === 'ExportAllDeclaration')
      addTo(exports.forwarded, '*', { specifier: statement.source.value, name: '*' });
    if (statement.type !== 'ExportNamedDeclaration') continue;
    const { declaration, source, specifiers } = statement;
    const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
    for (const item of declared)
      if (item && 'id' in item && item.id?.type === 'Identifier') addTo(exports.own, item.id.name, item.id);
    for (const item of specifiers) {
      const name = nameOf(item.exported) ?? '';
      const local = item.type === 'ExportSpecifier' ? item.local : undefined;
      if (source) addTo(exports.forwarded, name, { specifier: source.value, name: local?.name ?? '*' });
      else if (local) addTo(exports.own, name, local);
    }
  }
  for (const { left, right } of nodesOf(file, 'AssignmentExpression')) {
    if (pathOf(left) === 'module.exports') exports.whole.push(right);
    else if (isMember(left) && /^(module\.)?exports$/.test(pathOf(left.object) ?? ''))
      addTo(exports.own, nameOf(left) ?? '', right);
  }
  return exports;
});

/** The nodes that a module exports under a name, through any re-exports. A module's Program stands for the module. */
export function exportedNodes(file: SourceFile, name: string, seen = new Set<SourceFile>()): Node[] {
  if (name === '*') return file.scripts.slice(0, 1).map(({ program }) => program);
  if (seen.has(file) || seen.size > MOST_FORWARDING_FILES) return [];
  seen.add(file);
  const { own, forwarded } = exportsOf(file);
  const onward = forwarded.get(name) ?? (forwarded.get('*') ?? []).map(({ specifier }) => ({ specifier, name }));
  return (
    own.get(name) ??
    onward.flatMap((source) => {
      const target = moduleFile(file, source.specifier);
      return target ? exportedNodes(target, source.name, seen) : [];
    })
  );
}

function parsedImporters(file: SourceFile, mention: string): SourceFile[] {
  const { project } = file;
  const mayUse = (text: string): boolean => text.includes(mention) || text.includes('export *');
  return importersOf(project, file.path).flatMap((path) => (mayUse(project.text(path)) && project.file(path)) || []);
}

/** The names that other files import an export as, through any re-exports. */
export function importsOfExport(file: SourceFile, name: string, seen = new Set<SourceFile>()): Node[] {
  if (seen.has(file) || seen.size > MOST_FORWARDING_FILES) return [];
  seen.add(file);
  return parsedImporters(file, name === 'default' ? '' : name).flatMap((importer) => {
    const isSource = (source?: Import, wanted = name): boolean =>
      source?.name === wanted && moduleFile(importer, source.specifier) === file;
    const locals = nodesOf(importer, 'ImportSpecifier', 'ImportDefaultSpecifier').map(({ local }) => local);
    const onward = [...exportsOf(importer).forwarded].flatMap(([as, sources]) =>
      sources.some((source) => isSource(source, as === '*' ? '*' : name))
        ? importsOfExport(importer, as === '*' ? name : as, seen)
        : [],
    );
    return [...locals.filter((local) => isSource(importDeclaredBy(local))), ...onward];
  });
}

/** The `require` calls that load the file of `node`. */
export function requiresOf(node: Node): Node[] {
  const file = fileOf(node);
  return parsedImporters(file, 'require').flatMap((importer) =>
    callsNamed(importer, 'require').filter((call) => moduleFile(importer, requiredBy(call) ?? '') === file),
  );
}
