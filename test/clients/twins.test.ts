import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clientsCommand } from '../../src/cli/commands/clients.js';
import { checkClients } from '../../src/clients/check.js';
import { pr, project } from '../pr/support.js';
import { git, implicitPage, runCommand, sandbox, write } from '../repos/support.js';
import { SECRET, entity, idOf, page } from './support.js';

const clients = (...words) => runCommand(clientsCommand, ['clients', ...words]);
const exported = (home, entities) =>
  join(write(home, { 'export.json': JSON.stringify(page(entities)) }), 'export.json');
const read = (path) => readFileSync(path, 'utf8');

async function reportFor(entities, home = sandbox()) {
  const folder = join(home, 'twins');
  return { folder, report: await checkClients([], { file: exported(home, entities), newClients: folder }) };
}

describe('--new-clients', () => {
  it('writes a twin of each implicit client, for the API and for Terraform, with no secret', async () => {
    const name = 'Board "${x}"\n';
    const old = entity(1, 'TOKEN', { name, description: SECRET, accessTokenValiditySeconds: 600 });
    const { folder, report } = await reportFor([old, entity(2, 'CODE')]);
    const { request, terraform } = report.clients[0].newClient;
    expect(readdirSync(folder)).toEqual(['board-x-00000001.json', 'board-x-00000001.tf']);
    expect(JSON.parse(read(request))).toEqual({
      name: `${name} (PKCE)`,
      description: `PKCE twin of ${idOf(1)}`,
      authorizedGrantType: 'CODE',
      accessTokenValiditySeconds: 600,
      registeredRedirectUri: ['https://app1.example.com/'],
      scope: ['users:readonly'],
      state: 'active',
    });
    expect(read(terraform)).toBe(`resource "genesyscloud_oauth_client" "pkce_board_x_00000001" {
  name                          = "Board \\"$\${x}\\"\\u000a (PKCE)"
  description                   = "PKCE twin of ${idOf(1)}"
  authorized_grant_type         = "CODE"
  access_token_validity_seconds = 600
  registered_redirect_uris      = ["https://app1.example.com/"]
  scopes                        = ["users:readonly"]
  state                         = "active"
}
`);
  });

  it("sends each field that the API's model requires, and none that it lacks", async () => {
    const types = read(createRequire(import.meta.url).resolve('purecloud-platform-client-v2/index.d.ts'));
    const [model] = /interface OAuthClientRequest \{[^}]+/.exec(types);
    const fields = (pattern) => Array.from(model.matchAll(pattern), ([, name]) => name);
    const { report } = await reportFor([entity(1, 'TOKEN')]);
    const sent = Object.keys(JSON.parse(read(report.clients[0].newClient.request)));
    expect(fields(/"(\w+)"/g)).toEqual(expect.arrayContaining(sent));
    expect(fields(/"(\w+)":/g).filter((name) => sent.includes(name))).toEqual(['name', 'authorizedGrantType']);
  });

  it('gives clients of one name a file each, inside the folder', async () => {
    const ids = ['../same-id-1', '../same-id-2'];
    const { folder } = await reportFor(ids.map((id) => entity(1, 'TOKEN', { id, name: '../..' })));
    expect(readdirSync(folder)).toEqual(['same-id-1.json', 'same-id-1.tf', 'same-id-2.json', 'same-id-2.tf']);
  });

  it('keeps an edited file, and says what the list does not show', async () => {
    const home = write(sandbox(), { 'twins/client-1-00000001.json': 'edited' });
    const { report } = await reportFor([entity(1, 'TOKEN', { scope: undefined })], home);
    const { request, notes } = report.clients[0].newClient;
    expect(read(request)).toBe('edited');
    expect(notes).toEqual([expect.stringContaining('is kept'), expect.stringContaining('no scopes')]);
  });

  it('names a folder that cannot be written', async () => {
    const home = write(sandbox(), { twins: 'a file' });
    await expect(reportFor([entity(1, 'TOKEN')], home)).rejects.toThrow(/Cannot write the new clients to .*twins/);
  });
});

describe('a twin', () => {
  const sameUris = { registeredRedirectUri: ['https://app1.example.com/'] };
  const marked = { description: `PKCE twin of ${idOf(1)}` };
  const more = { registeredRedirectUri: ['https://app1.example.com/', 'https://localhost/'] };

  it.each([
    ['its description', { ...marked, ...more }],
    ['its name', { name: 'Client 1 (PKCE)', ...more }],
    ['its redirect URIs and scopes', sameUris],
  ])('is known by %s', async (_, fields) => {
    const { report, folder } = await reportFor([entity(1, 'TOKEN'), entity(2, 'CODE', fields)]);
    expect(report.clientIds).toEqual({ [idOf(1)]: idOf(2) });
    expect(readdirSync(folder)).toEqual(['client-ids.txt']);
  });

  it.each([
    ['has other scopes', [entity(2, 'CODE', { ...sameUris, scope: ['routing'] })]],
    ['fits two clients', [entity(2, 'CODE', sameUris), entity(3, 'TOKEN', sameUris)]],
    ['is one of two that fit', [entity(2, 'CODE', sameUris), entity(3, 'CODE', sameUris)]],
    ["is another client's", [entity(2, 'CODE', { ...sameUris, description: `PKCE twin of ${idOf(3)}` })]],
  ])('is not a client that %s', async (_, others) => {
    expect((await reportFor([entity(1, 'TOKEN'), ...others])).report.clientIds).toEqual({});
  });

  it('is not handed on while it cannot serve the app', async () => {
    const { report } = await reportFor([entity(1, 'TOKEN'), entity(2, 'CODE', { ...marked, state: 'disabled' })]);
    expect(report.clientIds).toEqual({});
    expect(report.clients[0].twin.faults).toEqual(['is disabled', 'lacks the redirect URI https://app1.example.com/']);
  });
});

it('goes from an export, through a twin and a pull request, to nothing left to do', async () => {
  const { home, folder, github } = await project({ files: { 'index.html': implicitPage(idOf(1)) } });
  const organisation = [entity(1, 'TOKEN')];
  const check = (...more) => clients('--file', exported(home, organisation), folder, ...more);

  expect((await check()).stdout).toContain('--new-clients FOLDER');
  const first = await check('--new-clients', join(home, 'twins'));
  const [, body] = /gc oauth clients create --file (.+)/.exec(first.stdout);
  // What the API does with that command.
  organisation.push({ ...JSON.parse(read(body)), id: idOf(2), secret: SECRET });

  const second = await check('--new-clients', join(home, 'twins'));
  expect(second.stdout).toContain(`--client-id ${idOf(1)}=${idOf(2)}`);
  expect(second.stdout).not.toContain('gc oauth clients create');
  const [, mapping] = /--client-id (.+\.txt)/.exec(second.stdout);
  expect(await pr(folder, '--client-id', mapping)).toMatchObject({ code: 0 });
  expect(github.pulls).toMatchObject([{ body: expect.stringContaining(idOf(2)) }]);

  git(folder, 'pull', '--ff-only', 'origin', 'pkce-migrate');
  expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('whose twin has taken over') });
  organisation[0].state = 'inactive';
  expect(await check()).toMatchObject({ code: 0 });
  organisation.shift();
  expect(await check()).toMatchObject({ code: 0, stdout: 'No OAuth client uses the implicit grant (1 checked).\n' });
});
