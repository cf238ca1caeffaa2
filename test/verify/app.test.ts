import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openApp } from '../../src/verify/serve/app.js';
import { fileAt } from '../../src/verify/serve/folder.js';
import { mountOf } from '../../src/verify/survey/mount.js';
import { folderOf, loopbackServer } from '../support/browser.js';

const get = (app, url, accept = '*/*') => app.serve({ url: new URL(url), headers: { accept } });

describe('a folder', () => {
  test('serves nothing hidden, and nothing outside itself', () => {
    const parent = folderOf({
      'secret.txt': '',
      'www-old/a.js': '',
      'www/.env': '',
      'www/.git/config': '',
      'www/é b.js': '',
    });
    const root = join(parent, 'www');
    symlinkSync(parent, join(root, 'up'), 'junction');
    const paths = ['../secret.txt', '..%2fsecret.txt', '%2e%2e%5csecret.txt', '../www-old/a.js', 'up/secret.txt'];
    const served = [...paths, '.env', '.git/config', join(parent, 'secret.txt'), '%00', '%'].filter((path) =>
      fileAt(root, path),
    );
    expect(served).toEqual([]);
    expect(fileAt(root, '%C3%A9%20b.js')).toBe(join(root, 'é b.js'));
  });

  test('is served under the path of its site, as a static host would', async () => {
    const root = folderOf({ 'index.html': 'home', 'done/index.html': 'done', 'app.MJS': 'code' });
    const site = 'https://example.com/repo';
    const app = await openApp(root, `${site}/index.html`, '/?a=1');
    expect(app.start.href).toBe(`${site}/?a=1`);
    expect(get(app, `${site}/app.MJS`).headers['content-type']).toBe('text/javascript');
    expect(get(app, `${site}/done?code=1`).headers.location).toBe(`${site}/done/?code=1`);
    expect(get(app, `${site}?code=1`).headers.location).toBe(`${site}/?code=1`);
    expect(get(app, 'https://example.com/app.MJS').status).toBe(404);
    expect(get(app, `${site}/gone.html`, 'text/html').status).toBe(404);
    expect([...app.warnings]).toEqual([]);

    expect(String(get(app, `${site}/route`, 'text/html').body)).toBe('home');
    expect([...app.warnings]).toEqual([expect.stringContaining('/repo/route is no file')]);
  });

  test.each([
    ['https://example.com', 'https://example.com/'],
    ['https://example.com/repo/', 'https://example.com/repo/'],
    ['https://example.com/a/b/auth/done.html?x', 'https://example.com/a/b/'],
    ['http://localhost:4200/route', 'http://localhost:4200/'],
  ])('with the redirect URI %s is at %s', (uri, site) => {
    const { base } = mountOf(folderOf({ 'index.html': '', 'auth/done.html': '' }), 'index.html', new URL(uri));
    expect(new URL(base, uri).href).toBe(site);
  });
});

test("a server's paths are kept, unless the site has a path of its own", async () => {
  const { origin } = await loopbackServer();
  const plain = await openApp(`${origin}/app/page?a=1`, 'https://example.com');
  expect(plain.start.href).toBe('https://example.com/app/page?a=1');
  const nested = await openApp(`${origin}/app/page?a=1`, 'https://example.com/repo');
  expect(nested.start.href).toBe('https://example.com/repo/page?a=1');
  expect(get(nested, nested.start).href).toBe(`${origin}/app/page?a=1`);
});

test('bad input is named', async () => {
  const root = folderOf({ 'widget.html': '', 'app.js': '' });
  const { server, origin } = await loopbackServer();
  server.close();
  await expect(openApp(join(root, 'gone'))).rejects.toThrow(/no such folder/);
  await expect(openApp(root)).rejects.toThrow(/no index.html.*--open: widget.html/);
  await expect(openApp(join(root, 'app.js'))).rejects.toThrow(/an HTML page/);
  await expect(openApp(root, 'example.com')).rejects.toThrow(/--site must be a URL/);
  await expect(openApp(root, 'https://login.mypurecloud.com')).rejects.toThrow(/app's own address/);
  await expect(openApp(origin)).rejects.toThrow(/Is the server running/);
});

test.each([
  ['/src/main.jsx', 'render(<App />);'],
  ['src/main.ts', 'let a: string;'],
  ['/src/main.js', "import { createApp } from 'vue';"],
])('source that needs a build is not taken for a broken login: %s', async (url, code) => {
  const files = { 'index.html': `<script type="module" src="${url}"></script>`, [url.replace(/^\//, '')]: code };
  await expect(openApp(folderOf(files))).rejects.toThrow(`loads ${url}, which a browser cannot run as it is`);
});

test.each([
  ['', "import a from './a.js';\nimport b from 'https://cdn.example/b.js';"],
  ['<script type="importmap">{}</script>', "import { createApp } from 'vue';"],
])('modules that a browser can run are served (%#)', async (head, code) => {
  const files = { 'index.html': `${head}<script type="module" src="main.js"></script>`, 'main.js': code };
  expect((await openApp(folderOf(files))).start.pathname).toBe('/');
});
