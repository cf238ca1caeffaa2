// Keeps an app's linters off the helper. No code can meet every team's rules, and a copy that is edited gets no updates.
import type { Reminder } from '../../model/plan.js';
import { baseName, folderOf, foldersUpFrom, inFolder, kindOf } from '../../source/kinds.js';
import { dependsOn } from '../../source/manifest.js';
import type { Project } from '../../source/project.js';
import { STEM } from './location.js';
import { renderHelper } from './render.js';
import type { HelperForm, Offers } from './stamp.js';

interface Linter {
  dependency: RegExp;
  configs: string[];
  lines: string[];
}

const withEndings = (stem: string, endings: string): string[] =>
  endings.split(' ').map((ending) => `${stem}.${ending}`);

const LINTERS: Linter[] = [
  {
    dependency: /eslint|^(oxlint|standard|xo|react-scripts)$/,
    configs: [
      '.eslintrc',
      ...withEndings('.eslintrc', 'js cjs json yml yaml'),
      ...withEndings('eslint.config', 'js mjs cjs ts mts'),
    ],
    lines: [
      '/* eslint-disable */',
      '// eslint: the next line gives the one above a problem to hide, so that it is never reported as unused.',
      '/* eslint no-restricted-syntax: ["warn", "FunctionDeclaration"] */',
    ],
  },
  { dependency: /^tslint$/, configs: ['tslint.json'], lines: ['/* tslint:disable */'] },
  {
    dependency: /^@biomejs\/biome$/,
    configs: ['biome.json', 'biome.jsonc'],
    lines: ['lint', 'format'].map((part) => `// biome-ignore-all ${part}: pkce-migrate keeps this file`),
  },
];

function lintersOver(project: Project, path: string): Linter[] {
  const folders = [...foldersUpFrom(folderOf(path))];
  return LINTERS.filter(({ dependency, configs }) =>
    folders.some(
      (folder) =>
        configs.some((name) => project.has(inFolder(folder, name))) ||
        dependsOn(project, inFolder(folder, 'package.json'), dependency),
    ),
  );
}

/** A linter does not know the globals that another script sets. */
export function globalsReminder(project: Project, path: string, globals: string[]): Reminder[] {
  if (!globals.length || !lintersOver(project, path).length) return [];
  return [
    { text: `If your linter checks for undefined names, add these to its globals: ${globals.join(', ')}.`, file: path },
  ];
}

/** The helper as it is written to `path`. Within a file of the app's, an exemption would cover the app's code too. */
export function helperText(project: Project, path: string, form: HelperForm, offers: Offers): string {
  const helper = renderHelper(form, offers);
  const isOwnFile = kindOf(path) === 'script' && baseName(path).startsWith(STEM);
  const lines = isOwnFile ? lintersOver(project, path).flatMap((linter) => linter.lines) : [];
  return helper.replace('\n', ['', ...lines, ''].join('\n'));
}
