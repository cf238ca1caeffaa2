// The file name of a copy of the helper.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { memo } from '../../model/memo.js';
import { inFolder } from '../../source/kinds.js';
import { dependsOn } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import { findHelperCopy, type HelperForm } from './stamp.js';

const STEM = 'pkce-login';
const EXTENSIONS = ['js', 'ts', 'mjs', 'cjs', 'jsx', 'tsx', 'mts'];
const FRAMEWORK = /^(next|nuxt|gatsby|astro|ember-cli|expo-router|@remix-run\/react|@sveltejs\/kit)$/;
/** These frameworks take every file in such a folder for a route, a plugin or the like. */
const SCANNED_FOLDER =
  /(^|\/)(pages|routes|(instance-)?initializers|plugins|middleware|store|layouts|helpers|components)(\/|$)/;

const claimsOf = memo<Project, Map<string, string>>(() => new Map());

function isTaken(project: Project, path: string): boolean {
  try {
    return project.has(path) || Boolean(lstatSync(join(project.root, path), { throwIfNoEntry: false }));
  } catch {
    return true;
  }
}

export function outsideScannedFolders(project: Project, folder: string): string {
  const scanned = dependsOn(project, inFolder(folder, STEM), FRAMEWORK) ? SCANNED_FOLDER.exec(folder) : null;
  return scanned ? folder.slice(0, scanned.index) : folder;
}

/** Never a file of the user's, nor one that an import without an extension could confuse with the helper. */
export function helperPathIn(project: Project, folder: string, form: HelperForm, extension: string): string {
  const claims = claimsOf(project);
  for (let attempt = 1; ; attempt++) {
    const stem = inFolder(folder, attempt === 1 ? STEM : `${STEM}-${attempt}`);
    const path = `${stem}.${extension}`;
    if (!claims.has(stem)) {
      const isOurs = findHelperCopy(project.text(path))?.form === form;
      if (isOurs || !EXTENSIONS.some((other) => isTaken(project, `${stem}.${other}`)))
        claims.set(stem, `${form} ${path}`);
    }
    if (claims.get(stem) === `${form} ${path}`) return path;
  }
}
