import { describe, expect, it } from 'vitest';
import { CHECKLIST } from '../../src/report/checklist.js';
import { FORMATS, render } from '../../src/report/index.js';
import { estate, finding, login, merged, report, reportsHolding, stored } from './samples.js';

describe.each(FORMATS)('%s', (format) => {
  it('gives the same bytes again, and leaves the report as it was', async () => {
    const input = estate();
    const first = await render(input, format);
    expect(input).toEqual(estate());
    expect(await render(input, format)).toBe(first);
    expect(first).toMatch(/\n$/);
  });

  it("shows a merged report's findings, skipped files and failures", async () => {
    const text = await render(estate(), format);
    for (const part of ['dialler', 'js/login.js', 'partial/odd.js', 'No such folder']) expect(text).toContain(part);
    expect(text).not.toMatch(/(?<!`)undefined|NaN|\[object/);
  });

  it('lets no control character or reordering mark through', async () => {
    for (const input of reportsHolding('a\x1b[2Jb\x07c\rd\u009be\u202ef\u2066g\u2028h\0')) {
      expect(await render(input, format, { path: '\x1b[2J' })).not.toMatch(/(?!\n)[\p{Cc}\u202e\u2066\u2028]/u);
    }
  });
});

describe.each(['pretty', 'markdown', 'html'])('%s, for people', (format) => {
  it.each([report(), report({ findings: [finding(), stored()] }), estate()])(
    'has the deadline and the eight items, case %#',
    async (input) => {
      const text = await render(input, format);
      expect(text).toMatch(/Genesys Cloud.* 24 May 2027, in 154 days/);
      for (const { title } of Object.values(CHECKLIST)) expect(text).toContain(title);
    },
  );

  it.each([
    [{ skipped: [{ file: 'a.js', reason: 'Too large' }] }, '1 file could not be checked.'],
    [{ hidden: { suppressed: 2, baselined: 0, unchanged: 0 } }, '2 findings suppressed'],
    [{ hidden: { suppressed: 0, baselined: 1, unchanged: 0 } }, '1 finding hidden by the baseline.'],
    [{ hidden: { suppressed: 0, baselined: 0, unchanged: 3 } }, '3 findings hidden by --since.'],
  ])('does not call an app safe with %j', async (gap, note) => {
    for (const input of [report(gap), report({ ...gap, findings: [stored()] }), merged([report(gap)])]) {
      const text = await render(input, format);
      expect(text).toContain('This report is incomplete');
      expect(text).toContain(note);
      expect(text).not.toContain('No implicit grant found');
    }
  });

  it('puts an implicit login with no date above checklist findings', async () => {
    const findings = [finding({ provider: 'twitch', deadline: undefined })];
    const implicit = report({ name: 'stream', findings, logins: [login({ grant: 'implicit' })] });
    const text = await render(merged([report({ name: 'untidy', findings: [stored(), stored()] }), implicit]), format);
    expect(text.split('Apps, worst first')[1].match(/stream|untidy/)[0]).toBe('stream');
  });

  it('lists apps worst first', async () => {
    const table = (await render(estate(), format)).split('Apps, worst first')[1];
    const names = [...new Set(table.match(/\b(gone|music|dialler|partial|done)\b/g))];
    expect(names).toEqual(['gone', 'music', 'dialler', 'partial', 'done']);
  });
});

it('keeps every value in JSON, unsafe characters included', async () => {
  for (const input of reportsHolding('a\u202e\u009b\n"\\'))
    expect(JSON.parse(await render(input, 'json'))).toEqual(input);
});
