import MarkdownIt from 'markdown-it';
import { describe, expect, it } from 'vitest';
import { bodyOf, titleOf } from '../../src/pr/body.js';

function migrationOf(values) {
  const finding = (value) => {
    return {
      ruleId: 'fragment-token',
      severity: 'error',
      file: value,
      line: 1,
      column: 1,
      message: value,
      reason: value,
    };
  };
  return {
    changes: values.map((value) => ({ file: value, summary: [value] })),
    fixed: [],
    left: values.map(finding),
    skipped: values.map((value) => ({ file: value, reason: value })),
    migrated: [{ grant: 'implicit', clientIds: values, redirectUris: values, files: values }],
    userImpact: values,
    reminders: values.map((value) => ({ text: value, file: value, line: 1 })),
    before: [{ item: 4, status: 'fail' }],
    after: [{ item: 4, status: 'pass' }],
  };
}

describe('the description', () => {
  it.each([
    '@acme/admins fixes #12',
    '[click](https://example.com) ![](https://example.com/a.png) https://example.com',
    '` <img src=x> `` <!-- hidden',
    'one\n\n# two\n/close\n<!-- pkce-migrate: to here -->',
  ])('keeps %j as text', (value) => {
    const body = bodyOf(migrationOf([value]));
    const html = new MarkdownIt({ html: true, linkify: true }).render(body);
    expect(html).not.toMatch(/<(a|img|h1|!--)/);
    expect(html.replace(/<code>.*?<\/code>/g, '')).not.toMatch(/[@#]\w/);
    expect(body.split('\n')).toHaveLength(bodyOf(migrationOf(['plain'])).split('\n').length);
  });

  it('gives a redirect URI exactly', () => {
    const uri = 'https://app.example.com/a_b?x=1&y=2#route';
    expect(bodyOf(migrationOf([uri]))).toContain(`redirect URIs (\`${uri}\`)`);
  });

  it.each(['@a', '語', '`'])('fits a push option, however much %s there is', (piece) => {
    const body = bodyOf(migrationOf(Array.from({ length: 500 }, (_, index) => index + piece.repeat(1000))));
    expect(Buffer.byteLength(body)).toBeLessThan(60_000);
    expect(body).toMatch(/^- and \d+ more$/m);
  });

  it('asks for no change to the client when no login moves', () => {
    expect(bodyOf({ ...migrationOf(['a.js']), migrated: [] })).not.toMatch(/Steps|Do not deploy/);
  });

  it('gives each reminder once, with its places', () => {
    const text = 'Update this text.';
    const reminders = [{ text, file: 'README.md', line: 3 }, { text, file: 'setup.md' }, { text: 'Tell the host.' }];
    expect(bodyOf({ ...migrationOf(['a.js']), reminders })).toContain(
      '## Check before you deploy\n\n- Update this text. (`README.md:3`, `setup.md`)\n- Tell the host.\n',
    );
  });

  it('has a title that mentions nobody', () => {
    expect(titleOf(migrationOf([]), 'apps/@dana #1\n')).toMatch(/ \(apps\/dana 1\)$/);
  });
});
