// Keeps memory flat where thousands of files mention a token. A syntax tree takes fifty times the room of its text.
import { isWorthParsing, type Analysis } from '../analysis/analysis.js';
import { groupBy } from '../model/collections.js';
import type { Project } from '../source/project.js';

/** As much text as is parsed at once without a second thought. */
export const CHARACTERS_AT_ONCE = 2_000_000;
/** The central files are parsed again for each batch, so the batches grow before their number does. */
const MOST_BATCHES = 25;

/** A file with one of these can change what another file's code means to the rules. */
const CENTRAL = /ImplicitGrant|PKCE|response_?type|challenge|verifier|authorization_code|location\.hash/i;

/** Analyses some files, and names those in which the rules see something. */
type Trial = (project: Project, paths: string[]) => { analysis: Analysis; telling: string[] };

/**
 * The files that look worth parsing, and hold nothing. They are tried a batch at a time beside the central ones, in a
 * copy of the project whose trees are then let go.
 */
export function idleFilesOf(project: Project, tryOut: Trial): Set<string> {
  const candidates = project.paths.filter((path) => isWorthParsing(project, path));
  const central = new Set(candidates.filter((path) => CENTRAL.test(project.text(path))));
  const idle = new Set(candidates.filter((path) => !central.has(path)));
  const size = [...idle].reduce((sum, path) => sum + project.text(path).length, 0);
  if (size <= CHARACTERS_AT_ONCE) return new Set();

  const batchSize = Math.max(CHARACTERS_AT_ONCE / 5, size / MOST_BATCHES);
  let filled = 0;
  const batches = groupBy(idle, (path) => Math.floor((filled += project.text(path).length) / batchSize));
  for (const batch of batches.values()) {
    const copy = project.withTexts(new Map());
    const { analysis, telling } = tryOut(copy, [...central, ...batch].sort());
    const inLogins = analysis.flows.flatMap(({ siteFiles }) => siteFiles.map(({ path }) => path));
    for (const path of [...telling, ...inLogins, ...copy.skipped.map(({ file }) => file)]) idle.delete(path);
  }
  return idle;
}
