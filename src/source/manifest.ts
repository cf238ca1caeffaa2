import type { Node } from '@babel/types';
import { memoByName } from '../model/memo.js';
import { folderOf } from './kinds.js';
import type { Project } from './project.js';

export type Json = { [key: string]: Json | undefined } | Json[] | string | number | boolean | null;

export interface Manifest {
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

function toJson(node: Node | null): Json {
  if (node?.type === 'ArrayExpression') return node.elements.map(toJson);
  if (node?.type !== 'ObjectExpression') return (node as { value?: Json } | null)?.value ?? null;
  return Object.fromEntries(
    node.properties.flatMap((field) =>
      field.type === 'ObjectProperty' ? [[toJson(field.key), toJson(field.value)]] : [],
    ),
  );
}

/** Reads JSON that may have comments, as tsconfig.json does. Anything unreadable is an empty object. */
export const readJson = memoByName((project: Project, path: string): object => {
  if (!project.has(path)) return {};
  let value: Json;
  try {
    value = JSON.parse(project.text(path)) as Json;
  } catch {
    const [statement] = project.file(path)?.scripts[0]?.program.body ?? [];
    value = statement?.type === 'ExportDefaultDeclaration' ? toJson(statement.declaration) : null;
  }
  return value && typeof value === 'object' ? value : {};
});

/** The folder of the nearest package.json, if there is one. */
export function packageFolderOf(project: Project, path: string): string | undefined {
  const manifest = project.nearest(path, 'package.json');
  return manifest === undefined ? undefined : folderOf(manifest);
}

export const manifestOf = (project: Project, path: string): Manifest =>
  readJson(project, project.nearest(path, 'package.json') ?? '');

/** The version range that the nearest package.json declares for a dependency. */
export function declaredRange(project: Project, path: string, name: string): string | undefined {
  const { dependencies, devDependencies } = manifestOf(project, path);
  const range: unknown = dependencies?.[name] ?? devDependencies?.[name];
  return typeof range === 'string' ? range : undefined;
}

export function dependsOn(project: Project, path: string, pattern: RegExp): boolean {
  const { dependencies, devDependencies } = manifestOf(project, path);
  return Object.keys({ ...dependencies, ...devDependencies }).some((name) => pattern.test(name));
}
