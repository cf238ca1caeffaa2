import { describe, expect, it } from 'vitest';
import { expectAdviceToWork } from '../../support/advice.js';
import { CALL, MODULE, firstLine, migrated, modulePage, pageLoading } from './support.js';

const SITE = { 'index.html': pageLoading('js/app.js'), 'js/app.js': CALL };
const PAGE = { 'index.html': `<script>${CALL}</script>\n` };

describe('a list that names the script gets the helper', () => {
  // «…» is what fix adds.
  it.each([
    ['package.json', '{"name":"a","scripts":{"build":"mkdir d && cp index.html «js/pkce-login.js »js/app.js d/"}}'],
    ['package.json', '{\n  "files": [\n    «"js/pkce-login.js",\n    »"js/app.js"\n  ]\n}\n'],
    ['deploy', 'scp index.html \\\n  «"js/pkce-login.js" »"js/app.js" \\\n  host:/srv/www/\n'],
    ['Makefile', 'all:\n\tzip site.zip index.html «js/pkce-login.js »js/app.js\n'],
    ['Dockerfile', 'FROM nginx\n«COPY js/pkce-login.js /www/js/pkce-login.js\n»COPY js/app.js /www/js/app.js\n'],
    ['sw.js', `caches.open('v1').then((cache) => cache.addAll(['/', «'/js/pkce-login.js', »'/js/app.js']));\n`],
    ['buildspec.yml', 'files:\n«  - js/pkce-login.js\n»  - js/app.js\n'],
    ['Site.csproj', '«<Content Include="js\\pkce-login.js" />\r\n»<Content Include="js\\app.js" />\r\n'],
    ['.gitignore', 'js/*\n!js/app.js«\n!js/pkce-login.js\n»'],
    ['.dockerignore', '*.js\n!js/app.js\n«!js/pkce-login.js\n»'],
  ])('in %s', async (path, text) => {
    const result = await migrated({ ...SITE, [path]: text.replace(/«[^»]*»/g, '') });
    expect(result.texts[path]).toBe(text.replace(/[«»]/g, ''));
    expect(result.copies).toEqual(['js/pkce-login.js']);
  });

  it('in a command that copies pages by a pattern', async () => {
    const { texts } = await migrated({ ...PAGE, 'build.sh': 'cp *.html dist\n' });
    expect(texts['build.sh']).toBe('cp pkce-login.js *.html dist\n');
  });
});

describe('the helper goes into the script, with the reason, where it is named', () => {
  it.each([
    ['infra/site.tf', 'resource "aws_s3_object" "app" {\n  source = "${path.module}/../js/app.js" }\n'],
    ['server.py', "import flask\napp.add_url_rule('/js/app.js', view_func=script)\n"],
    ['gulpfile.js', "const gulp = require('gulp');\ngulp.src('js/app.js');\n"],
    ['build.sh', 'set -e\nterser js/app.js -o dist/site.js\n'],
    ['reports.html', "<script>\n$.getScript('js/app.js');</script>\n"],
    ['Views/Site.master', '<asp:ScriptManager>\n<asp:ScriptReference Path="~/js/app.js" /></asp:ScriptManager>\n'],
    ['embed/widget.html', `<p>\n${pageLoading('https://acme.test/desk/js/app.js')}`],
  ])('in %s', async (path, text) => {
    const { copies, summaryOf } = await migrated({ ...SITE, [path]: text });
    expect(copies).toEqual(['js/app.js']);
    expect(summaryOf('js/app.js')).toContain(`since ${path}:2 names this file`);
  });

  it('and is a module', async () => {
    const files = { 'index.html': modulePage('app.js'), 'app.js': MODULE, 'site.tf': 'source = "app.js"\n' };
    expect((await migrated(files)).copies).toEqual(['app.js']);
  });
});

it('writes the helper into a page that is uploaded by name', async () => {
  const { copies, summaryOf } = await migrated({ ...PAGE, 'deploy.sh': 'curl -T index.html $TARGET\n' });
  expect(copies).toEqual(['index.html']);
  expect(summaryOf('index.html')).toContain('since deploy.sh:1 names this page');
});

it.each([
  ['README.md', 'cp js/app.js dist/\n'],
  ['guide.yml', 'text: Put your client id in js/app.js\n'],
  ['build.sh', '# js/app.js\n'],
  ['package.json', '{ "main": "js/app.js", "scripts": { "lint": "eslint js/app.js" } }'],
  ['about.html', '<a href="js/app.js">js/app.js</a>\n'],
  ['other/index.html', "<script>$.getScript('app.js');</script>\n"],
])('is not held up by a mention in %s', async (path, text) => {
  const { copies, texts } = await migrated({ ...SITE, [path]: text });
  expect(copies).toEqual(['js/pkce-login.js']);
  expect(texts[path]).toBe(text);
});

describe('under a policy', () => {
  const policy = (sources) => `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">\n`;

  it('with no script files, the helper goes into the page', async () => {
    const { copies, summaryOf } = await migrated({ 'index.html': policy("'unsafe-inline'") + PAGE['index.html'] });
    expect(copies).toEqual(['index.html']);
    expect(summaryOf('index.html')).toContain('Content-Security-Policy in index.html');
  });

  it('that allows one script file, the helper goes into that', async () => {
    const files = { ...SITE, 'index.html': policy('https://app.test/js/app.js') + SITE['index.html'] };
    expect((await migrated(files)).copies).toEqual(['js/app.js']);
  });

  it('that allows neither, fix asks for self', () =>
    expectAdviceToWork({ 'index.html': policy("https://cdn.test« → 'self'»") + PAGE['index.html'] }, "add 'self'"));
});

it('asks a server page for a script file that shows its served folder', () =>
  expectAdviceToWork(
    { 'views/home.jsp': `«→${firstLine(pageLoading('/ui.js'))}»<script>${CALL}</script>\n`, 'web/ui.js': 'draw();\n' },
    'have that page load any script file',
  ));
