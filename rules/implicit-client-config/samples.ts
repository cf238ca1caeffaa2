// A client's definition that is only there to be copied stops no login.
import type { Analysis } from '../../src/analysis/analysis.js';
import { callsIn } from '../../src/analysis/ast.js';
import { fileNamesIn } from '../../src/analysis/mentions.js';
import { isDocument } from '../../src/analysis/text-sites/prose.js';
import { readableOf } from '../../src/analysis/text-sites/readable.js';
import { groupBy } from '../../src/model/collections.js';
import { memo } from '../../src/model/memo.js';
import { importersOf, pagesLoading } from '../../src/source/graph.js';
import { baseName, kindOf } from '../../src/source/kinds.js';
import type { Project } from '../../src/source/project.js';

const CREATES_CLIENT = /(?:post|put)OauthClient|oauth\/clients/;
const EXPORTS = /^export |^module\.exports ?=/m;
const SAMPLE_PATH = /(?<![a-z])(?:samples?|examples?|templates?)(?![a-z])/i;

/** By a file's name, the files whose text has that name. */
const namersByName = memo((project: Project) => {
  const paths = project.textPaths.filter((path) => !isDocument(path));
  const mentions = paths.flatMap((path) =>
    [...new Set(fileNamesIn(project.text(path)))].map((name) => ({ name, path })),
  );
  return groupBy(mentions, ({ name }) => name);
});

function isLoaded(project: Project, path: string): boolean {
  if (importersOf(project, path).length || pagesLoading(project, path).length) return true;
  const name = baseName(path);
  return (namersByName(project).get(name) ?? []).some(
    (namer) => namer.path !== path && readableOf(namer.path, project.text(namer.path)).code.includes(name),
  );
}

/** A script that calls nothing, or only exports, is data. Any other may be run by hand. */
function isData(project: Project, path: string): boolean {
  const file = kindOf(path) === 'script' ? project.file(path) : undefined;
  if (!file) return kindOf(path) === 'settings' && !/\.tf(vars)?\.json$/i.test(path);
  return !CREATES_CLIENT.test(file.text) && (EXPORTS.test(file.text) || callsIn(file).length === 0);
}

/** A folder with no login in it is there for its definitions, unless their name says otherwise. */
export const isUnusedSample = ({ project, flows }: Analysis, path: string): boolean =>
  (flows.length > 0 || SAMPLE_PATH.test(path)) && isData(project, path) && !isLoaded(project, path);
