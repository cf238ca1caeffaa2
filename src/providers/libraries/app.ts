import { parsedMatching } from '../../analysis/app-files.js';
import { groupBy } from '../../collections.js';
import { memo } from '../../memo.js';
import { isUnitTest, isWebSource } from '../../source/kinds.js';
import { packageFolderOf } from '../../source/manifest.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';

const appOf = (project: Project, path: string): string => packageFolderOf(project, path) ?? '/';

const pathsByApp = memo((project: Project) =>
  groupBy(project.paths, (path) => (isWebSource(path) && !isUnitTest(path) ? appOf(project, path) : undefined)),
);

/** The source files under the same package.json whose text matches. */
export const appFilesWith = ({ project, path }: SourceFile, pattern: RegExp): SourceFile[] =>
  parsedMatching(project, pathsByApp(project).get(appOf(project, path)) ?? [], pattern);
