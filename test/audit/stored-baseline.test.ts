import { join } from 'node:path';
import { expect, it } from 'vitest';
import { audit } from '../../src/index.js';
import { projectOf } from '../support/project.js';

const CODE = `const s = 'hunter2hunter2'; localStorage.setItem('access_token', reply.access_token);
client.loginImplicitGrant('abc', 'https://app.example.com/?password=hunter2');
client.loginImplicitGrant('abc', 'https://app.example.com/?password=hunter2');
fetch(url, { client_secret: s });
`;

/** Users have files like this one. Never regenerate it. */
const VERSION_1 = {
  version: 1,
  findings: [
    { ruleId: 'client-secret-in-browser', file: 'a.js', fingerprint: '72a83637dedcbd39d308cedca42cdf43' },
    { ruleId: 'implicit-sdk-login', file: 'a.js', fingerprint: '1aeb03901fb27c6efd923614ba3cdcff' },
    { ruleId: 'implicit-sdk-login', file: 'a.js', fingerprint: 'be0abca2266617d77eb7321c5e41d17c' },
    { ruleId: 'token-in-local-storage', file: 'a.js', fingerprint: 'eeee1bf2a7f563f77066932f4b6d127f' },
  ],
};

it('still matches every finding of a stored baseline, masked secrets and repeated lines included', async () => {
  const baseline = join(projectOf({ 'baseline.json': JSON.stringify(VERSION_1) }), 'baseline.json');
  expect(await audit(projectOf({ 'a.js': CODE }), { baseline })).toMatchObject({
    findings: [],
    staleBaseline: [],
    hidden: { baselined: VERSION_1.findings.length },
  });
});
