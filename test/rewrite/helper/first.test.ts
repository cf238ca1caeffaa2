import { describe, expect, it } from 'vitest';
import { planFix } from '../../../src/engine/plan.js';
import { apply } from '../../../src/fix/apply.js';
import { listFiles } from '../../../src/source/discover.js';
import { expectAdviceToWork } from '../../support/advice.js';
import { projectOf } from '../../support/project.js';
import { CALL, MODULE, firstLine, manifest, migrated, modulePage, pageLoading } from './support.js';

const TRACKER = `<script>send(location.href.split('?')[0].length);</script>\n`;
const LAZY = `import './track';\n\nimport('./auth/login');\n`;
const SOURCE = { 'src/track.js': 'export {};\n', 'src/auth/login.js': MODULE };

describe('a page', () => {
  it('does not put it beside a namesake of a script that is missing', async () => {
    const { texts, copies } = await migrated({
      'desk.html': `${pageLoading('view.js')}<script>${CALL}</script>\n`,
      'other/view.js': 'draw();\n',
    });
    expect(firstLine(texts['desk.html'])).toBe('<script src="pkce-login.js"></script>');
    expect(copies).toEqual(['pkce-login.js']);
  });

  it.each(["'https://app.test/'", 'location.origin'])(
    'at the redirect URI %s loads it with no login call',
    async (uri) => {
      const { texts, copies } = await migrated({
        'index.html': `<script>location.replace('app.html');</script>\n`,
        'app.html': pageLoading('app.js'),
        'app.js': CALL.replace('location.href', uri),
      });
      expect(firstLine(texts['index.html'])).toBe('<script src="pkce-login.js"></script>');
      expect(copies).toEqual(['pkce-login.js']);
    },
  );

  it('imports it in its first module, though the login is in a later one', async () => {
    const { texts } = await migrated({
      'index.html': modulePage('first.js') + modulePage('main.js'),
      'first.js': 'draw();\n',
      'main.js': `import('./login.js');\n`,
      'login.js': MODULE,
    });
    expect(firstLine(texts['first.js'])).toBe("import './pkce-login.js';");
  });

  it('loads one classic copy where a classic script runs before its modules', async () => {
    const { texts, copies } = await migrated({ 'index.html': modulePage('login.js') + TRACKER, 'login.js': MODULE });
    expect(firstLine(texts['index.html'])).toBe('<script src="pkce-login.js"></script>');
    expect(texts['login.js']).not.toContain('pkce-login');
    expect(copies).toEqual(['pkce-login.js']);
  });

  it.each([
    ['', 0],
    ['<% } %>\n', 2],
  ])('that is a template loads it as early as its branches allow', async (between, line) => {
    const { texts } = await migrated({
      'views/home.ejs': pageLoading('/ui.js') + between + pageLoading('/app.js'),
      'public/ui.js': 'draw();\n',
      'public/app.js': CALL,
    });
    expect(texts['views/home.ejs'].split('\n')[line]).toBe('<script src="/pkce-login.js"></script>');
  });
});

describe('a bundled app', () => {
  const webpack = (entry) => ({ 'webpack.config.js': `module.exports = { entry: ${entry} };\n` });
  it.each([
    ['vite', 'src/boot.js', { 'index.html': modulePage('/src/boot.js') }],
    ['react-scripts', 'src/index.js', {}],
    ['@vue/cli-service', 'src/main.js', {}],
    ['@angular/cli', 'src/boot.js', { 'angular.json': '{ "options": { "browser": "src/boot.js" } }' }],
    ['webpack', 'src/boot.js', webpack("{ app: path.join(__dirname, 'src', 'boot.js') }")],
    ['esbuild', 'src/main.js', {}],
  ])('on %s imports it first in %s', async (dependency, entry, more) => {
    const { texts, copies } = await migrated({
      'package.json': manifest({ [dependency]: '5' }),
      [entry]: LAZY,
      ...SOURCE,
      ...more,
    });
    expect(firstLine(texts[entry])).toBe("import './auth/pkce-login';");
    expect(texts['src/auth/login.js']).toContain("from 'sdk';\nimport { loginWithPkce } from './pkce-login';\n");
    expect(copies).toEqual(['src/auth/pkce-login.js']);
  });

  it("imports it in the first file of webpack's list", async () => {
    const files = { 'package.json': manifest({ webpack: '5' }), 'src/boot.js': LAZY, ...SOURCE };
    const { texts } = await migrated({ ...files, ...webpack("['core-js', './src/track.js', './src/boot.js']") });
    expect(firstLine(texts['src/track.js'])).toBe("import './auth/pkce-login';");
  });

  it.each([
    [{ next: '^15.3.0' }, 'src/app/page.js', 'src/instrumentation-client.js', "import './pkce-login';\n"],
    [{ next: '16.0.0' }, 'pages/index.js', 'instrumentation-client.js', "import './pkce-login';\n"],
    [
      { next: '^13.0.0' },
      'pages/index.js',
      'pages/_app.js',
      "import '../pkce-login';\n\nexport { default } from 'next/app';\n",
    ],
    [
      { nuxt: '^3.0.0' },
      'pages/login.js',
      'plugins/00.pkce.client.js',
      "import '../pkce-login';\nimport { defineNuxtPlugin } from '#app';\n\nexport default defineNuxtPlugin(() => {});\n",
    ],
    [
      { nuxt: '^4.0.0' },
      'app/pages/login.js',
      'app/plugins/00.pkce.client.js',
      "import '../pkce-login';\nimport { defineNuxtPlugin } from '#app';\n\nexport default defineNuxtPlugin(() => {});\n",
    ],
    [{ '@sveltejs/kit': '2', vite: '6' }, 'src/routes/+page.js', 'src/hooks.client.js', "import './pkce-login';\n"],
  ])('on %o with %s gets the entry %s', async (dependencies, login, entry, code) => {
    const { texts } = await migrated({ 'package.json': manifest(dependencies), [login]: MODULE });
    expect(texts[entry].replace(/^\/\/.*\n/, '')).toBe(code);
  });

  it('gets the folder of a new entry made', async () => {
    const root = projectOf({
      'tsconfig.json': '{}',
      'package.json': manifest({ nuxt: '3' }),
      'pages/login.js': MODULE,
    });
    await apply(await planFix(root));
    expect(listFiles(root)).toContain('plugins/00.pkce.client.ts');
  });

  it('on an older App Router loads it from the root layout', async () => {
    const { texts, copies } = await migrated({
      'package.json': manifest({ next: '14.2.0' }),
      'next.config.js': `module.exports = { basePath: '/desk' };\n`,
      'app/layout.js': `export default ({ children }) => <html><body>{children}</body></html>;\n`,
      'app/page.js': MODULE,
    });
    expect(texts['app/layout.js']).toBe(`import Script from 'next/script';

export default ({ children }) => <html><body><Script src="/desk/pkce-login.js" strategy="beforeInteractive" />{children}</body></html>;\n`);
    expect(copies).toEqual(['pkce-login.js', 'public/pkce-login.js']);
  });

  it('loads it ahead of a script in its page', async () => {
    const { texts, copies } = await migrated({
      'package.json': manifest({ 'react-scripts': '5' }),
      'public/index.html': TRACKER,
      'src/index.js': MODULE,
    });
    expect(firstLine(texts['public/index.html'])).toBe('<script src="%PUBLIC_URL%/pkce-login.js"></script>');
    expect(copies).toEqual(['public/pkce-login.js', 'src/pkce-login.js']);
  });

  it.each([
    [false, ['./src/auth/pkce-login.js']],
    [['*.css'], ['./src/auth/pkce-login.js', '*.css']],
  ])('with sideEffects %j keeps the import', async (sideEffects, after) => {
    const { texts } = await migrated({
      'package.json': manifest({ webpack: '5' }, { sideEffects }),
      'src/index.js': LAZY,
      ...SOURCE,
    });
    expect(JSON.parse(texts['package.json']).sideEffects).toEqual(after);
  });
});

describe('a decline is undone by', () => {
  it('a first plugin in Nuxt 2', () =>
    expectAdviceToWork(
      {
        'package.json': manifest({ nuxt: '^2.15.0' }),
        'nuxt.config.js': `export default {\n  plugins: [«→'~/plugins/start.js'»],\n};\n`,
        'plugins/start.js': '',
        'pages/login.js': MODULE,
      },
      'list it first under plugins',
    ));

  it('a newer Next, where the base path is not known', () =>
    expectAdviceToWork(
      {
        'package.json': manifest({ next: '«14.2.0→15.3.0»' }),
        'next.config.js': `module.exports = { basePath: process.env.BASE };\n`,
        'app/layout.js': `export default ({ children }) => <html><body>{children}</body></html>;\n`,
        'app/page.js': MODULE,
      },
      'move to Next 15.3',
    ));

  it('moving a script that changes the address into the bundle', () =>
    expectAdviceToWork(
      {
        'package.json': manifest({ webpack: '5' }),
        'src/index.html': `<title>Desk</title>«<script>history.replaceState(null, '', '/desk');</script>→»\n`,
        'src/index.js': `${MODULE.replace('location.href', "'https://app.test/'")}«→history.replaceState(null, '', '/desk');»\n`,
      },
      'move its code into the bundle',
    ));
});
