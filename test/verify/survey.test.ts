import { expect, test } from 'vitest';
import { followingRedirect, openEntry, targetsOf } from '../../src/verify/survey/entry.js';
import { launchParameters } from '../../src/verify/survey/launch.js';
import { survey } from '../../src/verify/survey/survey.js';
import { projectOf } from '../support/project.js';

const login = (redirectUri, head = '') =>
  `${head}<script>require('platformClient').ApiClient.instance.loginImplicitGrant('id', ${redirectUri});</script>`;

/** The address at which each login is opened, with those of its other pages. */
async function addresses(files, settings = {}) {
  const folder = projectOf(files);
  const version = { folder, serve: async () => folder };
  const targets = targetsOf(survey(folder).logins, folder, settings);
  const opened = await Promise.all(targets.map(({ entries: [entry] }) => entry && openEntry(version, entry, settings)));
  return opened.map((each) => each && [each.app.start.href, ...each.otherPages].join(' '));
}

test.each([
  [{ 'docs/index.html': login(`'https://a.example/repo/'`) }, 'https://a.example/repo/'],
  [{ 'app/w.html': login(`'https://a.example/repo/app/w.html'`) }, 'https://a.example/repo/app/w.html'],
  [{ 'a/b/index.html': login(`'http://localhost:8080/index.html'`) }, 'http://localhost:8080/index.html'],
  [{ 'my app/é #1.html': login('location.href') }, 'https://localhost/my%20app/%C3%A9%20%231.html'],
  [
    { 'www/index.html': login('location.href', '<script src="/ui/a.js"></script>'), 'www/a.js': '' },
    'https://localhost/ui/',
  ],
  [
    { 'index.html': login('location.href'), 'b.html': '<script></script>', 'c.html': '' },
    'https://localhost/ https://localhost/b.html',
  ],
])('the site and the base path follow from the code (%#)', async (files, expected) => {
  expect(await addresses(files)).toEqual([expected]);
});

test('every login is found, and one with no page has no way in', async () => {
  const files = {
    'a/index.html': login('location.href'),
    'b/index.html': login('location.href'),
    'c/src/main.js': `platformClient.ApiClient.instance.loginImplicitGrant('id', location.href);`,
  };
  expect(await addresses(files)).toEqual(['https://localhost/a/', 'https://localhost/b/', undefined]);
  expect(await addresses(files, { open: '/b/?x=1' })).toEqual(['https://localhost/b/?x=1']);
});

test("a redirect URI is not followed to a provider's host, nor away from --site", () => {
  const sent = (uri) => ({ logins: [{ params: { redirect_uri: uri } }] });
  expect(followingRedirect({}, sent('https://a.example/'), {}).redirectUri.href).toBe('https://a.example/');
  expect(followingRedirect({}, sent('https://apps.mypurecloud.com/'), {})).toBeUndefined();
  expect(followingRedirect({}, sent('https://a.example/'), { site: 'https://b.example' })).toBeUndefined();
});

test.each([
  [`url.searchParams.get('gc_region'); params.get("queueId"); params.get('debug')`, ['gc_region', 'queueId']],
  [`const key = 'langTag'; new ClientApp({ gcHostOriginQueryParam: 'gcHostOrigin' })`, ['langTag', 'gcHostOrigin']],
  [
    `/[?&]conversationId=([^&]*)/.exec(location.search); route.query.pcEnvironment`,
    ['conversationId', 'pcEnvironment'],
  ],
  [`new URLSearchParams({ 'client_id': id, 'redirect_uri': uri })`, []],
  [`const labels = { 'region': 1 }`, []],
])('the launch parameters of %s', (code, names) => {
  expect(Object.keys(launchParameters([code]))).toEqual(names);
});
