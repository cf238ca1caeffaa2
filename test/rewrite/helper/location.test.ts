import { expect, it } from 'vitest';
import { CALL, MODULE, firstLine, manifest, migrated, modulePage, pageLoading } from './support.js';

const INLINE = `<script>${CALL}</script>\n`;
const vite = { 'package.json': manifest({ vite: '6' }) };

it('shares a copy between pages that load a script from one folder', async () => {
  const { texts, copies } = await migrated({
    'a/index.html': pageLoading('../shared/ui.js', 'a.js'),
    'a/a.js': CALL,
    'b/index.html': pageLoading('../shared/ui.js') + INLINE,
    'shared/ui.js': 'draw();\n',
  });
  expect(copies).toEqual(['shared/pkce-login.js']);
  expect(firstLine(texts['a/index.html'])).toBe('<script src="../shared/pkce-login.js"></script>');
});

it("shares the top page's copy with a page whose paths climb to it", async () => {
  const { texts, copies } = await migrated({
    'index.html': pageLoading('js/app.js'),
    'js/app.js': CALL,
    'site.css': 'p {}\n',
    'admin/index.html': `<link rel="stylesheet" href="../site.css">\n${INLINE}`,
  });
  expect(copies).toEqual(['js/pkce-login.js']);
  expect(texts['admin/index.html']).toContain('src="../js/pkce-login.js"');
});

it('gives sites that share nothing a copy each', async () => {
  const { copies } = await migrated({ 'a/index.html': INLINE, 'b/index.html': INLINE });
  expect(copies).toEqual(['a/pkce-login.js', 'b/pkce-login.js']);
});

it('shares a copy between modules that import from one folder', async () => {
  const app = `import '../lib/api.js';\n${MODULE}`;
  const { copies } = await migrated({
    'a/index.html': modulePage('app.js'),
    'a/app.js': app,
    'b/index.html': modulePage('app.js'),
    'b/app.js': app,
    'lib/api.js': 'export {};\n',
  });
  expect(copies).toEqual(['lib/pkce-login.js']);
});

it('shares a copy between JavaScript and TypeScript', async () => {
  const { texts, copies } = await migrated({
    ...vite,
    'src/a.jsx': MODULE,
    'src/b.ts': `declare const start: () => void;\n${MODULE}`,
  });
  expect(copies).toEqual(['src/pkce-login.ts']);
  expect(firstLine(texts['src/a.jsx'])).toBe("import { loginWithPkce } from './pkce-login';");
});

it.each([
  ['src/services/login.js', {}, 'src/services'],
  ['src/stores/login.js', { 'src/utils/dates.js': 'export {};\n' }, 'src/utils'],
  ['src/routes/auth/login.js', {}, 'src'],
])('puts the copy for %s where such code is kept', async (login, more, folder) => {
  expect((await migrated({ ...vite, [login]: MODULE, ...more })).copies).toEqual([`${folder}/pkce-login.js`]);
});

it('lets a later login use the copy that is there', async () => {
  const { texts } = await migrated({ ...vite, 'src/services/login.js': MODULE });
  expect((await migrated({ ...texts, 'src/lib/other.js': MODULE })).copies).toEqual(['src/services/pkce-login.js']);
});
