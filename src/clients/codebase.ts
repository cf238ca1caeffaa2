import { idMentionsIn, type IdMention } from '../analysis/id-mentions.js';
import { configuredOptions } from '../config/scan-options.js';
import { inspect, loginOf } from '../engine/inspect.js';
import { openProject } from '../engine/target.js';
import type { Login } from '../model/findings.js';

/** What is known of one repository's code. */
export interface Codebase {
  name: string;
  files: Set<string>;
  logins: Login[];
  /** The files that set up the Embeddable Framework, whose login is Genesys's own code. */
  frameworks: string[];
  mentions: IdMention[];
}

/** A silenced finding counts here: its code still signs in. */
export async function examine(path: string, name: string, ids: string[]): Promise<Codebase> {
  const target = openProject(path, {});
  const { project, file } = target;
  const { analysis, found } = inspect(target, await configuredOptions(path));
  return {
    name,
    files: new Set(project.paths),
    logins: analysis.flows.map(loginOf),
    frameworks: found.flatMap(({ ruleId, place }) => (ruleId === 'embeddable-framework-client' ? place.path : [])),
    mentions: idMentionsIn(project, ids).filter((mention) => !file || mention.path === file),
  };
}
