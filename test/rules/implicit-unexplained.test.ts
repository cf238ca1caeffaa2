import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isDeadlineRule } from '../../rules/catalog.js';
import { CHECKOUT } from '../audit/project.js';
import { findingsIn, fixed } from '../support/project.js';
import { LOGINS, LOOK_ALIKES, UNKNOWN_TYPES } from './unexplained-samples.js';

const HOST = 'https://login.mypurecloud.com/oauth/authorize';
const LINK = `${HOST}?client_id=abc&response_type=token&redirect_uri=https://app.example.com/`;
const deadlineFindings = (files) => findingsIn(files).filter(({ ruleId }) => isDeadlineRule(ruleId));
const unexplained = (files) => findingsIn(files, 'implicit-unexplained');
const severities = (files) => unexplained(files).map(({ severity }) => severity);

it.each(LOGINS)('finds a login in %s, case %#', (path, text) => {
  const errors = deadlineFindings({ [path]: text }).filter(
    ({ severity, uncertain }) => severity === 'error' && !uncertain,
  );
  expect(errors.map(({ file }) => file)).toContain(path);
});

it.each(LOOK_ALIKES)('is quiet on %s, case %#', (path, text) => {
  expect(deadlineFindings({ [path]: text, 'empty.js': '' })).toEqual([]);
});

it("is quiet on Genesys's SDK under any name", () => {
  const folder = `${CHECKOUT}/node_modules/purecloud-platform-client-v2`;
  const source = readFileSync(`${folder}/src/purecloud-platform-client-v2/ApiClient.js`);
  expect(
    deadlineFindings({ 'WebResources/new_sdk': source, 'sdk.resource': source, 'vendor/gc/client.js': source }),
  ).toEqual([]);
});

it('points at the sign in the file as it is written, whatever is escaped before it', () => {
  const text = `<script>if (a &lt; b &amp;&amp; c) client.loginImplicitGrant(&quot;abc&quot;, uri);</script>`;
  const start = text.indexOf('loginImplicitGrant') + 1;
  expect(unexplained({ 'widget.xml': text })).toMatchObject([
    { line: 1, column: start, endColumn: start + 'loginImplicitGrant'.length, provider: 'genesys', fix: 'manual' },
  ]);
});

it("takes a call of the app's own function for what that function does", () => {
  const files = {
    'auth.js': `window.auth = { loginImplicitGrant(id, uri) { return client.loginPKCEGrant(id, uri); } };`,
    'widget.xml': '<script>auth.loginImplicitGrant(id, uri);</script>',
  };
  expect(unexplained(files)).toEqual([]);
});

describe('a response_type that cannot be worked out', () => {
  it.each(UNKNOWN_TYPES)('is reported as that in %s, case %#', (path, text) => {
    expect(unexplained({ [path]: text })).toMatchObject([
      { severity: 'error', uncertain: true, message: expect.stringContaining('cannot be worked out') },
    ]);
  });

  it('is a warning in an app that shows the code grant', () => {
    const [[path, text]] = UNKNOWN_TYPES;
    expect(severities({ [path]: text, 'server.rb': `post(grant_type: 'authorization_code')` })).toEqual(['warning']);
  });

  it('is a warning where the whole query comes from elsewhere', () => {
    expect(severities({ 'app.js': `location.href = '${HOST}?' + new URLSearchParams(window.query);` })).toEqual([
      'warning',
    ]);
  });
});

describe("an app's own setting", () => {
  const app = (login) => ({
    'index.html': '<script src="settings.js"></script><script src="app.js"></script>',
    'settings.js': `window.settings = { clientId: 'abc', grantType: 'implicit' };`,
    'app.js': `require('platformClient').ApiClient.instance.${login}(settings.clientId, 'https://app.example.com/');`,
  });
  it('is explained by the implicit login beside it', () => expect(severities(app('loginImplicitGrant'))).toEqual([]));
  it('is a warning beside a PKCE login', () => expect(severities(app('loginPKCEGrant'))).toEqual(['warning']));
});

describe('fix', () => {
  const app = {
    'index.html': '<!doctype html>\n<script src="app.js"></script>\n',
    'app.js': `const token = new URLSearchParams(location.hash.slice(1)).get('access_token');\nif (token) show(token);\nelse location.href = '${LINK}';\n`,
  };

  it.each([
    [
      'a link in its page',
      { 'index.html': `${app['index.html']}<script type="text/x-template"><a href="${LINK}">Go</a></script>` },
    ],
    ['a request with no reader of its own', { 'web.config': `<action url="${LINK}" />` }],
    ["a request in the project's server", { 'package.json': '{}', 'server/login.rb': `redirect "${LINK}"` }],
    [
      'a reader with no request of its own',
      { 'done.tmpl': `<script>use(location.hash.match(/access_token=([^&]+)/));</script>` },
    ],
    [
      'a page that loads its script',
      { 'crm/page.xml': '<script src="../app.js"></script><script>client.loginImplicitGrant(id, uri)</script>' },
    ],
  ])('leaves a login whole that has %s', async (_, more) => {
    const { plan } = await fixed({ ...app, ...more });
    expect(plan.changes).toEqual([]);
    expect(plan.left.find(({ file }) => file === 'app.js').reason).toContain(`At ${Object.keys(more).at(-1)}:`);
  });

  it('migrates a login beside another, and leaves that one as an error', async () => {
    const { plan } = await fixed({ ...app, 'crm/widget.xml': '<script>client.loginImplicitGrant(id, uri)</script>' });
    expect(plan.migrated).toHaveLength(1);
    expect(plan.left).toMatchObject([{ ruleId: 'implicit-unexplained', severity: 'error', file: 'crm/widget.xml' }]);
  });
});
