import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { RULE_IDS } from '../../rules/catalog.js';
import { loadConfig } from '../../src/config/config.js';
import { parseRuleId } from '../../rules/catalog.js';
import { configuredOptions } from '../../src/config/scan-options.js';
import { CHECKOUT, asUtf16, config, project } from '../audit/project.js';

const FILE = 'pkce-migrate.config.json';
const provider = (fields) => ({ providers: [{ id: 'acme', hosts: ['login.acme.example'], ...fields }] });

describe('parseRuleId', () => {
  it.each([
    ['weak-randon', 'Did you mean "weak-random"?'],
    ['Implicit_Request', 'Did you mean "implicit-request"?'],
    ['local-storage', 'Did you mean "verifier-in-local-storage" or "token-in-local-storage"?'],
    ['constructor', 'Use one of: fragment-token, '],
  ])('answers %s with %s', (text, advice) => {
    expect(() => parseRuleId(text)).toThrow(`Unknown rule "${text}". ${advice}`);
  });
});

describe('the config file', () => {
  it.each([
    [{ rule: {} }, 'unknown key "rule" at the top level. Did you mean "rules"?'],
    [{ rules: { 'weak-randm': 'off' } }, 'unknown rule "weak-randm" at "rules". Did you mean "weak-random"?'],
    [{ rules: { 'weak-random': 'warn' } }, 'unknown severity "warn" at "rules.weak-random". Did you mean "warning"?'],
    [{ rules: { 'weak-random': 0 } }, '"rules.weak-random" must be string'],
    [{ ignore: [{ path: ['old'] }] }, 'unknown key "path" at "ignore[0]". Did you mean "paths"?'],
    [{ ignore: [{ paths: ['old'], rules: ['fragment-tokens'] }] }, 'Did you mean "fragment-token"?'],
    [{ ignore: ['old'] }, '"ignore[0]" must be object'],
    [provider({ deadline: '2027-02-30' }), '"providers[0].deadline" must be a date written as YYYY-MM-DD'],
    [provider({ hosts: ['https://login.acme.example'] }), 'must be a host name'],
    [provider({ tokenEndpoint: 'http://login.acme.example/token' }), 'must be an https:// URL'],
    [{ version: undefined }, 'needs the key "version"'],
    [{ version: 2 }, 'has version 2'],
  ])('refuses %j', (settings, message) => {
    const root = project(config(settings));
    expect(() => loadConfig(root)).toThrow(message);
    expect(() => loadConfig(root)).toThrow(join(root, FILE));
  });

  it.each([
    ['{\n"version": 1,\n}', 'not valid JSON at line 3'],
    ['// Ours\n{}', 'cannot hold comments'],
    ['', 'is empty'],
    ['null', 'must be object'],
  ])('refuses the text %j', (text, message) => {
    expect(() => loadConfig(project({ [FILE]: text }))).toThrow(message);
  });

  it('is read as PowerShell saves it', () => {
    const root = project({ [FILE]: asUtf16('{\n"version": 1, "rules": { "weak-random": "off" } }') });
    expect(loadConfig(root).rules).toEqual({ 'weak-random': 'off' });
  });

  it('is looked for up to the top of the repository, and no further', () => {
    const root = project({ ...config(provider()), 'own/src/a.js': '', 'other/.git/HEAD': '' });
    expect(loadConfig(join(root, 'own/src/a.js')).providers).toHaveLength(1);
    expect(loadConfig(join(root, 'other')).providers).toBeUndefined();
  });

  it('must exist when it is named', () => {
    expect(() => loadConfig(project(), 'absent.json')).toThrow('Cannot read absent.json: no such file');
  });

  it('accepts the example in the manual', () => {
    const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(CHECKOUT, 'docs/configuration.md'), 'utf8'));
    expect(loadConfig(project({ [FILE]: example }))).toMatchObject(JSON.parse(example));
  });
});

describe('configuredOptions', () => {
  const settings = config({
    rules: { 'missing-state': 'off' },
    ignore: [
      { paths: ['./app/old', 'cafe\u0301.js', 'app\\demo\\*.js'] },
      { paths: ['*.test.js', '!b.test.js'], rules: ['weak-random'] },
    ],
  });

  it.each([
    ['missing-state', 'a.js', true],
    ['weak-random', 'a.js', false],
    ['fragment-token', 'old/deep/a.js', true],
    ['fragment-token', 'older/a.js', false],
    ['fragment-token', 'demo/a.js', true],
    ['fragment-token', 'caf\u00e9.js', true],
    ['weak-random', 'src/a.test.js', true],
    ['weak-random', 'src/b.test.js', false],
    ['fragment-token', 'src/a.test.js', false],
  ])('in a subfolder, silences %s in %s: %s', async (ruleId, file, expected) => {
    const { isSilenced } = await configuredOptions(join(project({ ...settings, 'app/a.js': '' }), 'app'));
    expect(isSilenced({ ruleId, file, line: 1, column: 1 }, '')).toBe(expected);
  });

  it('starts the paths of a config kept elsewhere from the audited folder', async () => {
    const { isSilenced } = await configuredOptions(project(), join(project(settings), FILE));
    expect(isSilenced({ ruleId: 'weak-random', file: 'app/old/a.js', line: 1, column: 1 }, '')).toBe(true);
  });
});

it.each(['config', 'baseline', 'report'])('the %s schema is valid and names every rule', (kind) => {
  const schema = JSON.parse(readFileSync(join(CHECKOUT, `schemas/${kind}.schema.json`), 'utf8'));
  expect(new Ajv().validateSchema(schema)).toBe(true);
  expect((schema.definitions ?? schema.properties.findings.items.properties).ruleId.enum).toEqual(RULE_IDS);
});
