import { describe, expect, it } from 'vitest';
import { checklistOf } from '../../src/engine/checklist.js';

const place = { file: 'a.js', line: 1, column: 1 };
const evidence = Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((item) => [item, place]));
const logins = [{ grant: 'code' }];
const found = (...ids) => ids.map((ruleId) => ({ ruleId, ...place }));
const scanWith = (parts) => ({ findings: [], skipped: [], logins: [], evidence: {}, textOf: () => '', ...parts });
const initials = (parts, options) =>
  checklistOf(scanWith(parts), options)
    .map(({ status }) => status[0])
    .join('');

describe('checklistOf', () => {
  it('is not applicable only with no login and nothing unread', () => {
    expect(initials({})).toBe('nnnnnnnn');
    expect(initials({ skipped: [{ file: 'a.js' }] })).toBe('uuuuuuuu');
    expect(initials({ findings: found('embeddable-framework-client') })).toBe('uuuuuuuu');
  });

  it('passes only on evidence, and shows it', () => {
    const scan = { logins, evidence: { 2: place } };
    expect(initials(scan)).toBe('upuuuuuu');
    expect(checklistOf(scanWith(scan))[1]).toEqual({ item: 2, status: 'pass', evidence: place });
  });

  it('lets a finding outweigh evidence', () => {
    expect(initials({ logins, evidence, findings: found('weak-random', 'secret-in-log') })).toBe('fpppfppf');
  });

  it.each(['implicit-sdk-login', 'implicit-client-config', 'fragment-token'])('fails 1, 2 and 4 on %s', (id) => {
    expect(initials({ logins, evidence, findings: found(id) })).toBe('ffpfpppp');
  });

  it('never passes an item whose finding is silenced', () => {
    const findings = found('implicit-request', 'weak-random');
    const isSilenced = ({ ruleId }) => ruleId === 'implicit-request';
    expect(initials({ logins, evidence, findings }, { isSilenced })).toBe('fupufppp');
  });
});
