import { describe, expect, it } from 'vitest';
import { expectAdviceToWork, remindersOf } from '../../support/advice.js';
import { changesTo, pageWith } from '../../support/changes.js';
import { fixed } from '../../support/project.js';

const sdkApp = (uri = "'https://app.test/'", more = '') => pageWith(`${more}client.loginImplicitGrant('a', ${uri});`);
const header = (policy) => ({ _headers: `/*\n  Content-Security-Policy: ${policy}\n` });
const READER = "use(new URLSearchParams(location.hash.slice(1)).get('access_token'));";
const leftOf = async (files) => (await fixed(files)).plan.left.map(({ reason }) => reason);

describe('a Content-Security-Policy', () => {
  it.each([
    ['', 'https://api.mypurecloud.com', 'https://login.mypurecloud.com'],
    [
      "client.setEnvironment('mypurecloud.de');",
      'https://*.mypurecloud.com https://api.mypurecloud.de',
      'https://login.mypurecloud.de',
    ],
    [
      'client.setEnvironment(region);',
      'https://*.mypurecloud.com https://api.mypurecloud.ie',
      'https://login.mypurecloud.ie',
    ],
  ])('must allow the login host of the region: %s', async (code, sources, needed) => {
    const files = { ...sdkApp(undefined, code), ...header(`connect-src ${sources}«→ ${needed}»`) };
    await expectAdviceToWork(files, `add ${needed} to its connect-src`);
  });

  it('is judged by the token URL, not by the authorize URL', async () => {
    const app = pageWith(`location = 'https://www.dropbox.com/oauth2/authorize?response_type=token';\n${READER}`);
    const policy = header('connect-src https://www.dropbox.com«→ https://api.dropboxapi.com»');
    await expectAdviceToWork({ ...app, ...policy }, 'add https://api.dropboxapi.com to');
  });

  it('is only named where it cannot be the one that a working app gets', async () => {
    const files = { ...sdkApp(undefined, 'new platformClient.UsersApi();'), 'api/server.js': 'app.use(helmet());' };
    expect(await leftOf(files)).toEqual([]);
    expect(await remindersOf(files)).toMatch(/api\/server.js:1 .* must allow https:\/\/login.mypurecloud.com/);
  });

  it('with hashes keeps an inline script as it is', async () => {
    const login = "client.loginImplicitGrant('a', location.href);";
    const files = {
      'index.html': `«<script>${login}</script>→<script src="app.js"></script>»`,
      'app.js': `«→${login}»`,
      ...header(`script-src 'self' 'sha256-abc='`),
    };
    await expectAdviceToWork(files, 'move that script to a file');
  });
});

it('leaves a script that is pinned by an integrity hash', async () => {
  const page = '<script src="app.js"« integrity="sha384-abc"→»></script>';
  await expectAdviceToWork({ ...sdkApp(), 'index.html': page }, 'remove the attribute');
});

describe('a redirect from the redirect URI', () => {
  it.each([
    [
      'app/page.js',
      "export default function Home(«→{ searchParams }») {\n  redirect('/desk'«→ + '?' + new URLSearchParams(searchParams)»);\n}",
    ],
    ['src/routes/+page.server.js', "export const load = ({ url }) => redirect(307, '/desk'«→ + url.search»);"],
    [
      'pages/index.js',
      "export const getServerSideProps = (c) => ({ redirect: {\n destination: '/desk'«→ + toText(c.query)» } });",
    ],
    [
      'middleware.js',
      "if (request.nextUrl.pathname === '/')\n  NextResponse.redirect(new URL('/desk'«→ + request.nextUrl.search», request.url));",
    ],
    [
      'proxy.js',
      "NextResponse.redirect(new URL('/desk'«→ + url.search», url));\nexport const config = { matcher: ['/'] };",
    ],
    ['routes.js', "app.get('/', (req, res) => res.redirect('/desk'«→ + req.originalUrl.slice(1)»));"],
    ['views.py', "@app.route('/')\ndef home():\n    return redirect('/desk'«→ + '?' + request.query_string.decode()»)"],
    ['public/index.php', "<?php header('Location: /desk/'«→ . '?' . $_SERVER['QUERY_STRING']»);"],
    ['nginx.conf', 'location = / {\n  return 302 /desk/«→$is_args$args»;\n}'],
    ['.htaccess', 'RewriteRule ^$ /desk/?tab=1 [R=302«→,QSA»]'],
    ['Caddyfile', 'redir / /desk/«→?{query}»'],
    ['staticwebapp.config.json', '{ "routes": [{ "route": "/", "«redirect→rewrite»": "/desk" }] }'],
    ['web.config', '<match url="^$" />\n<action type="Redirect" url="/desk" appendQueryString="«false→true»" />'],
  ])('in %s must keep the query', async (path, text) => {
    await expectAdviceToWork({ ...sdkApp(), [path]: text }, `At ${path}:`);
  });

  const root = { 'nginx.conf': 'location = / { return 302 /desk/; }' };
  it.each(['location.origin', "location.origin + '/'", "'https://app.test'"])('is found for %s', async (uri) => {
    await expectAdviceToWork(
      { ...sdkApp(`«${uri}→'https://app.test/desk/'»`), ...root },
      'make its target the redirect URI',
    );
  });
  it('does not concern the page that is showing', async () => {
    expect(await leftOf({ ...sdkApp('location.origin + location.pathname'), ...root })).toEqual([]);
  });
  it("is not that of another site's server", async () => {
    const files = {
      'a/index.html': "<script>client.loginImplicitGrant('a', 'https://app.test/');</script>",
      'b/desk.html': '<p>',
      'b/server.js': "app.get('/', (req, res) => res.redirect('/desk.html'));",
    };
    expect(await leftOf(files)).toEqual([]);
  });
  it.each([
    ['pages/index.js', "export default ({ location, user }) => show({ location: 'Paris' });"],
    ['router.js', "if (location.pathname === '/') redirect('/desk');"],
    ['routes.js', "app.get('/old', (req, res) => res.redirect('/'));"],
  ])('is not seen in %s', async (path, text) => expect(await leftOf({ ...sdkApp(), [path]: text })).toEqual([]));
  it('is named where the redirect URI is not known', async () => {
    expect(await remindersOf({ ...sdkApp('settings.uri'), ...root })).toContain('nginx.conf:1 This redirect drops');
  });
});

describe('a server that routes by the whole URL', () => {
  it.each([
    [
      'server.py',
      'class S(BaseHTTPRequestHandler):\n  def do_GET(self):\n    if self.path == "/": pass\n',
      'if self.path.split("?")[0] == "/"',
    ],
    ['server.js', "createServer((req, res) => res.end(readFileSync('.' + req.url)));\n", "'.' + req.url.split('?')[0]"],
    ['main.go', 'if r.RequestURI == "/" { http.ServeFile(w, r, name) }\n', 'r.URL.Path == "/"'],
  ])('is mended in %s', async (path, text, mended) => {
    expect(await changesTo({ ...sdkApp(), [path]: text })).toContain(mended);
  });
  it('is declined where the URL goes to other code', async () => {
    const server = "createServer((req, res) => answer(req.url«→.split('?')[0]», res));";
    await expectAdviceToWork({ ...sdkApp(), 'server.js': server }, "write req.url.split('?')[0]");
  });
});

describe('a service worker', () => {
  const worker = (code) => ({ ...sdkApp(), 'sw.js': `self.addEventListener('fetch', (event) => ${code});` });
  it('is named if it answers from a cache', async () => {
    expect(await remindersOf(worker("event.respondWith(caches.match('/'))"))).toMatch(
      /^sw.js:1 [^\n]*old login code[^\n]*$/,
    );
    expect(await remindersOf(worker('event.respondWith(fetch(event.request))'))).toBe('');
  });
  it('is named again if it stores every request', async () => {
    const stores = worker("caches.open('a').then((cache) => cache.put(event.request, reply))");
    expect(await remindersOf(stores)).toContain('pass over the token request');
  });
  it('is named where a build writes it', async () => {
    expect(await remindersOf({ ...sdkApp(), 'vite.config.js': 'plugins = [VitePWA({})];' })).toContain(
      'vite.config.js:1',
    );
  });
});

describe('the redirect URI', () => {
  it('must not be plain HTTP', async () => {
    await expectAdviceToWork(sdkApp("'http«→s»://desk.corp/'"), 'serve the app at https://desk.corp/');
  });
  it.each([
    ["isTest ? 'http://test.corp/' : 'https://desk.corp/'", {}],
    ["'http://' + location.host", {}],
    ['location.href', { 'site.tf': 'resource "aws_s3_bucket_website_configuration" "a" {}' }],
  ])('may be plain HTTP as %s', async (uri, files) => {
    expect(await remindersOf({ ...sdkApp(uri), ...files })).toContain('app.js:1 This redirect URI may be plain HTTP');
  });
  it('raises no doubt on localhost', async () => expect(await remindersOf(sdkApp("'http://localhost:80/'"))).toBe(''));
  it('may not name localhost at Spotify', async () => {
    const url = 'https://accounts.spotify.com/authorize?response_type=token&redirect_uri=http://localhost:3000/';
    expect(await remindersOf(pageWith(`location = '${url}';\n${READER}`))).toContain('Register http://127.0.0.1:3000/');
  });
});
