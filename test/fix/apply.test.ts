import { chmodSync, linkSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { UserError } from '../../src/model/errors.js';
import { apply } from '../../src/fix/apply.js';
import { planFix } from '../../src/engine/plan.js';
import { APP, LOGIN, textsIn } from '../source/support.js';
import { projectOf } from '../support/project.js';

/** Runs before each write and rename, to fail it or to act at that moment. */
const disk = vi.hoisted(() => ({ before: undefined }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const watched =
    (name) =>
    (...args) => {
      disk.before?.(name, args[0], fs);
      return fs[name](...args);
    };
  return { ...fs, writeFileSync: watched('writeFileSync'), renameSync: watched('renameSync') };
});

afterEach(() => void (disk.before = undefined));

const NO_SPACE = new Error('ENOSPC: no space left on device, write');

async function planned(files = APP) {
  const root = projectOf(files);
  return { root, plan: await planFix(root) };
}

async function expectRefusal(plan, message, texts = textsIn(plan.root)) {
  const error = await apply(plan).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(message);
  expect(textsIn(plan.root)).toEqual(texts);
}

it('writes the plan, keeps modes and leaves nothing else', async () => {
  const { root, plan } = await planned();
  chmodSync(join(root, 'js/login.js'), 0o770);
  await apply(plan);
  expect(textsIn(root)).toEqual(Object.fromEntries(plan.changes.map(({ file, after }) => [file, String(after)])));
  expect(statSync(join(root, 'js/login.js')).mode & 0o777).toBe(0o770);
});

it('writes a file whose name is as long as names get', async () => {
  const name = `${'語'.repeat(84)}.js`;
  const { root, plan } = await planned({ [name]: LOGIN });
  await apply(plan);
  expect(textsIn(root)[name]).toContain('loginWithPkce(');
});

describe('a full disk', () => {
  // The journal, three new texts, two copies of old ones, three renames.
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9])('at step %i changes nothing', async (failing) => {
    const { plan } = await planned();
    let step = 0;
    disk.before = (name, path, fs) => {
      if (++step !== failing) return;
      if (name === 'writeFileSync') fs.writeFileSync(path, 'half');
      throw NO_SPACE;
    };
    await expectRefusal(plan, /^Cannot write \S+: ENOSPC: no space left on device\. Nothing was changed\.$/);
  });

  it('keeps the old text, and says where, if even the undo fails', async () => {
    const { plan } = await planned();
    let renames = 0;
    disk.before = (name) => {
      if (name === 'renameSync' && ++renames > 2) throw NO_SPACE;
    };
    const { message } = await apply(plan).catch((thrown) => thrown);
    expect(readFileSync(/old text is in (.+?)\)/.exec(message)[1], 'utf8')).toBe(APP['index.html']);
  });
});

it('changes nothing if one file is read-only', async () => {
  const { root, plan } = await planned();
  chmodSync(join(root, 'js/login.js'), 0o444);
  await expectRefusal(plan, /js\/login\.js: it is read-only/);
});

describe('a file edited during the run', () => {
  it('is kept, when edited after the plan was made', async () => {
    const { root, plan } = await planned();
    writeFileSync(join(root, 'js/login.js'), 'mine');
    await expectRefusal(plan, /js\/login\.js: it changed/);
  });

  it('is kept, when edited after other files were written', async () => {
    const { root, plan } = await planned();
    disk.before = (name, _, fs) => name === 'renameSync' && fs.writeFileSync(join(root, 'js/login.js'), 'mine');
    await expectRefusal(plan, /js\/login\.js: it changed/, { ...APP, 'js/login.js': 'mine' });
  });

  it('is kept, when edited while the plan is made', async () => {
    const root = projectOf(APP);
    const isSilenced = () => Boolean(writeFileSync(join(root, 'js/login.js'), 'mine'));
    await expect(planFix(root, { isSilenced })).rejects.toThrow(/js\/login\.js changed while fix was running/);
  });

  it('is reported, when deleted while the plan is made', async () => {
    const root = projectOf(APP);
    const isSilenced = () => Boolean(rmSync(join(root, 'js/login.js'), { force: true }));
    await expect(planFix(root, { isSilenced })).rejects.toThrow(UserError);
  });

  it('is not brought back, when deleted', async () => {
    const { root, plan } = await planned();
    rmSync(join(root, 'index.html'));
    await expectRefusal(plan, /index\.html: it changed/);
  });
});

describe("a user's file with the helper's name", () => {
  it.each([
    ['js/pkce-login.js', {}],
    ['js/pkce-login.js', { '.gitignore': 'pkce-login.js' }],
    ['js/pkce-login.js/notes.txt', {}],
    ['js/pkce-login.ts', {}],
  ])('stays as it is: %s %j', async (path, more) => {
    const { root, plan } = await planned({ ...APP, [path]: '// mine', ...more });
    await apply(plan);
    expect(textsIn(root)).toMatchObject({
      [path]: '// mine',
      'index.html': expect.stringContaining('pkce-login-2.js'),
    });
  });

  it('stays when it appears after the plan was made', async () => {
    const { root, plan } = await planned();
    writeFileSync(join(root, 'js/pkce-login.js'), '// mine');
    await expectRefusal(plan, /pkce-login\.js: a file of that name has appeared/);
  });
});

describe('outside the folder', () => {
  it.each(['js', 'js/login.js'])('nothing is written when %s becomes a link', async (path) => {
    const { root, plan } = await planned();
    const outside = projectOf({});
    renameSync(join(root, path), join(outside, 'moved'));
    symlinkSync(join(outside, 'moved'), join(root, path));
    const before = textsIn(outside);
    await expectRefusal(plan, /outside the folder|it changed/);
    expect(textsIn(outside)).toEqual(before);
  });

  it('nothing is written for a plan whose path climbs out', async () => {
    const top = projectOf({ 'app/a.js': '' });
    const changes = [{ file: '../b.js', after: Buffer.from('b') }];
    await expectRefusal({ root: join(top, 'app'), changes }, /outside the folder/);
    expect(textsIn(top)).toEqual({ 'app/a.js': '' });
  });

  it('a hard link keeps its text', async () => {
    const { root, plan } = await planned();
    const outside = projectOf({});
    linkSync(join(root, 'js/login.js'), join(outside, 'a.js'));
    await apply(plan);
    expect(textsIn(outside)).toEqual({ 'a.js': LOGIN });
  });
});
