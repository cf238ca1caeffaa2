// Makes sure that a rewrite of TypeScript adds no compiler error. Loaded on demand, since the compiler is slow to start.
import { join } from 'node:path';
import { Project as Compilation, ts } from 'ts-morph';
import { groupBy } from '../model/collections.js';
import { folderOf } from '../source/kinds.js';
import { readJson } from '../source/manifest.js';
import type { Project } from '../source/project.js';

/** A missing package, or an importer outside the config's `rootDir` (6059), is not the rewrite's doing. */
const ABOUT_THE_CHECKOUT = new Set([2307, 2792, 6059, 7016]);

function optionsFrom(project: Project, config: string | undefined): ts.CompilerOptions {
  const base = join(project.root, folderOf(config ?? ''));
  const host = { ...ts.sys, readDirectory: () => [] };
  const { options } = ts.parseJsonConfigFileContent(config ? readJson(project, config) : {}, host, base);
  const defaults = {
    strict: false,
    target: ts.ScriptTarget.ESNext,
    jsx: ts.JsxEmit.Preserve,
    experimentalDecorators: true,
  };
  return { ...defaults, ...options, types: [], noEmit: true, skipLibCheck: true, composite: false, incremental: false };
}

function errorsIn(compilation: Compilation, project: Project, paths: string[]): Map<string, readonly ts.Diagnostic[]> {
  const present = paths.filter((path) => project.has(path));
  const sources = present.map((path) =>
    compilation.createSourceFile(join(project.root, path), project.text(path), { overwrite: true }),
  );
  const program = compilation.getProgram().compilerObject;
  return new Map(
    present.map((path, index) => [
      path,
      program.getSemanticDiagnostics(sources[index]!.compilerNode).filter(({ code }) => !ABOUT_THE_CHECKOUT.has(code)),
    ]),
  );
}

/** For each file that has an error of a kind more often than before, the reason to leave it alone. */
export function newTypeErrors(before: Project, after: Project, paths: string[]): Map<string, string> {
  const faults = new Map<string, string>();
  const configOf = (path: string): string =>
    before.nearest(path, 'tsconfig.app.json') ?? before.nearest(path, 'tsconfig.json') ?? '';
  for (const [config, own] of groupBy(paths, configOf)) {
    const compilation = new Compilation({ compilerOptions: optionsFrom(before, config || undefined) });
    const old = errorsIn(compilation, before, [
      ...new Set([...own, ...[...before.overlay.keys()].filter((path) => /\.[cm]?tsx?$/i.test(path))]),
    ]);
    for (const [path, errors] of errorsIn(compilation, after, own)) {
      const count = (list: readonly ts.Diagnostic[] | undefined, code: number): number =>
        (list ?? []).filter((error) => error.code === code).length;
      const added = errors.find(({ code }) => count(errors, code) > count(old.get(path), code));
      const message = added && ts.flattenDiagnosticMessageText(added.messageText, ' ').replace(/\.$/, '');
      if (added)
        faults.set(
          path,
          `the rewrite would add a type error to ${path} (TS${added.code}: ${message}); make this change by hand`,
        );
    }
  }
  return faults;
}
