import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { planFix } from '../../src/engine/plan.js';
import { scanSync } from '../../src/engine/scan.js';
import { apply } from '../../src/fix/apply.js';
import { digestOf } from '../../src/fix/journal.js';
import { recover } from '../../src/fix/recover.js';
import { JOURNAL_NAME } from '../../src/source/leftovers.js';
import { APP, textsIn } from '../source/support.js';
import { projectOf } from '../support/project.js';

const disk = vi.hoisted(() => ({ before: undefined }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const watched = ['writeFileSync', 'renameSync', 'unlinkSync', 'rmSync'].map((name) => [
    name,
    (...args) => {
      disk.before?.();
      return fs[name](...args);
    },
  ]);
  return { ...fs, ...Object.fromEntries(watched) };
});

/** The folder as a kill before each change to the disk would leave it, once there is a journal. */
async function momentsOf(root, work) {
  const moments = [];
  disk.before = () => moments.push(textsIn(root));
  await work();
  disk.before = undefined;
  return moments.filter((texts) => JOURNAL_NAME in texts);
}

async function killedRuns() {
  const root = projectOf(APP);
  const plan = await planFix(root);
  const moments = await momentsOf(root, () => apply(plan));
  const halfway = moments.find((texts) => texts['index.html'] !== APP['index.html']);
  return { moments, halfway, after: textsIn(root) };
}

it('notices a kill at any moment, and leaves the app wholly old or wholly new', async () => {
  const { moments, after } = await killedRuns();
  const outcomes = moments.map((texts) => {
    const root = projectOf(texts);
    expect(scanSync(root).skipped).toEqual([{ file: JOURNAL_NAME, reason: expect.stringContaining('cut off') }]);
    const outcome = /(\w+)\.$/.exec(recover(root)[0])[1];
    expect(textsIn(root)).toEqual(outcome === 'undone' ? APP : after);
    return outcome;
  });
  expect([...new Set(outcomes)]).toEqual(['undone', 'finished']);
});

it('survives a kill while it recovers', async () => {
  const root = projectOf((await killedRuns()).halfway);
  const moments = await momentsOf(root, () => recover(root));
  expect(moments.length).toBeGreaterThan(2);
  for (const again of moments.map(projectOf)) {
    recover(again);
    expect(textsIn(again)).toEqual(APP);
  }
});

it('is noticed from a folder below, and put right from a folder above, whatever git ignores', async () => {
  const top = projectOf({ '.gitignore': '.*' });
  cpSync(projectOf((await killedRuns()).halfway), join(top, 'app'), { recursive: true });
  expect(scanSync(join(top, 'app/js')).skipped).toMatchObject([{ reason: expect.stringContaining('cut off') }]);
  recover(top);
  expect(textsIn(join(top, 'app'))).toEqual(APP);
});

it('keeps an edit made since the kill', async () => {
  const { halfway } = await killedRuns();
  const unwritten = projectOf({ ...halfway, 'js/login.js': 'mine' });
  recover(unwritten);
  expect(textsIn(unwritten)).toEqual({ ...APP, 'js/login.js': 'mine' });
  const written = projectOf({ ...halfway, 'index.html': 'mine' });
  expect(() => recover(written)).toThrow(/index\.html has been edited since \(its old text is in/);
  expect(textsIn(written)).toEqual({ ...halfway, 'index.html': 'mine' });
});

describe('a journal that fix did not write', () => {
  const id = '0123456789ab';
  const waiting = { file: 'b.js', id, after: digestOf('b') };

  it.each(['../outside/a.js', 'link/a.js', 'linked.js', '.git/config', 'hidden/config'])('cannot reach %s', (file) => {
    const entries = [{ file, id, after: digestOf('kept') }, waiting];
    const top = projectOf({
      'outside/a.js': 'kept',
      'app/.git/config': 'kept',
      [`app/${JOURNAL_NAME}`]: JSON.stringify({ version: 1, entries }),
    });
    const links = { link: '../outside', 'linked.js': '../outside/a.js', hidden: '.git' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(top, 'app', name));
    const before = textsIn(top);
    expect(() => recover(join(top, 'app'))).toThrow(/where fix does not write|not a plain file/);
    expect(textsIn(top)).toEqual(before);
  });

  it.each([
    [{ version: 2 }, /another version/],
    [{ version: 1, entries: [{ ...waiting, id: '/../../a' }] }, /damaged/],
    [{ version: 1, pid: process.ppid, entries: [waiting] }, /Another run of fix/],
  ])('is refused: %j', (journal, message) => {
    const root = projectOf(APP);
    writeFileSync(join(root, JOURNAL_NAME), JSON.stringify(journal));
    expect(() => recover(root)).toThrow(message);
  });
});
