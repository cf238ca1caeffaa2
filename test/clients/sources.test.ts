import { join } from 'node:path';
import iconv from 'iconv-lite';
import sdk from 'purecloud-platform-client-v2';
import { describe, expect, it } from 'vitest';
import { fetchClients } from '../../src/clients/api.js';
import { readExport } from '../../src/clients/export-file.js';
import { apiUrlOf } from '../../src/clients/region.js';
import { listen, sandbox, sendJson, write } from '../repos/support.js';
import { SECRET, entity, idOf, page } from './support.js';

const [one, two] = [entity(1, 'TOKEN'), entity(2, 'CODE')];
const safe = [
  { id: idOf(1), name: 'Client 1', grant: 'TOKEN', state: 'active', redirectUris: ['https://app1.example.com/'] },
  { id: idOf(2), name: 'Client 2', grant: 'CODE', state: 'active', redirectUris: ['https://app2.example.com/'] },
].map((client) => ({ ...client, scopes: ['users:readonly'], tokenSeconds: 86400 }));
const pretty = (value) => `${JSON.stringify(value, null, 2)}\n`;

describe('an export', () => {
  const read = (content) => readExport(join(write(sandbox(), { 'clients.json': content }), 'clients.json'));

  it.each([
    ['one page', pretty(page([one, two]))],
    ['--autopaginate', pretty([one, two])],
    ['--stream', pretty(page([one], '/next')) + pretty(page([two]))],
    ['one client a line', `${JSON.stringify(one)}\n${JSON.stringify(two)}\n`],
    ['PowerShell', Buffer.from(`\uFEFF${pretty([one, two]).replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('from %s gives the safe fields alone', async (_, content) => {
    expect(await read(content)).toEqual(safe);
  });

  it('is read in Shift-JIS, whose letters can end in a backslash', async () => {
    const name = '顧客対応の表示・予定表';
    const [client] = await read(iconv.encode(pretty([entity(1, 'TOKEN', { name })]), 'shift_jis'));
    expect(client.name).toBe(name);
  });

  it('hides a secret that was pasted into a name', async () => {
    expect((await read(pretty([entity(1, 'CODE', { name: `key ${SECRET}` })])))[0].name).toBe('key ***');
  });

  it.each([
    ['', /clients\.json is empty/],
    [`---\n- secret: ${SECRET}`, /is not JSON.*--outputformat json/],
    [`[{"secret": ${SECRET}}]`, /clients\.json is not valid JSON\.$/],
    [Buffer.from('[{"id": "\xff\\"}]', 'latin1'), /not valid JSON.*encoding/],
    [pretty({ message: 'Invalid login credentials.', status: 401 }), /no "entities"/],
    [pretty([one, { name: 'Dana' }]), /entry 2 has no id/],
    [pretty(page([one], '/next')), /lacks the last page.*--autopaginate/],
  ])('is refused when it cannot be the whole list (%#)', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe('the API', () => {
  async function genesys(...replies) {
    const requests = [];
    const url = await listen((request, response) => {
      requests.push(`${request.method} ${request.url} ${request.headers.authorization}`);
      sendJson(response, replies.length > 1 ? replies.shift() : replies[0]);
    });
    return { url, requests };
  }

  it('is followed page by page, waiting as Retry-After asks', async () => {
    const { url, requests } = await genesys(
      { body: page([one], '/api/v2/oauth/clients?pageNumber=2') },
      { status: 429, headers: { 'retry-after': '1' } },
      { body: page([two]) },
    );
    const notices = [];
    expect(await fetchClients(url, 'abcd', (notice) => notices.push(notice))).toEqual(safe);
    expect(notices).toEqual(['Genesys Cloud rate limit reached (429); trying again in 1 s.']);
    expect(requests).toEqual(
      ['', '?pageNumber=2', '?pageNumber=2'].map((query) => `GET /api/v2/oauth/clients${query} Bearer abcd`),
    );
  });

  it('is never followed to another server', async () => {
    const other = await genesys({ body: page([two]) });
    const paging = await genesys({ body: page([one], `${other.url}/api/v2/oauth/clients`) });
    const redirecting = await genesys({ status: 302, headers: { location: other.url } });
    await expect(fetchClients(paging.url, 'abcd')).rejects.toThrow('next page on another host');
    await expect(fetchClients(redirecting.url, 'abcd')).rejects.toThrow('answered 302');
    expect(other.requests).toEqual([]);
  });

  it.each([
    [{ status: 401 }, /401.*expired.*another region/],
    [{ status: 403 }, /403.*oauth:client:view/],
    [{ status: 500, body: { message: SECRET } }, /answered 500\.$/],
    [{ status: 429, headers: { 'retry-after': '0' } }, /rate limit reached \(429\), 5 times/],
    [{ status: 429, headers: { 'retry-after': '3600' } }, /Try again in 60 minutes/],
    [{ body: '<html>Sign in to the proxy' }, /not valid JSON/],
    [{ body: page([one], '/api/v2/oauth/clients') }, /never end/],
  ])('has its failures explained (%#)', async (reply, message) => {
    await expect(fetchClients((await genesys(reply)).url, 'abcd')).rejects.toThrow(message);
  });

  it('is not sent a malformed token', async () => {
    const { url, requests } = await genesys({});
    await expect(fetchClients(url, 'Bearer abcd')).rejects.toThrow('the token alone');
    expect(requests).toEqual([]);
  });
});

describe('a region', () => {
  it.each(Object.entries(sdk.PureCloudRegionHosts))('%s of the SDK is %s', (name, domain) => {
    const spellings = [name, name.replaceAll('_', '-'), domain, `https://apps.${domain}/directory`];
    expect(new Set(spellings.map(apiUrlOf))).toEqual(new Set([`https://api.${domain}`]));
  });

  it.each(['mypurecloud.example', 'constructor', ''])('"%s" is refused', (region) => {
    expect(() => apiUrlOf(region)).toThrow('Unknown region');
  });
});
