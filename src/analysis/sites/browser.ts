import { memo } from '../../model/memo.js';
import { dependantsOf, pagesRunning, specifiersOf } from '../../source/graph.js';
import { isUnitTest, kindOf } from '../../source/kinds.js';
import type { SourceFile } from '../../source/parse.js';
import type { Project } from '../../source/project.js';

const SERVER_MODULE =
  /^(node:|(express|koa|fastify|hapi|@hapi\/\w+|https?|fs|child_process|request|aws-sdk|dotenv|next\/(server|headers)|@nestjs\/\w+|firebase-functions)$)/;
const SERVER_PATH = /(^|\/)(server|backend|lambdas?|functions|pages\/api)[/.]|\.server\./i;
const BROWSER_SIGN =
  /(?<![.\w])(window|document|location)\.\w|\b(local|session)Storage\b|\b(REACT_APP|VITE|VUE_APP|NEXT_PUBLIC)_/;
const BROWSER_MODULE = /^(react|vue|svelte|preact|@angular\/\w+|jquery)$/;

const runsOnServer = (project: Project, path: string): boolean =>
  SERVER_PATH.test(path) || specifiersOf(project, path).some((specifier) => SERVER_MODULE.test(specifier));

const runsInBrowser = (project: Project, path: string): boolean =>
  kindOf(path) !== 'script' ||
  (!runsOnServer(project, path) &&
    (BROWSER_SIGN.test(project.text(path)) ||
      specifiersOf(project, path).some((specifier) => BROWSER_MODULE.test(specifier))));

export const isBrowserCode = memo(({ project, path }: Pick<SourceFile, 'project' | 'path'>): boolean => {
  if (isUnitTest(path)) return false;
  if (pagesRunning(project, path).length) return true;
  return !runsOnServer(project, path) && dependantsOf(project, path).some((file) => runsInBrowser(project, file));
});
