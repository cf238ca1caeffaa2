import { groupBy } from '../model/collections.js';
import { memo } from '../model/memo.js';
import { baseName, folderOf, foldersUpFrom } from '../source/kinds.js';
import type { SourceFile } from '../source/parse.js';
import type { Project } from '../source/project.js';

const envFilesByFolder = memo((project: Project) =>
  groupBy(project.paths, (path) => (baseName(path).startsWith('.env') ? folderOf(path) : undefined)),
);

/** What the .env files above a source file set a variable to. */
export function environmentValues({ project, path }: SourceFile, name: string): string[] {
  const setting = new RegExp(`^(?:export )?${name} ?= ?["']?([^"'\\r\\n#]+)`, 'm');
  return [...foldersUpFrom(folderOf(path))]
    .flatMap((folder) => envFilesByFolder(project).get(folder) ?? [])
    .flatMap((file) => setting.exec(project.text(file))?.[1]?.trim() || []);
}
