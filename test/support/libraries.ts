import { analyse } from '../../src/analysis/analysis.js';
import { librarySettingsIn } from '../../src/analysis/sites/libraries.js';
import { planFix } from '../../src/engine/plan.js';
import { PROVIDERS } from '../../src/providers/registry.js';
import { discover } from '../../src/source/discover.js';
import { Project } from '../../src/source/project.js';
import { project as folderWith } from '../audit/project.js';

export const manifest = (dependencies) => ({ 'package.json': JSON.stringify({ dependencies }) });

export function analysisOf(files) {
  const root = folderWith(files);
  return analyse(new Project(root, discover(root)), PROVIDERS);
}

export const settingsOf = (files) => analysisOf(files).files.flatMap(librarySettingsIn);

/** The files that `fix` changes or, if it changes none, its reasons. */
export async function switched(files, options = {}) {
  const { changes, left } = await planFix(folderWith(files), options);
  if (!changes.length) return left.map(({ reason }) => reason).join('\n');
  return Object.fromEntries(changes.map(({ file, after }) => [file, Buffer.from(after).toString()]));
}
