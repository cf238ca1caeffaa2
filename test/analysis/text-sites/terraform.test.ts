import { expect, test } from 'vitest';
import { switched } from '../../support/libraries.js';
import { sitesOf } from './support.js';

const client = (grant, more = '') =>
  `resource "genesyscloud_oauth_client" "widget" {\n  authorized_grant_type = ${grant}\n${more}}\n`;
const variable = (name, value) => `variable "${name}" {\n  default = ${value}\n}\n`;
const places = (files) => sitesOf(files).map(({ place, line }) => `${place.path}:${line}`);

test('covers just the grant, and offers CODE', () => {
  expect(sitesOf({ 'main.tf': client('"TOKEN" # was "TOKEN"') })).toMatchObject([
    { ruleId: 'implicit-client-config', line: 2, text: 'TOKEN', replacement: 'CODE', provider: 'genesys' },
  ]);
});

test('fix changes the grant only when asked to', async () => {
  const files = { 'main.tf': client('"TOKEN"') };
  expect(await switched(files)).toContain('CODE');
  expect(await switched(files, { clientConfig: true })).toEqual({ 'main.tf': client('"CODE"') });
});

test.each([
  [
    'a default',
    { 'main.tf': client('var.grant'), 'vars.tf': variable('grant', '"TOKEN"') + variable('other', '"TOKEN"') },
    ['vars.tf:2'],
  ],
  ['a local', { 'main.tf': `locals {\n  a = "TOKEN"\n  b = local.a\n}\n${client('"${local.b}"')}` }, ['main.tf:2']],
  [
    'tfvars in a subfolder',
    { 'main.tf': client('var.grant'), 'env/prod.tfvars': 'name = "TOKEN"\ngrant = "TOKEN"\n' },
    ['env/prod.tfvars:2'],
  ],
  ['a condition', { 'main.tf': client('var.kind == "TOKEN" ? "TOKEN" : "CODE"') }, ['main.tf:2']],
  [
    'for_each',
    { 'main.tf': client('each.value.grant'), 'a.tfvars': 'apps = {\n  a = { grant = "TOKEN", name = "TOKEN" }\n}' },
    ['a.tfvars:2'],
  ],
  [
    'a module argument',
    { 'main.tf': 'module "a" {\n  source = "./client"\n  grant = "TOKEN"\n}\n', 'client/main.tf': client('var.grant') },
    ['main.tf:3'],
  ],
  [
    'a default that is always overridden',
    { 'main.tf': client('var.grant') + variable('grant', '"TOKEN"'), 'terraform.tfvars': 'grant = "CODE"' },
    [],
  ],
  ["another module's variable", { 'a/main.tf': client('var.grant'), 'b/vars.tf': variable('grant', '"TOKEN"') }, []],
  [
    'comments and heredocs',
    {
      'main.tf': `/* ${client('"TOKEN"')} */\n${client('"CODE"', '  description = <<EOT\nauthorized_grant_type = "TOKEN"\nEOT\n')}`,
    },
    [],
  ],
  [
    'locals that refer to each other',
    { 'main.tf': `locals {\n  a = local.b\n  b = local.a\n  c = "TOKEN"\n}\n${client('local.a')}` },
    [],
  ],
])('%s', (_, files, expected) => expect(places(files)).toEqual(expected));
