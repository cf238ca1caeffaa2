// Verdicts on real folders: when the tick is green, and whose verdict it is.
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { audit } from '../../src/audit/audit.js';
import { mergeSavedReports } from '../../src/audit/saved.js';
import { render } from '../../src/report/index.js';
import { verdictOf } from '../../src/report/verdict.js';
import { projectOf } from '../support/project.js';

const HOST = 'https://login.mypurecloud.com/oauth/authorize';
const page = (login) =>
  `<script>require('platformClient').ApiClient.instance.${login}('abc', 'https://app.example.com/');</script>`;
const [PKCE, IMPLICIT] = [page('loginPKCEGrant'), page('loginImplicitGrant')];
const auditOf = (files) => audit(projectOf(files), { today: '2026-12-21' });

describe('the green tick', () => {
  const harmless = {
    'index.html': PKCE,
    'README.md': `It used ${HOST}?client_id=abc&response_type=token`,
    'style.css': 'p { margin: 0 }',
    'yarn.lock': '',
    '.gitignore': 'dist\nlocal.*',
    'dist/index.html': PKCE,
  };

  it.each(['pretty', 'markdown', 'html', 'github', 'sarif'])(
    'comes with the count of what was not analysed, in %s',
    async (format) => {
      const report = await auditOf(harmless);
      expect(verdictOf(report).tone).toBe('good');
      expect(await render(report, format)).toContain('1 file analysed, 3 only searched as text, 2 left out.');
    },
  );

  it.each([
    ['login.rb', `redirect "${HOST}?client_id=abc&response_type=code"`],
    ['widget.xml', PKCE],
    ['dist/old.html', IMPLICIT],
    ['local.js', `location.href = '${HOST}?client_id=abc&response_type=token';`],
    ['app.min.js', `location.href="${HOST}?client_id=abc&response_type="+t.kind`],
  ])('is withheld for %s, which every format names', async (file, text) => {
    const report = await auditOf({ ...harmless, [file]: text });
    expect(report).toMatchObject({ findings: [], coverage: { doubtful: [{ file }] } });
    expect(verdictOf(report).label).toBe('Incomplete');
    for (const format of ['pretty', 'markdown', 'html', 'github', 'sarif', 'gitlab'])
      expect(await render(report, format)).toContain(file);
  });
});

describe('what the code does not show', () => {
  it('is neither "no login" nor "will break"', async () => {
    const report = await auditOf({ 'app.js': `location.href = '${HOST}?client_id=abc&response_type=' + window.kind;` });
    expect(verdictOf(report).label).toBe('May break');
  });

  it('is no risk where loginPKCEGrant signs in', async () => {
    const report = await auditOf({ 'index.html': PKCE.replace(';</', '.then(() => show(location.search));</') });
    expect(verdictOf(report)).toMatchObject({ label: 'Needs work', atRisk: false });
  });
});

describe('a folder of several apps', () => {
  const files = { 'board/index.html': IMPLICIT, 'admin/index.html': PKCE, 'crm/phone.xml': IMPLICIT };
  const verdicts = ({ appFolders }) => appFolders?.map(({ folder, verdict }) => `${folder}: ${verdict}`);

  it('gives each its own verdict, and keeps the paths of the findings', async () => {
    const report = await auditOf(files);
    expect(verdicts(report)).toEqual(['admin: No findings', 'board: Will break', 'crm: Will break']);
    expect(report.findings.map(({ file }) => file)).toEqual(['board/index.html', 'crm/phone.xml']);
    const text = await render(report, 'pretty');
    expect(text).toMatch(/^✖ 2 of 3 apps are at risk/);
    expect(text).toMatch(/No findings .* admin\n/);
    expect(text).not.toContain('This app');
  });

  it('does not call an app clean whose findings are hidden', async () => {
    const ignored = { 'pkce-migrate.config.json': '{ "version": 1, "ignore": [{ "paths": ["crm/**"] }] }' };
    expect(verdicts(await auditOf({ ...files, ...ignored }))).toContain('crm: Incomplete');
  });

  it('takes a file outside the apps into account', async () => {
    const client = 'resource "genesyscloud_oauth_client" "a" {\n  authorized_grant_type = "TOKEN"\n}';
    const report = await auditOf({ 'a/index.html': PKCE, 'b/index.html': PKCE, 'infra/main.tf': client });
    expect(verdictOf(report).headline).toBe('A file outside the 2 apps puts a login at risk.');
  });

  it('is one app where the pages share a folder', async () => {
    expect(verdicts(await auditOf({ 'a.html': IMPLICIT, 'b.html': IMPLICIT }))).toBeUndefined();
  });

  it('is one app where a page signs in through the script of a folder below it', async () => {
    const script = IMPLICIT.replace(/<.?script>/g, '');
    const nested = { 'index.html': '<script src="js/auth.js"></script>', 'js/auth.js': script, 'js/old.js': script };
    expect(verdicts(await auditOf(nested))).toBeUndefined();
  });

  it('is judged anew when its saved report is opened later', async () => {
    const saved = `${projectOf({})}/report.json`;
    writeFileSync(saved, await render(await auditOf(files), 'json'));
    expect(verdicts(mergeSavedReports([saved], '2027-06-01'))).toContain('board: Past its deadline');
  });
});
