import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { clientsCommand } from '../../src/cli/commands/clients.js';
import { implicitPage, listen, runCommand, sandbox, sendJson, write } from '../repos/support.js';
import { SECRET, entity, idOf, page } from './support.js';

const clients = (...words) => runCommand(clientsCommand, ['clients', ...words]);

const sdkApp = (method, id) => `import platformClient from 'purecloud-platform-client-v2';
platformClient.ApiClient.instance.${method}(${id}, 'https://widget.example.com/');
`;

function organisation(entities, files) {
  const home = write(sandbox(), { 'code/clients.json': JSON.stringify(page(entities)) });
  return { code: write(join(home, 'code'), files), file: join(home, 'code/clients.json') };
}

async function matched(entities, files) {
  const { code, file } = organisation(entities, files);
  const { stdout } = await clients('--file', file, code, '--format', 'json');
  return JSON.parse(stdout).clients.map(({ name, status, uses }) => [
    name,
    status,
    ...uses.map((use) => `${use.foundIn} ${use.files}`),
  ]);
}

describe('clients', () => {
  it('joins clients to logins, most urgent first', async () => {
    const grants = ['TOKEN', 'TOKEN', 'TOKEN', 'CODE', 'CODE', 'CLIENT-CREDENTIALS'];
    const files = {
      'one/index.html': implicitPage(idOf(1).toUpperCase()),
      'three/app.js': sdkApp('loginPKCEGrant', `'${idOf(3)}'`),
      'four/index.html': implicitPage(idOf(4)),
      'five/app.js': sdkApp('loginPKCEGrant', `'${idOf(5)}'`),
    };
    const entities = grants.map((grant, index) => entity(index + 1, grant));
    expect(await matched(entities, files)).toEqual([
      ['Client 3', 'client-not-switched', 'login three/app.js'],
      ['Client 4', 'code-not-migrated', 'login four/index.html'],
      ['Client 2', 'no-code-found'],
      ['Client 1', 'to-migrate', 'login one/index.html'],
    ]);
  });

  it("joins an id in a settings file to its own app's login only", async () => {
    const files = {
      '.gitignore': '.env*\n',
      'new/package.json': '{}',
      'new/.env.production': `CLIENT_ID=${idOf(1)}\n`,
      'new/src/app.js': sdkApp('loginPKCEGrant', 'window.settings.id'),
      'new/README.md': `We once used ${idOf(4)}.`,
      'old/package.json': '{}',
      'old/config/settings.yaml': Buffer.from(`\uFEFFid: ${idOf(2)}`, 'utf16le'),
      'old/src/app.js': sdkApp('loginImplicitGrant', 'window.settings.id'),
      'other/package.json': '{}',
      'other/settings.ini': `id=${idOf(3)}\nnot=${idOf(2)}0`,
    };
    const entities = [1, 2, 3, 4].map((number) => entity(number, 'TOKEN'));
    expect(await matched(entities, files)).toEqual([
      ['Client 1', 'client-not-switched', 'setting new/.env.production'],
      ['Client 3', 'no-code-found', 'text other/settings.ini'],
      ['Client 4', 'no-code-found', 'text new/README.md'],
      ['Client 2', 'to-migrate', 'setting old/config/settings.yaml'],
    ]);
  });

  it('never counts a grant that it does not know as safe', async () => {
    const grants = [
      undefined,
      'DEVICE',
      'Token Implicit Grant (Browser)',
      'Code Authorization / PKCE',
      'client_credentials',
    ];
    const entities = grants.map((grant, index) => entity(index + 1, grant));
    expect(await matched(entities, { 'index.html': implicitPage(idOf(3)) })).toEqual([
      ['Client 1', 'grant-unknown'],
      ['Client 2', 'grant-unknown'],
      ['Client 3', 'to-migrate', 'login index.html'],
    ]);
    const { code, stdout } = await clients('--file', organisation(entities.slice(0, 2), {}).file);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^The grant of 2 of 2 OAuth clients is not known/)]);
  });

  it('takes a client of the Embeddable Framework for live code', async () => {
    const entities = [
      entity(1, 'TOKEN'),
      entity(2, 'TOKEN'),
      entity(3, 'TOKEN', { registeredRedirectUri: ['https://apps.mypurecloud.ie/crm/index.html'] }),
    ];
    const files = {
      'framework.js': `window.Framework = { config: { clientIds: { 'mypurecloud.com': '${idOf(1)}', 'mypurecloud.de': GERMAN } } };`,
      'ids.js': `var GERMAN = '${idOf(2)}';`,
    };
    expect(await matched(entities, files)).toEqual([
      ['Client 1', 'embeddable-framework', 'framework framework.js'],
      ['Client 2', 'embeddable-framework', 'framework ids.js'],
      ['Client 3', 'embeddable-framework'],
    ]);
    const { code, file } = organisation(entities, files);
    expect((await clients('--file', file, code)).stdout).not.toMatch(/delet/i);
  });

  it.each(['pretty', 'json'])('prints no secret and no control character as %s', async (format) => {
    const { code, file } = organisation([entity(1, 'TOKEN', { name: 'Lost \x1b[2J\x9b', state: 'disabled' })], {
      'index.html': implicitPage(),
    });
    const result = await clients('--file', file, code, '--format', format);
    expect(result.code).toBe(1);
    expect(result.stdout).toMatch(/no.code.found/);
    expect(result.stdout).toContain('disabled');
    for (const unwanted of [SECRET, '\x1b', '\x9b']) expect(result.stdout + result.stderr).not.toContain(unwanted);
  });

  it('does not claim that code is missing when none was searched', async () => {
    const { stdout } = await clients('--file', organisation([entity(1, 'TOKEN')], {}).file);
    expect(stdout).toContain('No code was searched');
    expect(stdout).not.toContain('no code found');
  });

  it('reports a path that failed, and goes on', async () => {
    const { code, file } = organisation([entity(1, 'TOKEN')], { 'index.html': implicitPage(idOf(1)) });
    const result = await clients('--file', file, join(code, 'gone'), code);
    expect(result.code).toBe(2);
    expect(result.stdout).toMatch(/Implicit client and implicit code[^]*Not searched.*\n {2}gone: /);
  });

  it('calls the API with the token from the environment', async () => {
    sandbox();
    const url = await listen((request, response) => {
      const isKnown = request.headers.authorization === 'Bearer admin-token';
      sendJson(response, isKnown ? { body: page([entity(1, 'CODE')]) } : { status: 401 });
    });
    await expect(clients('--api-url', url)).rejects.toThrow('Set GENESYSCLOUD_ACCESS_TOKEN');
    vi.stubEnv('GENESYSCLOUD_ACCESS_TOKEN', 'admin-token');
    expect(await clients('--api-url', url)).toEqual({
      code: 0,
      stdout: 'No OAuth client uses the implicit grant (1 checked).\n',
      stderr: '',
    });
  });

  it('needs a file or a region', async () => {
    sandbox();
    await expect(clients()).rejects.toThrow(/--file.*--region/);
  });
});
