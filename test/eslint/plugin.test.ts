import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { describe, expect, it, vi } from 'vitest';
import { audit } from '../../src/audit/audit.js';
import plugin from '../../src/eslint/index.js';
import { scanSync } from '../../src/engine/scan.js';
import { CLEAN, SDK_LOGIN, STORED_TOKEN, config, project } from '../audit/project.js';

vi.mock('../../src/engine/scan.js', { spy: true });

const app = (files) => project({ 'package.json': '{}', ...files });
const eslintIn = (cwd, ...more) =>
  new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [plugin.configs.recommended, ...more] });
const messagesOf = async (results) => (await results).flatMap(({ messages }) => messages);
const rulesOf = async (results) => (await messagesOf(results)).map(({ ruleId }) => ruleId);

describe('the ESLint plugin', () => {
  it('reports what audit does, at the same places, with one scan for each file that is not plainly clean', async () => {
    const root = app({ 'src/a.js': SDK_LOGIN, 'src/b.js': STORED_TOKEN, 'src/c.js': CLEAN });
    const { findings } = await audit(root);
    scanSync.mockClear();
    expect(findings).toHaveLength(2);
    expect(await messagesOf(eslintIn(root).lintFiles('src'))).toMatchObject(
      findings.map(({ ruleId, message, line, column, endLine, endColumn }) => ({
        ruleId: `pkce-migrate/${ruleId}`,
        severity: 2,
        message: expect.stringContaining(message),
        line,
        column,
        endLine,
        endColumn,
      })),
    );
    expect(scanSync).toHaveBeenCalledTimes(2);
  });

  it('lints unsaved text, also of a file that is not on disk yet', async () => {
    const eslint = eslintIn(app({ 'a.js': SDK_LOGIN }));
    expect(await rulesOf(eslint.lintText(CLEAN, { filePath: 'a.js' }))).toEqual([]);
    for (const filePath of ['a.js', 'new.js', undefined]) {
      expect(await rulesOf(eslint.lintText(STORED_TOKEN, { filePath }))).toEqual([
        'pkce-migrate/token-in-local-storage',
      ]);
    }
  });

  it('follows imports, under the TypeScript parser', async () => {
    const root = app({
      'keys.ts': "export const TYPE: string = 'token';\n",
      'src/login.ts':
        "import { TYPE } from '../keys';\nlocation.assign(`https://login.mypurecloud.com/oauth/authorize?client_id=a&response_type=${TYPE}`);\n",
    });
    const eslint = eslintIn(root, { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser } });
    expect(await rulesOf(eslint.lintFiles('.'))).toContain('pkce-migrate/implicit-request');
  });

  it("honours the config file's ignores, both kinds of comment and ESLint's severities", async () => {
    const above = (comment) => STORED_TOKEN.replace('  local', `  // ${comment}\n$&`);
    const root = app({
      ...config({ ignore: [{ paths: ['src/old/'] }] }),
      'src/old/a.js': STORED_TOKEN,
      'src/b.js': above('pkce-migrate-disable-next-line token-in-local-storage -- kiosk'),
      'src/c.js': above('eslint-disable-next-line pkce-migrate/token-in-local-storage'),
      'src/d.js': SDK_LOGIN,
    });
    const eslint = eslintIn(root, { rules: { 'pkce-migrate/implicit-sdk-login': 'warn' } });
    expect(await messagesOf(eslint.lintFiles('.'))).toMatchObject([
      { ruleId: 'pkce-migrate/implicit-sdk-login', severity: 1 },
    ]);
  });

  it('reports a faulty config file once', async () => {
    const root = app({ ...config({ rule: {} }), 'a.js': CLEAN });
    expect(await messagesOf(eslintIn(root).lintFiles('a.js'))).toMatchObject([
      { message: expect.stringContaining('Did you mean "rules"?') },
    ]);
  });

  it('is silent on a kind of file that audit does not read', async () => {
    const eslint = eslintIn(app({ 'a.custom': CLEAN }), { files: ['*.custom'] });
    expect(await messagesOf(eslint.lintFiles('a.custom'))).toEqual([]);
  });
});
