import { describe, expect, it } from 'vitest';
import { allowsUrl, policiesOver, sourcesFor } from '../../../src/analysis/hosting/policies.js';
import { policyAgainst } from '../../../src/analysis/hosting/script-policy.js';
import { discover } from '../../../src/source/discover.js';
import { Project } from '../../../src/source/project.js';
import { projectOf } from '../../support/project.js';

const TOKEN_URL = 'https://login.mypurecloud.ie/oauth/token';

function open(files) {
  const root = projectOf({ 'index.html': '<p>', ...files });
  return new Project(root, discover(root));
}

const verdicts = (files, page = 'index.html') =>
  policiesOver(open(files), page).map((policy) => allowsUrl(sourcesFor(policy, 'connect-src') ?? ['*'], TOKEN_URL));

/** HOST is a source of connect-src. Whatever names the login host after the policy must not count. */
const FORMS = {
  'index.html': `<meta http-equiv="Content-Security-Policy" content="connect-src &#39;self&#39;\n  HOST"><a href="${TOKEN_URL}">`,
  _headers: `/*\n  Content-Security-Policy: default-src 'self' HOST\n  Link: <${TOKEN_URL}>\n`,
  'deploy/site.conf': `add_header Content-Security-Policy "connect-src 'self' HOST; img-src *" always;`,
  '.htaccess': `Header set Content-Security-Policy "default-src *; connect-src HOST"`,
  'web.config': `<add name="Content-Security-Policy" value="connect-src 'self' HOST" />`,
  'vercel.json': `{ "key": "Content-Security-Policy", "value": "connect-src HOST", "other": "*" }`,
  'netlify.toml': `Content-Security-Policy = """\n  img-src *;\n  connect-src 'self'\n    HOST\n"""`,
  'template.yaml': `ContentSecurityPolicy: >-\n  default-src 'none';\n  connect-src HOST\nOrigins: "*"`,
  'infra/cdn.tf': `content_security_policy = "connect-src \${var.api} HOST"`,
  'server/app.js': `app.use(helmet({ contentSecurityPolicy: { directives: { connectSrc: [\n"'self'",\napi,\n'HOST'], imgSrc: ['*'] } } }));`,
  'server.js': `res.setHeader('Content-Security-Policy', "connect-src 'self' " + api + " HOST");\ncors('*');`,
  'svelte.config.js': `export default { csp: { directives: { 'connect-src': ['self', 'HOST'] } }, cors: '*' };`,
  'settings.py': `CSP_CONNECT_SRC = ("'self'", "HOST")\nALLOWED_HOSTS = ["*"]`,
  'config/csp.rb': `config.content_security_policy do |policy|\n  policy.connect_src :self, "HOST"\n  policy.img_src :https\nend`,
  'Startup.cs': `AddContentSecurityPolicy(b => { b.AddConnectSrc().Self()\n  .From("HOST"); Cors("*"); });`,
};

describe.each(Object.entries(FORMS))('a policy in %s', (path, text) => {
  it('is read to its end and no further', () => {
    expect(verdicts({ [path]: text.replace('HOST', 'https://login.mypurecloud.ie') })).toEqual([true]);
    expect(verdicts({ [path]: text.replace('HOST', 'https://api.mypurecloud.ie') })).toEqual([false]);
  });
});

it.each([
  ['*.mypurecloud.ie', true],
  ['https:', true],
  ['https://login.${region}', true],
  ['https://login.mypurecloud.ie/oauth/', true],
  ['https://login.mypurecloud.ie/oauth/authorize', false],
  ['https://login.mypurecloud.ie:8443', false],
  ['https://login.mypurecloud.com', false],
  ['https://*.example.com', false],
  ['wss://*.mypurecloud.ie', false],
  ['mypurecloud.ie', false],
  ['${hosts}', false],
])('the source %s allows the token URL: %s', (source, allows) => {
  expect(verdicts({ _headers: `Content-Security-Policy: connect-src ${source}` })).toEqual([allows]);
});

it.each([
  ['_headers', `Content-Security-Policy-Report-Only: connect-src 'self'`],
  ['nginx.conf', `  # add_header Content-Security-Policy "connect-src 'self'";`],
  ['README.md', `Content-Security-Policy: connect-src 'self'`],
  ['image.js', `const defaultSrc = 'a.png';`],
  ['other.html', `<meta http-equiv="Content-Security-Policy" content="connect-src 'self'">`],
  ['server.js', `app.use(helmet({ contentSecurityPolicy: false }));`],
])('finds no policy in force in %s', (path, text) => expect(verdicts({ [path]: text })).toEqual([]));

it("knows helmet's own policy", () => expect(verdicts({ 'server.js': 'app.use(helmet());' })).toEqual([false]));

it('keeps a policy to its own site', () => {
  const files = { 'a/index.html': '', 'a/_headers': `Content-Security-Policy: connect-src 'self'`, 'b/index.html': '' };
  expect([verdicts(files, 'a/index.html'), verdicts(files, 'b/index.html')]).toEqual([[false], []]);
});

it.each([
  [`'self'`, '', ['file']],
  [`'unsafe-inline' https://cdn.test`, '<script>a()</script>', ['inline']],
  [`https://app.test`, '<script src="a.js"></script>', ['file']],
  [`'self' 'unsafe-inline' 'sha256-abc='`, '', ['file']],
  [`'self' 'strict-dynamic' 'sha256-abc='`, '', []],
  [`'nonce-abc' 'strict-dynamic'`, '<script nonce="abc"></script>', ['file', 'inline']],
])('script-src %s with %s allows a new %j', (sources, scripts, kinds) => {
  const page = `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">${scripts}`;
  const project = open({ 'index.html': page });
  expect(['file', 'inline'].filter((kind) => !policyAgainst(project, 'index.html', kind))).toEqual(kinds);
});
