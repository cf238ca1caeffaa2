import { CHECKLIST_ITEMS } from '../../src/engine/checklist.js';
import { mergeReports } from '../../src/audit/merge.js';

export const GENESYS = { date: '2027-05-24', daysLeft: 154 };
export const FRAMES = { date: '2027-02-04', daysLeft: 45 };
export const SPOTIFY = { date: '2025-11-27', daysLeft: -389 };

export const finding = (changes = {}) => ({
  ruleId: 'implicit-sdk-login',
  severity: 'error',
  file: 'js/login.js',
  line: 9,
  column: 12,
  endLine: 9,
  endColumn: 30,
  message: 'This call signs in with the implicit grant.',
  fix: 'auto',
  provider: 'genesys',
  deadline: GENESYS,
  fingerprint: 'f1',
  frame: { firstLine: 8, lines: ['  function start() {', '    client.loginImplicitGrant(id, uri);', '  }'] },
  ...changes,
});

export const stored = (changes = {}) =>
  finding({
    ruleId: 'token-in-local-storage',
    message: 'The token is kept in localStorage.',
    fix: 'manual',
    reason: 'The key is computed. Use sessionStorage for it.',
    deadline: undefined,
    fingerprint: 'f2',
    frame: undefined,
    ...changes,
  });

export const login = (changes = {}) => ({
  provider: 'genesys',
  grant: 'code',
  clientIds: ['client-1'],
  redirectUris: ['https://app.example.com/'],
  files: ['js/login.js'],
  ...changes,
});

export const checklist = (status, evidence) => CHECKLIST_ITEMS.map((item) => ({ item, status, evidence }));

export const report = (changes = {}) => ({
  version: 1,
  name: 'widget',
  today: '2026-12-21',
  deadline: GENESYS,
  checklist: checklist('unknown'),
  findings: [],
  skipped: [],
  logins: [login()],
  filesScanned: 4,
  ...changes,
});

export const merged = (apps, failures = []) => mergeReports({ today: '2026-12-21', deadline: GENESYS, apps, failures });

export const estate = () =>
  merged(
    [
      report({ name: 'done' }),
      report({ name: 'dialler', findings: [finding(), stored()] }),
      report({
        name: 'music',
        findings: [finding({ ruleId: 'implicit-request', provider: 'spotify', deadline: SPOTIFY })],
      }),
      report({ name: 'partial', skipped: [{ file: 'odd.js', reason: 'Unexpected token' }] }),
    ],
    [{ name: 'gone', reason: 'No such folder' }],
  );

/** A report with `text` in every field that scanned code, a file name or a config file can fill. */
export const reportHolding = (text) =>
  report({
    name: text,
    checklist: checklist('pass', { file: text, line: 1, column: 1 }),
    findings: [
      finding({ file: text, message: text, provider: text, column: 2, frame: { firstLine: 8, lines: [text, text] } }),
      stored({ reason: text }),
    ],
    skipped: [{ file: text, reason: text }],
    logins: [login({ grant: 'implicit', provider: text, clientIds: [text], redirectUris: [text], files: [text] })],
    staleBaseline: [{ ruleId: text, file: text }],
    diffs: [
      { file: text, diff: `@@ -1,2 +1,2 @@\n ${text}\n-a${text}\n+b${text}\n` },
      { file: text, diff: `@@ -0,0 +1 @@\n+${text}\n` },
    ],
  });

export const reportsHolding = (text) => [
  reportHolding(text),
  merged([reportHolding(text)], [{ name: text, reason: text }]),
];
