import { describe, expect, it } from 'vitest';
import { findingsIn, fixed } from '../support/project.js';
import { LOGIN, READER, pageLoading } from './support.js';

const CALL = 'client.loginImplicitGrant(clientId, home)';
const MIGRATED = 'loginWithPkce(client, clientId, home)';
const IMPORT =
  "import platformClient from 'purecloud-platform-client-v2';\nconst client = platformClient.ApiClient.instance;";
const SETUP = `${IMPORT}\nconst clientId = 'abc';\nconst home = location.origin;`;
const DATA = "data: () => ({ client, clientId: 'abc', home: location.origin })";
const URL =
  'https://login.mypurecloud.com/oauth/authorize?client_id=abc&redirect_uri=https://app.example.com/&response_type=';
const sdkPage = (markup) => pageLoading('app.js').replace('</body>', `${markup}</body>`);
const GLOBALS = "var client = require('platformClient').ApiClient.instance;\nvar home = location.origin;\n";

describe('a login in a handler', () => {
  it.each([
    ['A.vue', `<template><a @click.prevent="${CALL}" /></template>\n<script setup>\n${SETUP}\n</script>`],
    ['B.vue', `<script setup>\n${SETUP}\n</script>\n<template><a v-on:click="function () { ${CALL} }" /></template>`],
    ['A.svelte', `<script>\n${SETUP}\n</script>\n<a on:click|once={() => ${CALL}}>a</a>`],
    ['B.svelte', `<script>\n${SETUP}\n</script>\n{#if a}<a onclick="{function () { ${CALL} }}">a</a>{/if}`],
  ])('is migrated in %s, with the import in its script', async (file, text) => {
    const { plan, texts } = await fixed({ [file]: text });
    expect(plan).toMatchObject({ left: [], skipped: [], migrated: [{ clientIds: ['abc'] }] });
    expect(texts[file]).toContain(MIGRATED);
    expect(texts[file]).toMatch(/<script[^>]*>\nimport \{ loginWithPkce \} from/);
  });

  it.each([
    [`{ ${DATA} }`, `{ methods: { loginWithPkce }, ${DATA} }`],
    [`defineComponent({ ${DATA}, methods: { a() {} } })`, 'methods: { loginWithPkce, a() {} }'],
  ])('gets the helper as a method of %s', async (options, expected) => {
    const text = `<template><a @click="${CALL}" /><b @click="${CALL}" /></template>\n<script>\n${IMPORT}\nexport default ${options};\n</script>`;
    const { plan, texts } = await fixed({ 'A.vue': text });
    expect(plan).toMatchObject({ left: [], migrated: [{ clientIds: ['abc'] }] });
    expect(texts['A.vue']).toContain(expected);
  });

  it.each([
    `<a x-data="{ clientId: 'abc' }" @click="${CALL}">a</a>`,
    `<a x-data="{ clientId: 'abc' }" x-init="${CALL}">a</a>`,
    `<a x-data="{ clientId: 'abc', go() { ${CALL.replace('clientId', 'this.clientId')} } }" x-on:click="go">a</a>`,
  ])("is migrated in Alpine's %s", async (markup) => {
    const { plan, texts } = await fixed({ 'index.html': sdkPage(markup), 'app.js': GLOBALS });
    expect(plan).toMatchObject({ left: [], migrated: [{ clientIds: ['abc'] }] });
    expect(texts['index.html']).toMatch(/pkce-login\.js[^]*loginWithPkce\(client, /);
  });

  it('is left in a Vue template on a page, which sees no globals', () => {
    expect(
      findingsIn({ 'index.html': sdkPage(`<a v-if="a" @click="${CALL}">a</a>`), 'app.js': GLOBALS }),
    ).toMatchObject([
      { ruleId: 'implicit-sdk-login', fix: 'manual', reason: expect.stringContaining('into a function') },
    ]);
  });

  it.each([
    [
      'setup',
      `<script setup>\n${READER}\nconst url = '${URL}token';\nfunction go(to) { location.assign(to); }\n</script>`,
    ],
    [
      'options',
      `<script>\n${READER}\nexport default { data: () => ({ url: '${URL}token' }), methods: { go(to) { location.assign(to); } } };\n</script>`,
    ],
  ])('follows a URL through the handler of a component with %s', async (_, script) => {
    const { plan, texts } = await fixed({ 'A.vue': `<template><a @click="go(url)" /></template>\n${script}` });
    expect(plan.left).toEqual([]);
    expect(texts['A.vue']).toContain('redirectWithPkce(to)');
  });

  it('takes a response type from the handler', () => {
    const script = `<script setup>\nconst go = (kind) => location.assign('${URL}' + kind);\n</script>`;
    expect(
      findingsIn({ 'A.vue': `<template><a @click="go('token')" /></template>\n${script}` }, 'implicit-request'),
    ).toHaveLength(1);
  });
});

describe('Astro', () => {
  const MANIFEST = { 'package.json': '{ "dependencies": { "astro": "5" } }' };
  const FRONT = "---\nconst a = 1 < 2 ? '<!--' : '{';\n---\n";

  it('imports the helper into a script that is bundled', async () => {
    const page = `${FRONT}<script>\n${SETUP}\n${CALL} as Promise<void>;\n</script>`;
    const { plan, texts } = await fixed({ ...MANIFEST, 'src/pages/index.astro': page });
    expect(plan.left).toEqual([]);
    expect(texts['src/pages/index.astro']).toMatch(/<script>\nimport \{ loginWithPkce \} from '\.\.\/pkce-login/);
  });

  it('writes the helper into the first inline script', async () => {
    const page = `${FRONT}<script is:inline>\nvar a;\n</script>\n<script is:inline>\n${LOGIN}</script>`;
    const { plan, texts } = await fixed({ ...MANIFEST, 'src/pages/index.astro': page });
    expect(plan).toMatchObject({ left: [], changes: [{ file: 'src/pages/index.astro' }] });
    expect(texts['src/pages/index.astro']).toMatch(/runtime helper[^]*var a;[^]*loginWithPkce\(client/);
  });
});

describe('server pages', () => {
  it('keeps the merge fields of a Visualforce page, and writes none', async () => {
    const script = `var ids = {!ids};\n${LOGIN.replace("'abc'", "'{!JSENCODE($Label['Id'])}'")}`;
    const { plan, texts } = await fixed({ 'pages/A.page': `<apex:page>\n<script>\n${script}</script>\n</apex:page>` });
    expect(plan).toMatchObject({ left: [], migrated: [{ clientIds: [] }] });
    expect(texts['pages/A.page']).toContain("loginWithPkce(client, '{!JSENCODE($Label['Id'])}'");
    expect(texts['pages/A.page'].match(/\{!/g)).toHaveLength(2);
  });

  it('migrates a master page, whose globals its content pages share', async () => {
    const { plan, texts } = await fixed({
      'Site.Master': `<%@ Master %>\n<script runat="server">string access_token;</script>\n<script>\n${LOGIN.replace("'abc'", 'ID')}</script>`,
      'Admin/Default.aspx': `<%@ Page MasterPageFile="~/Site.Master" %>\n<script>var ID = 'abc';</script>`,
    });
    expect(plan).toMatchObject({ left: [], skipped: [], migrated: [{ clientIds: ['abc'] }] });
    expect(texts['Site.Master'].match(/<%/g)).toHaveLength(1);
  });
});
