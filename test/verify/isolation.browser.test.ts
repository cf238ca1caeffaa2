// Every server here is the test's own, on loopback.
import { expect, test } from 'vitest';
import { GENESYS_DOMAINS } from '../../src/providers/genesys.js';
import { openApp } from '../../src/verify/serve/app.js';
import { isOffLimits } from '../../src/verify/hosts.js';
import { networkFor } from '../../src/verify/network.js';
import { mappedFiles } from '../../src/verify/serve/mapping.js';
import { StandIn } from '../../src/verify/stand-in.js';
import { eventually, folderOf, loopbackServer, useBrowser } from '../support/browser.js';

const openProfile = useBrowser();

async function network(files, { offline = true, map = {} } = {}) {
  const app = await openApp(folderOf({ 'index.html': '', ...files }), 'https://app.example.com');
  const standIn = new StandIn({ origin: app.site.origin });
  return { standIn, ...networkFor({ app, offline, mapped: mappedFiles(map) }, standIn) };
}

const request = (url) => ({ method: 'GET', url: new URL(url), headers: {}, body: Buffer.of() });

test('every Genesys host but the SDK download is off limits, as are other login hosts', () => {
  const offLimits = (host) => isOffLimits(new URL(`https://${host}`));
  const hosts = GENESYS_DOMAINS.flatMap((domain) => [
    domain,
    `login.${domain}`,
    `API.${domain}.:8443`,
    `sdk-cdn.x.${domain}`,
  ]);
  expect([...hosts, 'api.new1.pure.cloud', 'accounts.spotify.com'].filter((host) => !offLimits(host))).toEqual([]);
  expect(['sdk-cdn.mypurecloud.com', 'notmypurecloud.com', 'code.jquery.com'].filter(offLimits)).toEqual([]);
});

test('when not offline, Genesys and mapped URLs are still answered here, and the rest is passed on', async () => {
  const map = { 'https://cdn.example.com/a.js': `${folderOf({ 'a.js': 'mapped' })}/a.js` };
  const { route, tunnels } = await network({}, { offline: false, map });
  expect(route(request('http://api.mypurecloud.com/api/v2/users/me')).status).toBe(401);
  expect(String(route(request('https://cdn.example.com/a.js?v=2')).body)).toBe('mapped');
  expect(route(request('https://cdn.example.com/a.js')).headers['content-type']).toBe('text/javascript; charset=utf-8');
  expect(route(request('https://cdn.example.com/b.js'))).toEqual(new URL('https://cdn.example.com/b.js'));
  expect(['cdn', 'app', 'other'].filter((name) => tunnels(new URL(`https://${name}.example.com`)))).toEqual(['other']);
});

test('pages, popups, workers, service workers, beacons and WebSockets all meet the stand-in', async () => {
  const api = 'api.mypurecloud.jp';
  const { standIn, ...routes } = await network({
    'index.html': `<script>
      fetch('https://${api}/fetch'); open('http://${api}/plain'); navigator.sendBeacon('https://${api}/beacon');
      open('https://${api}/popup'); new WebSocket('wss://${api}/socket');
      new Worker('worker.js?worker'); navigator.serviceWorker.register('worker.js?service');
    </script>`,
    'worker.js': `fetch('https://${api}/' + location.search.slice(1))`,
  });
  await (await (await openProfile(routes)).newPage()).goto('https://app.example.com');
  await eventually(() => [...new Set(standIn.apiCalls.map((call) => call.path))].sort()).toEqual(
    expect.arrayContaining(['/beacon', '/fetch', '/plain', '/popup', '/service', '/socket', '/worker']),
  );
});

test('offline, not even a server on this machine is reached; otherwise it is', async () => {
  const { server, origin } = await loopbackServer((_request, response) => response.end('reached'));
  let connections = 0;
  server.on('connection', () => connections++);
  const offline = await (await openProfile(await network({}))).newPage();
  await expect(offline.goto(origin)).rejects.toThrow(/net::ERR_/);
  expect(connections).toBe(0);

  const online = await network({}, { offline: false });
  const route = (sent) => (sent.url.origin === origin ? online.route(sent) : 'block');
  const page = await (await openProfile({ tunnels: () => false, route })).newPage();
  expect(await (await page.goto(origin)).text()).toBe('reached');
});

test('around the gateway, the browser resolves no name', async () => {
  const { origin } = await loopbackServer((_request, response) => response.end('reached'));
  const page = await (await openProfile(await network({}))).browser().newPage();
  await expect(page.goto(origin.replace('127.0.0.1', 'localhost'))).rejects.toThrow('ERR_NAME_NOT_RESOLVED');
  await page.close();
});

test("offline, a development server's own WebSocket still connects", async () => {
  const { server, origin } = await loopbackServer((_request, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<script>new WebSocket('ws://' + location.host + '/live')</script>`),
  );
  const upgrades = [];
  server.on('upgrade', ({ url }, socket) => upgrades.push(url) && socket.destroy());
  const setup = { app: await openApp(origin), offline: true, mapped: [] };
  await (await (await openProfile(networkFor(setup, new StandIn({ origin })))).newPage()).goto(origin);
  await eventually(() => upgrades).toEqual(['/live']);
});
