import type { Colors } from '../report/colors.js';
import { terminalText } from '../report/escape.js';
import type { StepId } from './steps.js';
import type { LoginVerification, Verification } from './verify.js';

const TITLES: Record<StepId, string> = {
  request: 'Login request',
  callback: 'Callback',
  exchange: 'Code exchange',
  api: 'API call',
  storage: 'Storage',
  'wrong-state': 'Wrong state',
  'missing-state': 'Missing state',
  denial: 'Denied login',
  busy: 'Busy endpoint',
};

function sectionsOf(result: LoginVerification, { bold, dim, green, red, yellow }: Colors): string[][] {
  const steps = result.steps.map(({ id, status, message }) => {
    const line = `${TITLES[id].padEnd(14)} ${terminalText(message)}`;
    return { pass: `  ${green('✓')} ${line}`, fail: red(`  ✗ ${line}`), skipped: dim(`  - ${line}`) }[status];
  });
  const signsIn = result.steps.some(({ id, status }) => id === 'api' && status === 'pass');
  const verdict = result.passed
    ? green('Passed: the app signs in with the implicit grant off.')
    : red(`Failed: the app ${signsIn ? 'signs in, but not every step passed' : 'was not seen to sign in'}.`);
  return [
    [`${bold(verdict)} ${dim(terminalText(result.url))}`],
    steps,
    result.warnings.map((warning) => `  ${yellow('!')} ${terminalText(warning)}`),
    result.screenshot ? [`Screenshot: ${terminalText(result.screenshot)}`] : [],
  ];
}

export function printVerification(result: Verification, colors: Colors): string {
  const logins = [result, ...result.others].flatMap((login) => sectionsOf(login, colors));
  const sections = [...logins, [result.notChecked.replace(/(?<=\.) /g, '\n')]];
  return sections.flatMap((lines) => (lines.length ? `${lines.join('\n')}\n` : [])).join('\n');
}
