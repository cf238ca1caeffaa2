import { expect, it } from 'vitest';
import { openProject } from '../../src/engine/target.js';
import { MAX_FILE_BYTES } from '../../src/source/limits.js';
import { projectOf } from '../support/project.js';
import { SAVES } from './support.js';

const open = (files) => openProject(projectOf(files), {}).project;

it('reads every text file, whatever its name, and counts what it leaves out', () => {
  const project = open({
    '.gitignore': 'dist/\n*.log',
    Dockerfile: 'FROM nginx',
    'a.js': 'a()',
    'a.log': 'x',
    'data.bin': Buffer.from([1, 2, 0, 0, 0, 0, 3]),
    'dist/a.js': 'a()',
    'dump.csv': Buffer.alloc(MAX_FILE_BYTES + 1, 'a'),
    'film.mov': Buffer.alloc(MAX_FILE_BYTES + 1),
    'login.ps1': SAVES['UTF-16 LE']('Start-Process'),
    'logo.png': 'x',
    'node_modules/a/README': 'x',
    'vendor/a.rb': 'x',
    'yarn.lock': 'x',
  });
  expect(project.paths).toEqual(['a.js']);
  expect(project.textPaths).toEqual(['.gitignore', 'Dockerfile', 'a.js', 'login.ps1']);
  expect(project.text('login.ps1')).toBe('Start-Process');
  expect(project.leftOut.map(({ path, cause }) => `${path} ${cause}`)).toEqual([
    'dump.csv too-large',
    'vendor/a.rb library',
    'yarn.lock lock-file',
    'a.log ignored',
    'dist/ ignored',
  ]);
  expect(project.skipped).toEqual([]);
});

it('opens a folder with no file of a known kind, and lets its files be edited', () => {
  const edited = open({ Dockerfile: 'FROM nginx' }).withTexts(new Map([['Dockerfile', 'FROM httpd']]));
  expect([edited.paths, edited.textPaths, edited.text('Dockerfile')]).toEqual([[], ['Dockerfile'], 'FROM httpd']);
});
