import { expect, it, vi } from 'vitest';
import { scanSync } from '../../src/engine/scan.js';
import { projectOf } from '../support/project.js';
import { LOGIN } from './support.js';

vi.mock('../../src/source/limits.js', async (original) => ({ ...(await original()), MAX_PARSE_SECONDS: 1 }));

it('skips a file that the parser would never finish, and goes on', () => {
  // The big integer leaves the file to Babel.
  const endless = `${'<T>('.repeat(60)}1n${')'.repeat(60)};\n${LOGIN}`;
  expect(scanSync(projectOf({ 'a/a.ts': endless, 'b/a.js': LOGIN }))).toMatchObject({
    findings: [
      { file: 'a/a.ts', fix: 'manual' },
      { file: 'b/a.js', fix: 'auto' },
    ],
    skipped: [{ file: 'a/a.ts', reason: expect.stringContaining('longer than the limit') }],
  });
});
