// What every check of a login's surroundings asks first.
import type { Place } from '../../analysis/ast.js';
import type { Flow } from '../../analysis/flows.js';
import { unique } from '../../model/collections.js';
import type { Rewrite } from '../../rewrite/rewrite.js';
import { locator } from '../../source/positions.js';
import type { Project } from '../../source/project.js';

export const projectOf = (flow: Flow): Project => flow.siteFiles[0]!.project;

/** What a search finds around any of the app's pages or, where a build makes the page, around its scripts. */
export function foundAround<Found>(flow: Flow, search: (project: Project, appFile: string) => Found[]): Found[] {
  const appFiles = flow.pages.length ? flow.pages : flow.siteFiles.map(({ path }) => path);
  return unique(appFiles.flatMap((path) => search(projectOf(flow), path)));
}

export function remind(text: string, { path, start }: Place, flow: Flow, rewrite: Rewrite): void {
  rewrite.reminders.push({ text, file: path, line: locator(projectOf(flow).text(path))(start).line });
}
