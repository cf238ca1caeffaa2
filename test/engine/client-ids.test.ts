import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readClientIds } from '../../src/config/client-ids.js';
import { plan } from '../../src/fix/plan.js';
import { fixed, projectOf } from '../support/project.js';

const [OLD, NEW] = ['00000001-aaaa-4bbb-8ccc-dddddddddddd', '00000002-aaaa-4bbb-8ccc-dddddddddddd'];

const sdkLogin = (id, uri = "'https://app.example.com/'") => `import platformClient from 'purecloud-platform-client-v2';
platformClient.ApiClient.instance.loginImplicitGrant(${id}, ${uri}).then(start);
`;
/** Plain HTTP has no Web Crypto. */
const declinedLogin = (id) => sdkLogin(id, "'http://intranet.example.com/'");
const page = (script) => `<script type="module" src="${script}"></script>\n`;

async function swapped(files, clientIds = { [OLD]: NEW }) {
  const { plan, texts } = await fixed(files, { clientIds });
  const holding = (id) => Object.keys(texts).filter((path) => texts[path].toLowerCase().includes(id));
  const remindedOf = (pattern) => plan.reminders.filter(({ text }) => pattern.test(text)).map(({ file }) => file);
  return { plan, texts, old: holding(OLD), fresh: holding(NEW), remindedOf };
}

describe('a new client id goes', () => {
  it.each([
    ['in the call', { 'app.js': sdkLogin(`'${OLD.toUpperCase()}'`) }, ['app.js']],
    [
      'in an imported module',
      { 'app.js': `import { id } from './ids.js';\n${sdkLogin('id')}`, 'ids.js': `export const id = '${OLD}';` },
      ['ids.js'],
    ],
    [
      'in each .env, even one that git ignores',
      {
        'app.js': sdkLogin('import.meta.env.VITE_ID'),
        '.gitignore': '.env\n',
        '.env': `VITE_ID=${OLD}\n`,
        '.env.example': `VITE_ID=${OLD}\n`,
        Dockerfile: `ENV VITE_ID=${OLD}\n`,
      },
      ['.env', '.env.example', 'Dockerfile'],
    ],
    [
      'in settings that the page fetches',
      {
        'package.json': '{}',
        'src/app.js': `const settings = await (await fetch('settings.json')).json();\n${sdkLogin('settings.id')}`,
        'public/index.html': '<div></div>',
        'public/settings.json': `{ "id": "${OLD}" }`,
      },
      ['public/settings.json'],
    ],
    [
      'in a link, and on the sign-out page',
      {
        'index.html': `<a href="https://login.mypurecloud.com/oauth/authorize?response_type=token&client_id=${OLD}&redirect_uri=https://app.example.com/">In</a>
<script>const token = new URLSearchParams(location.hash.slice(1)).get('access_token');</script>`,
        'bye.html': `<a href="https://login.mypurecloud.com/logout?client_id=${OLD}">Out</a>`,
      },
      ['index.html', 'bye.html'],
    ],
    [
      "in a library's settings",
      {
        'package.json': '{ "dependencies": { "oidc-client": "^1.11.5" } }',
        'app.js': `import { UserManager } from 'oidc-client';
new UserManager({ authority: 'https://acme.okta.com', client_id: '${OLD}', redirect_uri: 'https://app.example.com/', response_type: 'id_token token' });`,
      },
      ['app.js'],
    ],
  ])('%s', async (_, files, holders) => {
    const { plan, texts, old, fresh } = await swapped(files);
    expect([old, fresh]).toEqual([[], holders]);
    expect(plan.clientIds).toEqual({ [OLD]: NEW });
    expect(plan.migrated).toMatchObject([{ newClientIds: [NEW] }]);
    expect(plan.changes.filter(({ file, before }) => file in files && !before)).toEqual([]);
    expect((await swapped(texts)).plan.changes).toEqual([]);
  });

  it('into an app that was migrated before its client was made', async () => {
    const { texts } = await fixed({ 'app.js': sdkLogin(`'${OLD}'`) });
    expect(await swapped(texts)).toMatchObject({ old: [], fresh: ['app.js'] });
  });

  it('only where it is an id, when it is also a word', async () => {
    const files = { 'app.js': `${sdkLogin("'portal'")}document.getElementById('portal');\n` };
    const { texts } = await swapped(files, { portal: 'portal-pkce' });
    expect(texts['app.js']).toMatch(/'portal-pkce', 'https[^]*ById\('portal'\)/);
  });
});

describe('the old client id stays', () => {
  const twoApps = (one, two, more = {}) => ({
    'one/index.html': page('app.js'),
    'one/app.js': one,
    'two/index.html': page('app.js'),
    'two/app.js': two,
    ...more,
  });

  it('with a declined login', async () => {
    const { old, fresh } = await swapped(twoApps(sdkLogin(`'${OLD}'`), declinedLogin(`'${OLD}'`)));
    expect([old, fresh]).toEqual([['two/app.js'], ['one/app.js']]);
  });

  it('in the one entry of a shared file that a declined login reads', async () => {
    const imports = "import ids from '../ids.js';\n";
    const ids = `export default { one: '${OLD}', two: '${OLD}' };`;
    const files = twoApps(imports + sdkLogin('ids.one'), imports + declinedLogin('ids.two'), { 'ids.js': ids });
    expect((await swapped(files)).texts['ids.js']).toBe(`export default { one: '${NEW}', two: '${OLD}' };`);
  });

  it.each([
    ['a constant', "import { id } from '../ids.js';\n", 'id', { 'ids.js': `export const id = '${OLD}';` }],
    ['a variable', '', 'process.env.CLIENT_ID', { '.env': `CLIENT_ID=${OLD}\n` }],
  ])('in %s that a declined login shares, and so does the other login', async (_, imports, id, shared) => {
    const { plan } = await swapped(twoApps(imports + sdkLogin(id), imports + declinedLogin(id), shared));
    expect(plan.changes).toEqual([]);
    expect(plan.left.find(({ file }) => file === 'one/app.js').reason).toContain('also serves the login in two/app.js');
  });

  it('in docs, Terraform and a bundle, which are named', async () => {
    const others = {
      'README.md': `Our client is ${OLD}.`,
      'main.tf': `import {\n  id = "${OLD}"\n}`,
      'app.min.js': `var a="${OLD}";`,
    };
    const { old, remindedOf } = await swapped({ 'app.js': sdkLogin(`'${OLD}'`), ...others });
    expect(old).toEqual(Object.keys(others));
    expect(remindedOf(/still named here/).sort()).toEqual(old.sort());
  });
});

describe('the owner is told of', () => {
  it('an id that arrives at run time', async () => {
    const { remindedOf } = await swapped({ 'app.js': sdkLogin("new URLSearchParams(location.search).get('id')") });
    expect(remindedOf(new RegExp(`run time.*change ${OLD} to ${NEW}`))).toEqual(['app.js']);
  });

  it('a migrated login for which no new id was given', async () => {
    const { remindedOf } = await swapped({ 'app.js': sdkLogin("'another'") });
    expect(remindedOf(/keeps the client id another/)).toEqual(['app.js']);
  });
});

describe('the mapping', () => {
  const file = (text) => join(projectOf({ 'ids.txt': text }), 'ids.txt');

  it('comes from flags and files', () => {
    expect(readClientIds(['a=b', file('# Ours\r\nc = d # Board\r\n\r\na=b')])).toEqual({ a: 'b', c: 'd' });
  });

  it.each([
    [() => ['a='], /is not OLD=NEW/],
    [() => ["a=b'+c"], /is not OLD=NEW/],
    [() => ['a=b', 'A=c'], /two new ids/],
    [() => ['a=b', 'b=c'], /both an old id and a new one/],
    [() => ['a-bare-id'], /takes OLD=NEW.*no such file/],
    [() => [file('a=b\nSECRET')], /ids\.txt:2 is not OLD=NEW\.$/],
    [() => [file('')], /holds no OLD=NEW/],
    [() => [file('# pkce-migrate client ids, version 2\na=b')], /newer pkce-migrate/],
  ])('is refused when it is malformed (%#)', (values, message) => {
    expect(() => readClientIds(values())).toThrow(message);
  });

  it('is checked in the library too', async () => {
    await expect(plan(projectOf({ 'app.js': '' }), { clientIds: { a: '"' } })).rejects.toThrow('is not OLD=NEW');
  });
});
